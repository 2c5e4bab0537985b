import { Play } from "lucide-react";
import { api, useAction, type RuleChange, type Run, type Version } from "@/api";
import { Button, ErrorNotice } from "@/components";
import type { Edit } from "../editor/draft";
import { useRetry } from "./RunAgain";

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

interface Props {
  run: Run;
  changes: RuleChange[];
  versionName: string;
  children: string;
}

/** Saves the changes that a result advises as a new version of the run's only one, and runs that. */
export function ChangeAndRun({ run, changes, versionName, children }: Props) {
  const retry = useRetry(run);
  const save = useAction(
    () =>
      api.post<Version>(`versions/${run.versions[0].id}/edits/`, {
        name: versionName,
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
      <Button icon={Play} busy={save.isPending || retry.isPending} onClick={start}>
        {children}
      </Button>
      <ErrorNotice error={save.error ?? retry.error} />
    </>
  );
}
