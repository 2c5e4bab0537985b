import { Play } from "lucide-react";
import { api, useAction, type Clash, type RuleChange, type Run, type Version } from "@/api";
import { Button, ErrorNotice } from "@/components";
import type { Edit } from "../editor/draft";
import { useRun } from "./api";
import { useRetry } from "./RunAgain";

/** Makes the changes that the reason advises, where one new version can hold them all. */
export function EaseRules({ clash: { rule_changes, rule_change_count } }: { clash: Clash }) {
  const run = useRun().data;
  const whole = rule_change_count > 0 && rule_change_count === rule_changes.length;
  return (
    whole && run?.can_edit && run.versions.length === 1 && <ChangeAndRun run={run} changes={rule_changes} />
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
      <Button variant="primary" icon={Play} busy={save.isPending || retry.isPending} onClick={start}>
        Make {changes.length > 1 ? "these changes" : "this change"} and run
      </Button>
      <ErrorNotice error={save.error ?? retry.error} />
    </>
  );
}
