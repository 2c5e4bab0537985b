/** The person or the place that is being edited. */
import { Ban, Lock, LockOpen, Pin } from "lucide-react";
import { useEffect, useState, type ReactNode } from "react";
import {
  useApi,
  type Paged,
  type Rules,
  type Run,
  type Version,
  type VersionAgent,
  type VersionJob,
  type HeldPair,
} from "@/api";
import { Badge, Button, Empty, Field, IconButton, Loaded, Name, NameSearch } from "@/components";
import { plural, useParam } from "@/lib";
import { hasPair, withBan, withoutRule, withPin } from "../instance/Rules";
import { findEdit, withEdit, withoutEdit, type Draft, type Edit } from "./draft";
import { ListEditor } from "./ListEditor";
import { sameRanking } from "./tiers";

export interface Editing {
  base: Version;
  /** The run whose allocation is tested. */
  run?: Run;
  draft: Draft;
  rules: Rules;
  change: (draft: Draft) => void;
}

/** An edit that restores the base version's value is no edit. */
function apply({ draft, change }: Editing, edit: Edit, asInBase: boolean) {
  change((asInBase ? withoutEdit : withEdit)(draft, edit));
}

function useHeld(run: Run | undefined, by: { agent: string } | { job: string }) {
  const path = run ? `runs/${run.id}/pairs/` : null;
  return useApi<Paged<HeldPair>>(path, { ...by, page_size: 1000 }, { staleTime: Infinity }).data;
}

/** Picks a name, the first by default, and hands its row to the child. */
function Chooser<Row extends { name: string }>({
  noun,
  url,
  children,
}: {
  noun: "person" | "place";
  url: string;
  children: (row: Row) => ReactNode;
}) {
  const [name, setName] = useParam(noun);
  const query = useApi<Paged<Row>>(url, { name, page_size: 1 }, { staleTime: Infinity });
  return (
    <>
      <div className="row no-print">
        <NameSearch url={url} label={`Find a ${noun} to edit`} onSelect={setName} />
      </div>
      <Loaded query={query}>
        {({ results: [row] }) =>
          row ? (
            children(row)
          ) : (
            <Empty
              title={name ? `“${name}” is not in this version` : `This version has no ${noun} to edit`}
            />
          )
        }
      </Loaded>
    </>
  );
}

function RuleButtons({
  agent,
  job,
  about,
  draft,
  rules,
  change,
}: Editing & { agent: string; job: string; about: string }) {
  const [pinned, banned] = [hasPair(rules.pins, agent, job), hasPair(rules.bans, agent, job)];
  const set = (rule: typeof withBan) => change({ ...draft, rules: rule(rules, agent, job) });
  return (
    <>
      <IconButton
        icon={Pin}
        label={`Pin ${about}`}
        aria-pressed={pinned}
        onClick={() => set(pinned ? withoutRule : withPin)}
      />
      <IconButton
        icon={Ban}
        label={`Ban ${about}`}
        aria-pressed={banned}
        onClick={() => set(banned ? withoutRule : withBan)}
      />
    </>
  );
}

export function PersonPanel(editing: Editing) {
  return (
    <Chooser<VersionAgent> noun="person" url={`versions/${editing.base.id}/agents/`}>
      {(row) => <Person key={row.name} row={row} editing={editing} />}
    </Chooser>
  );
}

function Person({ row: { name: agent, preferences }, editing }: { row: VersionAgent; editing: Editing }) {
  const held = useHeld(editing.run, { agent });
  const closed = (job: string) => findEdit(editing.draft, "set_capacity", job)?.capacity === 0;
  return (
    <>
      <div>
        <p className="eyebrow">Person</p>
        <h2>
          <Name>{agent}</Name>
        </h2>
        <p className="muted">
          Choices, best first.{held?.count === 0 && " The allocation gives this person no place."}
          {editing.run?.model === "two-sided" && " A choice counts only if that place ranks this person too."}
        </p>
      </div>
      <ListEditor
        label={`Choices of ${agent}`}
        list={findEdit(editing.draft, "set_list", agent)?.list ?? preferences}
        onChange={(list) => apply(editing, { op: "set_list", agent, list }, sameRanking(list, preferences))}
        namesUrl={`versions/${editing.base.id}/jobs/`}
        noun="place"
        badges={(job) => (
          <>
            {held?.results[0]?.job === job && <Badge tone="info">Allocated</Badge>}
            {closed(job) && <Badge>Closed</Badge>}
          </>
        )}
        actions={(job) => <RuleButtons {...editing} agent={agent} job={job} about={job} />}
      />
    </>
  );
}

