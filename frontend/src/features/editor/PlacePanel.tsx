import { Lock, LockOpen } from "lucide-react";
import type { Ranking, VersionGroup } from "@/api";
import { Badge, Button, Checkbox, Field, Loaded, Name, NameSearch, Term } from "@/components";
import { plural } from "@/lib";
import { findEdit, withEdit, type Draft } from "./draft";
import { apply, edited, namesOf, placesRank, useHeld, useRow, type Editing, type Rows } from "./editing";
import { ListEditor } from "./ListEditor";
import { Chooser, CountField, Folded, NewName, RuleButtons } from "./parts";
import { sameRanking } from "./tiers";

interface Props {
  row: Rows["job"];
  editing: Editing;
}

export function PlacePanel(editing: Editing) {
  return (
    <Chooser editing={editing} side="job">
      {(row) => <Place row={row} editing={editing} />}
    </Chooser>
  );
}

function Place({ row, editing }: Props) {
  const held = useHeld(editing.run, { job: row.name });
  const { group } = findEdit(editing.draft, "set_group", row.name) ?? row;
  return (
    <>
      <p className="muted">
        Listed by {plural(row.listed_by, "person")}, and the first choice of {row.first_choices}.
        {held && ` The allocation gives it to ${held.count ? plural(held.count, "person") : "nobody"}.`}
      </p>
      <Seats row={row} editing={editing} />
      <Folded title="Its supervisor or group" inUse={group !== null}>
        <GroupChoice row={row} editing={editing} group={group} />
        {group !== null && <GroupLimits editing={editing} group={group} />}
      </Folded>
      {row.ranking &&
        (group === null ? (
          <OwnRanking row={row} editing={editing} />
        ) : (
          <GroupedRanking row={row} editing={editing} group={group} />
        ))}
    </>
  );
}

function Seats({ row, editing }: Props) {
  const { draft, change } = editing;
  const job = row.name;
  const { capacity } = findEdit(draft, "set_capacity", job) ?? row;
  const { minimum } = findEdit(draft, "set_minimum", job) ?? row;
  const { may_close } = findEdit(draft, "set_may_close", job) ?? row;
  function set(capacity: number, minimum: number) {
    const sized = edited(draft, { op: "set_capacity", job, capacity }, capacity === row.capacity);
    change(edited(sized, { op: "set_minimum", job, minimum }, minimum === row.minimum));
  }
  return (
    <>
      <div className="editor-fields">
        <CountField
          label="Capacity"
          value={capacity}
          min={minimum}
          onChange={(capacity) => set(capacity, minimum)}
        />
        {!placesRank(editing) && (
          <CountField
            label="Minimum"
            value={minimum}
            max={capacity}
            onChange={(minimum) => set(capacity, minimum)}
          />
        )}
        <Button
          icon={capacity ? Lock : LockOpen}
          onClick={() => (capacity ? set(0, 0) : set(row.capacity || 1, row.minimum))}
        >
          {capacity ? "Close this place" : "Open this place"}
        </Button>
      </div>
      {(minimum > 0 || may_close) && (
        <Checkbox
          label="It may close"
          hint="Then it either reaches its minimum or does not run."
          checked={may_close}
          onChange={(may_close) =>
            apply(editing, { op: "set_may_close", job, may_close }, may_close === row.may_close)
          }
        />
      )}
    </>
  );
}

function GroupChoice({ row, editing, group }: Props & { group: string | null }) {
  const { draft, change } = editing;
  const join = (group: string | null, from: Draft = draft) =>
    change(edited(from, { op: "set_group", job: row.name, group }, group === row.group));
  return (
    <div className="editor-fields">
      <Field label="Group" hint={<Term name="group">Its places share a limit.</Term>}>
        <NameSearch
          {...namesOf(editing, "group")}
          placeholder="None"
          value={group}
          onSelect={(name) => join(name)}
          onClear={() => join(null)}
        />
      </Field>
      <NewName
        editing={editing}
        side="group"
        onAdd={(group) => join(group, withEdit(draft, { op: "add_group", group }))}
      />
    </div>
  );
}

function GroupLimits({ editing, group }: { editing: Editing; group: string }) {
  function fields(row: VersionGroup) {
    const { capacity } = findEdit(editing.draft, "set_group_capacity", group) ?? row;
    const { minimum } = findEdit(editing.draft, "set_group_minimum", group) ?? row;
    return (
      <div className="editor-fields">
        <CountField
          label={`Total for its group, ${group}`}
          value={capacity}
          min={minimum}
          onChange={(capacity) =>
            apply(editing, { op: "set_group_capacity", group, capacity }, capacity === row.capacity)
          }
        />
        {!placesRank(editing) && (
          <CountField
            label="At least"
            value={minimum}
            max={capacity}
            onChange={(minimum) =>
              apply(editing, { op: "set_group_minimum", group, minimum }, minimum === row.minimum)
            }
          />
        )}
      </div>
    );
  }
  return <Loaded query={useRow(editing, "group", group)}>{({ results }) => fields(results[0])}</Loaded>;
}

function OwnRanking({ row, editing }: Props) {
  const [job, saved] = [row.name, row.ranking ?? []];
  return (
    <>
      <h3>Its ranking of people, best first</h3>
      <PeopleRanking
        row={row}
        editing={editing}
        label={`Ranking of ${job}`}
        list={findEdit(editing.draft, "set_ranking", job)?.list ?? saved}
        onChange={(list) => apply(editing, { op: "set_ranking", job, list }, sameRanking(list, saved))}
      />
    </>
  );
}

/** A group that ranks people does so for all its places. */
function GroupedRanking({ row, editing, group }: Props & { group: string }) {
  const saved = useRow(editing, "group", group).data?.results[0].ranking;
  if (saved === undefined) return null;
  if (saved === null) return <OwnRanking row={row} editing={editing} />;
  return (
    <>
      <h3>
        How <Name>{group}</Name> ranks people, for all the group’s places
      </h3>
      <PeopleRanking
        row={row}
        editing={editing}
        label={`Ranking of ${group}`}
        list={findEdit(editing.draft, "set_group_ranking", group)?.list ?? saved}
        onChange={(list) =>
          apply(editing, { op: "set_group_ranking", group, list }, sameRanking(list, saved))
        }
      />
    </>
  );
}

type RankingProps = Props & { label: string; list: Ranking; onChange: (list: Ranking) => void };

function PeopleRanking({ row: { name: job }, editing, ...list }: RankingProps) {
  const holders = new Set(useHeld(editing.run, { job })?.results.map(({ agent }) => agent));
  return (
    <ListEditor
      {...list}
      names={namesOf(editing, "agent")}
      noun="person"
      badges={(agent) => (
        <>
          {holders.has(agent) && <Badge tone="info">Allocated</Badge>}
          {findEdit(editing.draft, "remove_agent", agent) && <Badge tone="warn">Removed</Badge>}
        </>
      )}
      actions={(agent) => <RuleButtons {...editing} agent={agent} job={job} about={agent} />}
    />
  );
}
