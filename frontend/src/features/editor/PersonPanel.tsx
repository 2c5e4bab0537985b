import { Badge, Field, NameSearch, Term } from "@/components";
import { findEdit } from "./draft";
import { apply, namesOf, placesRank, useHeld, type Editing, type Rows } from "./editing";
import { ListEditor } from "./ListEditor";
import { Chooser, CountField, Folded, RuleButtons } from "./parts";
import { sameRanking } from "./tiers";

const MOST_WEIGHT = 100;

interface Props {
  row: Rows["agent"];
  editing: Editing;
}

export function PersonPanel(editing: Editing) {
  return (
    <Chooser editing={editing} side="agent">
      {(row) => (
        <>
          <Choices row={row} editing={editing} />
          <PersonRules row={row} editing={editing} />
        </>
      )}
    </Chooser>
  );
}

function Choices({ row: { name: agent, preferences }, editing }: Props) {
  const { draft, run } = editing;
  const held = useHeld(run, { agent });
  return (
    <>
      <p className="muted">
        Choices, best first.{held?.count === 0 && " The allocation gives this person no place."}
        {run?.model === "two-sided" && " A choice counts only if that place ranks this person too."}
      </p>
      <ListEditor
        label={`Choices of ${agent}`}
        list={findEdit(draft, "set_list", agent)?.list ?? preferences}
        onChange={(list) => apply(editing, { op: "set_list", agent, list }, sameRanking(list, preferences))}
        names={namesOf(editing, "job")}
        noun="place"
        badges={(job) => (
          <>
            {held?.results[0]?.job === job && <Badge tone="info">Allocated</Badge>}
            {findEdit(draft, "set_capacity", job)?.capacity === 0 && <Badge>Closed</Badge>}
            {findEdit(draft, "remove_job", job) && <Badge tone="warn">Removed</Badge>}
          </>
        )}
        actions={(job) => <RuleButtons {...editing} agent={agent} job={job} about={job} />}
      />
    </>
  );
}

function PersonRules({ row, editing }: Props) {
  const agent = row.name;
  const { weight } = findEdit(editing.draft, "set_weight", agent) ?? row;
  const { job: assigned } = findEdit(editing.draft, "set_assigned", agent) ?? { job: row.assigned };
  const assign = (job: string | null) =>
    apply(editing, { op: "set_assigned", agent, job }, job === row.assigned);
  const weighs = !placesRank(editing);
  return (
    <Folded
      title={weighs ? "Priority, or a place fixed in advance" : "A place fixed in advance"}
      inUse={weight !== 1 || assigned !== null}
    >
      <div className="editor-fields">
        {weighs && (
          <CountField
            label="Priority"
            hint={<Term name="priority">Votes that they cast.</Term>}
            value={weight}
            min={1}
            max={MOST_WEIGHT}
            onChange={(weight) => apply(editing, { op: "set_weight", agent, weight }, weight === row.weight)}
          />
        )}
        <Field label="Assigned to" hint={<Term name="assigned">They get it, and do not vote.</Term>}>
          <NameSearch
            {...namesOf(editing, "job")}
            placeholder="Not assigned"
            value={assigned}
            onSelect={assign}
            onClear={() => assign(null)}
          />
        </Field>
      </div>
    </Folded>
  );
}
