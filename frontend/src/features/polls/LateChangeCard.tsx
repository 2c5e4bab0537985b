import { Play } from "lucide-react";
import { Link } from "react-router";
import {
  useApi,
  type LateChange,
  type NewRunRequest,
  type PublishingPreview,
  type Run,
  type RunRow,
} from "@/api";
import { Button, Card, ErrorNotice, Loaded, Loading, Notice } from "@/components";
import { isActive, PublishButton, usePollRuns, useStartRuns } from "./AllocationCard";
import { canEdit, type PollProps } from "./api";
import { Moves } from "./Publishing";

/** After a second close: whether one allocation serves before and after the change, or else who would move. */
export function LateChangeCard({ poll }: PollProps) {
  const late = useApi<LateChange>(`polls/${poll.id}/late-change/`).data;
  const earlier = useApi<Run>(late?.run ? `runs/${late.run}/` : null).data;
  if (!late || !earlier) return null;
  if (late.stands) {
    return (
      <Notice tone="good" title="Nobody has to move">
        <Link to={`/runs/${earlier.id}`}>The earlier allocation</Link> is {earlier.goal} after the late change
        too.
      </Notice>
    );
  }
  return (
    <Card title="After the late change">
      <Options
        poll={poll}
        earlier={{ ...earlier, options: { ...earlier.options, pins: late.pins, bans: late.bans } }}
      />
    </Card>
  );
}

function Options({ poll, earlier }: PollProps & { earlier: Run }) {
  const runs = usePollRuns(poll).data?.results ?? [];
  const start = useStartRuns();
  const version = poll.version ?? "";
  const before = earlier.versions[earlier.versions.length - 1].id;
  const over = (...ids: string[]) =>
    runs.find(
      ({ versions, state }) =>
        state !== "failed" &&
        state !== "cancelled" &&
        versions.length === ids.length &&
        versions.every(({ id }) => ids.includes(id)),
    );
  const both = over(before, version);
  const alone = over(version);
  const goal = earlier.goal === "stable" ? "stable" : "popular";

  if (!both || !alone) {
    const inBoth = { ...earlier.options, goal, fallback: false } as const;
    const wanted: NewRunRequest[] = [
      ...(alone ? [] : [{ ...earlier.options, versions: [version] }]),
      ...(both ? [] : [{ ...inBoth, versions: [before, version] }]),
    ];
    return (
      <>
        <p>
          Is one allocation {goal} both before and after the change? If none is, you will see who would have
          to move.
        </p>
        <ErrorNotice error={start.error} />
        {canEdit(poll) && (
          <div className="row">
            <Button variant="primary" icon={Play} busy={start.isPending} onClick={() => start.mutate(wanted)}>
              Find out
            </Button>
          </div>
        )}
      </>
    );
  }
  if (isActive(both) || isActive(alone)) return <Loading label="Working it out…" />;
  // It may hold in both only by leaving out someone who answered late, which nobody would want.
  const serves = both.summary?.status === "found" && both.summary.placed >= (alone.summary?.placed ?? 0);
  const verdicts = {
    found: `The allocation that is ${goal} in both versions places fewer people.`,
    none: `No allocation is ${goal} in both versions.`,
    undecided: `No allocation that is ${goal} in both versions was found in time.`,
  };
  return serves ? (
    <Offer poll={poll} run={both} sentence={`One allocation is ${goal} in both versions.`} />
  ) : (
    <Offer
      poll={poll}
      run={alone}
      sentence={`${verdicts[both.summary?.status ?? "undecided"]} This one is for the new version alone.`}
    />
  );
}

function Offer({ poll, run, sentence }: PollProps & { run: RunRow; sentence: string }) {
  const preview = useApi<PublishingPreview>(`polls/${poll.id}/publish/`, { run: run.id });
  return (
    <>
      <p>
        <strong>{sentence}</strong> <Link to={`/runs/${run.id}`}>See it in full</Link>
      </p>
      <Loaded query={preview}>{({ moves }) => <Moves moves={moves} />}</Loaded>
      {canEdit(poll) && preview.isSuccess && (
        <div className="row">
          <PublishButton run={run.id} primary />
        </div>
      )}
    </>
  );
}
