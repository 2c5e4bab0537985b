import { RotateCw } from "lucide-react";
import { useState } from "react";
import { useNavigate } from "react-router";
import { api, queryClient, useAction } from "@/api";
import { Button, Checkbox, Field, FormDialog } from "@/components";
import { MODEL_LABELS, plural } from "@/lib";
import type { Prefer, Run, RunOptions } from "./api";
import { PREFER_LABELS, versionsText } from "./wording";

/** Start a run like this one, with some options changed, and go to it. */
export function useRetry(run: Run) {
  const navigate = useNavigate();
  return useAction((changes: Partial<RunOptions>) => api.post<Run>(`runs/${run.id}/retry/`, changes), {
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
  const { options } = run;
  const retry = useRetry(run);
  const [model, setModel] = useState(options.model);
  const [prefer, setPrefer] = useState(options.prefer);
  const [seconds, setSeconds] = useState(String(options.time_limit));
  const [seed, setSeed] = useState(String(options.seed));
  const [fallback, setFallback] = useState(options.fallback);
  const [keepRules, setKeepRules] = useState(true);
  const rules = [
    options.pins.length && plural(options.pins.length, "pin"),
    options.bans.length && plural(options.bans.length, "ban"),
  ].filter(Boolean);

  function submit() {
    const cleared = keepRules ? {} : { pins: [], bans: [] };
    retry.mutate({ model, prefer, fallback, time_limit: Number(seconds), seed: Number(seed), ...cleared });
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
          <select value={model} onChange={({ target }) => setModel(target.value as typeof model)}>
            <option value="one-sided">{MODEL_LABELS["one-sided"]}</option>
            <option value="indifferent-jobs">{MODEL_LABELS["indifferent-jobs"]}</option>
          </select>
        </Field>
      )}
      <Field label="Among the largest answers, choose by">
        <select value={prefer ?? ""} onChange={({ target }) => setPrefer((target.value as Prefer) || null)}>
          <option value="">Best average rank, without extra search</option>
          {Object.entries(PREFER_LABELS).map(([value, label]) => (
            <option key={value} value={value}>
              {label}
            </option>
          ))}
        </select>
      </Field>
      <div className="grid narrow">
        <Field label="Time limit in seconds" hint="For the cases that need a search.">
          <input
            type="number"
            required
            min={0}
            step="any"
            value={seconds}
            onChange={({ target }) => setSeconds(target.value)}
          />
        </Field>
        <Field label="Seed" hint="Another seed settles draws another way.">
          <input
            type="number"
            required
            min={0}
            value={seed}
            onChange={({ target }) => setSeed(target.value)}
          />
        </Field>
      </div>
      {options.goal === "popular" && (
        <Checkbox
          label="If none is popular, find the least unpopular"
          checked={fallback}
          onChange={setFallback}
        />
      )}
      {rules.length > 0 && (
        <Checkbox label={`Keep the ${rules.join(" and ")}`} checked={keepRules} onChange={setKeepRules} />
      )}
    </FormDialog>
  );
}