export function PlacePanel(editing: Editing) {
  return (
    <Chooser<VersionJob> noun="place" url={`versions/${editing.base.id}/jobs/`}>
      {(row) => <Place key={row.name} row={row} editing={editing} />}
    </Chooser>
  );
}

function Place({ row, editing }: { row: VersionJob; editing: Editing }) {
  const { name: job, group, ranking } = row;
  const held = useHeld(editing.run, { job });
  const holders = new Set(held?.results.map(({ agent }) => agent));
  const capacity = findEdit(editing.draft, "set_capacity", job)?.capacity ?? row.capacity;
  const setCapacity = (capacity: number) =>
    apply(editing, { op: "set_capacity", job, capacity }, capacity === row.capacity);
  return (
    <>
      <div>
        <p className="eyebrow">Place</p>
        <h2>
          <Name>{job}</Name> {capacity === 0 && <Badge>Closed</Badge>}
        </h2>
        <p className="muted">
          Listed by {plural(row.listed_by, "person")}, and the first choice of {row.first_choices}.
          {held && ` The allocation gives it to ${held.count ? plural(held.count, "person") : "nobody"}.`}
        </p>
      </div>
      <div className="row bottom">
        <CapacityField label="Capacity" value={capacity} onChange={setCapacity} />
        <Button
          icon={capacity ? Lock : LockOpen}
          onClick={() => setCapacity(capacity ? 0 : row.capacity || 1)}
        >
          {capacity ? "Close this place" : "Open this place"}
        </Button>
      </div>
      {group !== null && (
        <CapacityField
          label={`Total for its group, ${group}`}
          value={findEdit(editing.draft, "set_group_capacity", group)?.capacity ?? row.group_capacity ?? 0}
          onChange={(capacity) =>
            apply(editing, { op: "set_group_capacity", group, capacity }, capacity === row.group_capacity)
          }
        />
      )}
      {ranking && (
        <>
          <h3>Its ranking of people, best first</h3>
          <ListEditor
            label={`Ranking of ${job}`}
            list={findEdit(editing.draft, "set_ranking", job)?.list ?? ranking}
            onChange={(list) => apply(editing, { op: "set_ranking", job, list }, sameRanking(list, ranking))}
            namesUrl={`versions/${editing.base.id}/agents/`}
            noun="person"
            badges={(agent) => holders.has(agent) && <Badge tone="info">Allocated</Badge>}
            actions={(agent) => <RuleButtons {...editing} agent={agent} job={job} about={agent} />}
          />
        </>
      )}
    </>
  );
}

/** Passes on only whole numbers, and lets the box be empty while one is typed. */
function CapacityField({
  label,
  value,
  onChange,
}: {
  label: string;
  value: number;
  onChange: (value: number) => void;
}) {
  const [text, setText] = useState(String(value));
  useEffect(() => setText(String(value)), [value]);
  const whole = (typed: string) => /^\d{1,15}$/.test(typed);
  return (
    <Field label={label} error={text && !whole(text) && "Enter a whole number, 0 or more."}>
      <input
        className="editor-number"
        type="number"
        min={0}
        value={text}
        onChange={({ target }) => {
          setText(target.value);
          if (whole(target.value) && Number(target.value) !== value) onChange(Number(target.value));
        }}
        onBlur={() => setText(String(value))}
      />
    </Field>
  );
}
