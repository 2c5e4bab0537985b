import { Ban, Check, LoaderCircle, RotateCw, Scale } from "lucide-react";
import { api, useAction, type Run, type RunInterim } from "@/api";
import { Button, ButtonLink, Card, ErrorNotice, Notice, Stats, Term, Verdict } from "@/components";
import { formatNumber, plural, useSecondsSince } from "@/lib";
import { isActive, useRun } from "./api";
import { RunAgainButton, useRetry } from "./RunAgain";
import { TONES } from "./wording";

const TROUBLE = ["broker_down", "no_worker", "retrying", "worker_silent"];

/** A run that has no result: still going, failed or cancelled. */
export function Progress({ run }: { run: Run }) {
  return (
    <div className="stack loose">
      {isActive(run) ? <Going run={run} /> : <Ended run={run} />}
      {run.interim && <SoFar interim={run.interim} going={isActive(run)} />}
    </div>
  );
}

function Going({ run }: { run: Run }) {
  const unreachable = useRun().error;
  const end = useAction((how: "cancel" | "stop") => api.post(`runs/${run.id}/${how}/`), {
    refreshes: ["runs/"],
  });
  const seconds = useSecondsSince(Date.parse(run.started_at ?? run.created_at));
  const running = run.state === "running";
  const step = running ? (run.interim ? 2 : 1) : 0;
  return (
    <Card
      title={running ? "Working on it" : "Waiting to start"}
      description="You can leave this page: the run goes on without it."
      actions={
        run.can_edit && (
          <>
            {running && (
              <Button disabled={end.isPending || run.stage === "stopping"} onClick={() => end.mutate("stop")}>
                {run.interim ? "Stop and keep the best so far" : "Stop searching"}
              </Button>
            )}
            <Button icon={Ban} disabled={end.isPending} onClick={() => end.mutate("cancel")}>
              Cancel run
            </Button>
          </>
        )
      }
    >
      <ol className="result-steps">
        {["In the queue", "Finding the answer", "Improving it", "Checked result"].map((label, index) => (
          <li
            key={label}
            className={index < step ? "done" : undefined}
            aria-current={index === step ? "step" : undefined}
          >
            {index < step && <Check aria-hidden />}
            {index === step && <LoaderCircle className="spin" aria-hidden />}
            {label}
          </li>
        ))}
      </ol>
      {TROUBLE.includes(run.stage) ? (
        <Notice tone="warn">{run.message}</Notice>
      ) : (
        <p role="status">{run.message}</p>
      )}
      <p className="muted small number">
        {running ? "Running" : "Waiting"} for {plural(seconds, "second")}.{" "}
        {run.options.until_stalled
          ? "The search ends when it stops improving."
          : `The search may take up to ${plural(run.options.time_limit, "second")}, and checking a little more.`}
      </p>
      {unreachable && (
        <Notice tone="warn" title="The server is not answering">
          Your run is saved. This page keeps trying.
        </Notice>
      )}
      <ErrorNotice error={end.error} />
    </Card>
  );
}

function Ended({ run }: { run: Run }) {
  const retry = useRetry(run);
  const failed = run.state === "failed";
  return (
    <Verdict
      tone={failed ? "bad" : "neutral"}
      icon={failed ? undefined : Ban}
      sentence={failed ? "This run could not finish." : "This run was cancelled."}
    >
      <p>{failed && `${run.error} `}Your preferences and earlier results are as they were.</p>
      <div className="row">
        {run.can_edit && (
          <>
            <Button variant="primary" icon={RotateCw} busy={retry.isPending} onClick={() => retry.mutate({})}>
              Retry
            </Button>
            <RunAgainButton run={run} label="Retry with other settings" />
          </>
        )}
        <ButtonLink variant="quiet" to={`/instances/${run.instance}`}>
          Back to the instance
        </ButtonLink>
      </div>
      <ErrorNotice error={retry.error} />
    </Verdict>
  );
}

function SoFar({ interim, going }: { interim: RunInterim; going: boolean }) {
  const { status, worst_margin, lower_bound } = interim;
  return (
    <>
      {status !== "undecided" && (
        <Verdict
          tone={TONES[status]}
          icon={status === "none" ? Scale : undefined}
          sentence={interim.headline}
        >
          <p>{interim.reason ?? interim.detail}</p>
        </Verdict>
      )}
      {worst_margin !== null && (
        <Card
          title={going ? "Looking for the least unpopular allocation" : "How far the search got"}
          description="The best possible lies between these two numbers. The search ends when they meet, or when time is up."
        >
          <Stats
            items={[
              {
                label: "Best so far loses by",
                value: plural(worst_margin, "vote"),
                note: "to its strongest rival",
              },
              {
                label: <Term name="lower bound">Lower bound</Term>,
                value: formatNumber(lower_bound ?? 0),
                note: "proved: none loses by less",
              },
            ]}
          />
        </Card>
      )}
    </>
  );
}
