import { RotateCw } from "lucide-react";
import { useState } from "react";
import { useNavigate } from "react-router";
import { api, queryClient, useAction, type Model, type RerunRequest, type Run, type RunOptions } from "@/api";
import { Button, Checkbox, Field, FormDialog, PlaceMost, SolverOptions } from "@/components";
import { MODEL_LABELS, plural } from "@/lib";
import { versionsText } from "./wording";

/** Start a run like this one, with some options changed, and go to it. */
export function useRetry(run: Run) {
  const navigate = useNavigate();
  return useAction((changes: RerunRequest) => api.post<Run>(`runs/${run.id}/retry/`, changes), {
    onSuccess: (next) => {
      void queryClient.invalidateQueries({ queryKey: ["api", "runs/"] });
      return navigate(`/runs/${next.id}`);
    },
  });
}

export function RunAgainButton({ run, label = "Run again" }: { run: Run; label?: string }) {
  const [open, setOpen] = useState(false);
  return (
    <>
      <Button icon={RotateCw} onClick={() => setOpen(true)}>
        {label}
      </Button>
      {open && <RunAgainDialog run={run} onClose={() => setOpen(false)} />}
    </>
  );
}

function RunAgainDialog({ run, onClose }: { run: Run; onClose: () => void }) {
  const retry = useRetry(run);
  const [options, setOptions] = useState(run.options);
  const set = (changes: Partial<RunOptions>) => setOptions({ ...options, ...changes });
  const [keepRules, setKeepRules] = useState(true);
  const rules = [
    options.pins.length && plural(options.pins.length, "pin"),
    options.bans.length && plural(options.bans.length, "ban"),
  ].filter(Boolean);

  function submit() {
    retry.mutate(keepRules ? options : { ...options, pins: [], bans: [] });
  }
  return (
    <FormDialog
      title="Run again"
      submitLabel="Run"
      onSubmit={submit}
      onClose={onClose}
      busy={retry.isPending}
      error={retry.error}
    >
      <p className="muted">
        A new run of {versionsText(run.versions.map(({ name }) => name))}. This one is kept.
      </p>
      {options.model !== "two-sided" && (
        <Field label="Who votes">
          <select value={options.model} onChange={({ target }) => set({ model: target.value as Model })}>
            <option value="one-sided">{MODEL_LABELS["one-sided"]}</option>
            <option value="indifferent-jobs">{MODEL_LABELS["indifferent-jobs"]}</option>
          </select>
        </Field>
      )}
      <PlaceMost options={options} onChange={set} />
      <SolverOptions options={options} onChange={set} />
      {rules.length > 0 && (
        <Checkbox label={`Keep the ${rules.join(" and ")}`} checked={keepRules} onChange={setKeepRules} />
      )}
    </FormDialog>
  );
}
