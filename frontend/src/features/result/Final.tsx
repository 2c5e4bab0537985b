import { Flag, FlagOff } from "lucide-react";
import { useState } from "react";
import { Link } from "react-router";
import { api, useAction, useApi, type Final, type Run } from "@/api";
import { Button, FormDialog, Notice, Time } from "@/components";

function useFinal(run: Run) {
  return useApi<Final>(`runs/${run.id}/final/`).data?.final;
}

/** Says so if this result, or another of the instance, is the final allocation. */
export function FinalNotice({ run }: { run: Run }) {
  const final = useFinal(run);
  if (!final) return null;
  return final.run === run.id ? (
    <Notice icon={Flag}>
      <strong>This is the final allocation.</strong> Marked by {final.author},{" "}
      <Time value={final.created_at} />.
    </Notice>
  ) : (
    <Notice tone="neutral" icon={Flag}>
      The team has marked <Link to={`/runs/${final.run}`}>another result</Link> as the final allocation.
    </Notice>
  );
}

export function FinalButton({ run }: { run: Run }) {
  const final = useFinal(run);
  const isThis = final?.run === run.id;
  const [asking, setAsking] = useState(false);
  const change = useAction(() => (isThis ? api.delete : api.put)(`runs/${run.id}/final/`), {
    refreshes: ["runs/", "instances/"],
    onSuccess: () => setAsking(false),
  });
  const label = isThis ? "Remove the final mark" : "Mark as final";
  return (
    <>
      <Button
        icon={isThis ? FlagOff : Flag}
        disabled={final === undefined}
        onClick={() => {
          change.reset();
          setAsking(true);
        }}
      >
        {isThis ? "Unmark" : label}
      </Button>
      <FormDialog
        open={asking}
        title={`${label}?`}
        submitLabel={label}
        onSubmit={() => change.mutate()}
        onClose={() => setAsking(false)}
        busy={change.isPending}
        error={change.error}
      >
        <p>
          {isThis
            ? "The result stays, and the instance will have no final allocation."
            : "The team will see this as the allocation that counts. You can change it later."}
          {final && !isThis && ` It replaces the one that ${final.author} marked.`}
        </p>
      </FormDialog>
    </>
  );
}
