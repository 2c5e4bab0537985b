import { Play } from "lucide-react";
import { api, useAction, type Clash, type RuleChange, type Run, type Version } from "@/api";
import { Button, ErrorNotice, Name } from "@/components";
import { formatNumber } from "@/lib";
import type { Edit } from "../editor/draft";
import { useRun } from "./api";
import { useRetry } from "./RunAgain";

/** The changes that would let the rules hold. */
export function RuleChanges({ clash: { rule_changes, rule_change_count } }: { clash: Clash }) {
  const run = useRun().data;
  const more = rule_change_count - rule_changes.length;
  return (
    <div className="stack tight">
      <h3>What would help</h3>
      <ul>
        {rule_changes.map(({ name, rule, value }, index) => (
          <li key={index}>
            {rule === "minimum" ? "Lower" : "Raise"} the {rule} of <Name>{name}</Name> to{" "}
            {formatNumber(value)}
          </li>
        ))}
        {more > 0 && <li className="muted">and {formatNumber(more)} more, in the JSON download</li>}
      </ul>
      {run?.can_edit && run.versions.length === 1 && more === 0 && (
        <ChangeAndRun run={run} changes={rule_changes} />
      )}
    </div>
  );
}

function asEdit({ side, name, rule, value }: RuleChange): Edit {
  if (side === "jobs") {
    return rule === "minimum"
      ? { op: "set_minimum", job: name, minimum: value }
      : { op: "set_capacity", job: name, capacity: value };
  }
  return rule === "minimum"
    ? { op: "set_group_minimum", group: name, minimum: value }
    : { op: "set_group_capacity", group: name, capacity: value };
}

function ChangeAndRun({ run, changes }: { run: Run; changes: RuleChange[] }) {
  const retry = useRetry(run);
  const save = useAction(
    () =>
      api.post<Version>(`versions/${run.versions[0].id}/edits/`, {
        name: "Rules eased",
        edits: changes.map(asEdit),
      }),
    {
      refreshes: ["instances/"],
      onSuccess: ({ id }) => retry.mutate({ versions: [id] }),
    },
  );
  // If the version is saved and the run is then refused, trying again must not save it twice.
  const start = () => (save.data ? retry.mutate({ versions: [save.data.id] }) : save.mutate());
  return (
    <>
      <div className="no-print">
        <Button variant="primary" icon={Play} busy={save.isPending || retry.isPending} onClick={start}>
          Save this as a version and run
        </Button>
      </div>
      <ErrorNotice error={save.error ?? retry.error} />
    </>
  );
}
