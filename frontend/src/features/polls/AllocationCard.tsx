import { Megaphone, Play } from "lucide-react";
import { useState } from "react";
import { Link } from "react-router";
import {
  api,
  useAction,
  useApi,
  type NewRunRequest,
  type Paged,
  type Poll,
  type Run,
  type RunRow,
} from "@/api";
import { Badge, Button, Card, Checkbox, ErrorNotice, Loaded, randomSeed, Time } from "@/components";
import { formatNumber, plural, useSetParams } from "@/lib";
import { canEdit, type PollProps } from "./api";

const RUNS_SHOWN = 5;

export function isActive({ state }: RunRow): boolean {
  return state === "queued" || state === "running";
}

/** The runs of the poll’s instance, newest first. */
export function usePollRuns(poll: Poll) {
  return useApi<Paged<RunRow>>(
    "runs/",
    { instance: poll.instance, page_size: 50 },
    {
      refetchInterval: ({ state }) => (state.data?.results.some(isActive) ? 700 : false),
      refetchOnWindowFocus: true,
    },
  );
}

export function useStartRuns() {
  return useAction(
    async (runs: NewRunRequest[]) => {
      for (const run of runs) await api.post<Run>("runs/", run);
    },
    { refreshes: ["runs/"] },
  );
}

/** Finding an allocation with the usual options, and the runs that could be published. */
export function AllocationCard({ poll }: PollProps) {
  const runs = usePollRuns(poll);
  const start = useStartRuns();
  const [leftovers, setLeftovers] = useState(false);
  const first = runs.data?.count === 0;
  const silent = poll.people_count - poll.answer_count;
  const run: NewRunRequest = {
    versions: [poll.version ?? ""],
    goal: poll.model === "two-sided" ? "stable" : "popular",
    place: "most",
    leftovers,
    rounds: poll.run_rounds,
  };
  // After a late change, the published timetable’s seed settles ties as before, so that fewer people move.
  const shown = useApi<Run>(poll.rounds && poll.publication && `runs/${poll.publication.run}/`).data;
  const repeats = runs.data?.results.some(({ versions }) => versions[0].id === poll.version);
  const seed = repeats ? undefined : shown?.options.seed;
  return (
    <Card
      title="Allocation"
      description={
        <>
          {formatNumber(poll.answer_count)} of {plural(poll.people_count, "person")} answered. For rules, a
          lottery and other options, <Link to={`/instances/${poll.instance}`}>open the instance</Link>.
        </>
      }
    >
      <Loaded query={runs}>
        {({ results }) =>
          results.length > 0 && (
            <ul className="plain-list poll-runs">
              {results.slice(0, RUNS_SHOWN).map((row, index) => (
                <RunLine key={row.id} poll={poll} run={row} primary={index === 0 && !poll.publication} />
              ))}
            </ul>
          )
        }
      </Loaded>
      {canEdit(poll) && (
        <>
          <Checkbox
            label="Give leftover seats to people with no place"
            hint={
              silent > 0
                ? `Only this can place the ${plural(silent, "person")} who did not answer.`
                : "It is marked as not their choice."
            }
            checked={leftovers}
            onChange={setLeftovers}
          />
          <ErrorNotice error={start.error} />
          <div className="row">
            <Button
              icon={Play}
              variant={first ? "primary" : undefined}
              busy={start.isPending}
              onClick={() => start.mutate([{ ...run, seed: seed ?? randomSeed() }])}
            >
              {first ? "Find an allocation" : "Run again"}
            </Button>
          </div>
        </>
      )}
    </Card>
  );
}

export function PublishButton({ run, primary }: { run: string; primary?: boolean }) {
  const setParams = useSetParams();
  return (
    <Button
      icon={Megaphone}
      variant={primary ? "primary" : undefined}
      onClick={() => setParams({ publish: run })}
    >
      Publish…
    </Button>
  );
}

function RunLine({ poll, run, primary }: PollProps & { run: RunRow; primary: boolean }) {
  const { summary } = run;
  const published = poll.publication?.run === run.id;
  // A timetable is found without being an allocation, and a lottery is found before it is drawn.
  const usable = run.has_allocation || (summary?.status === "found" && run.goal !== "lottery");
  const facts = [
    summary &&
      summary.placed > 0 &&
      `${formatNumber(summary.placed)} of ${formatNumber(summary.people)} got one of their choices`,
    run.versions.map(({ name }) => name).join(" + "),
  ];
  return (
    <li className="row between" aria-busy={isActive(run)}>
      <div className="poll-cell poll-run">
        <Link to={`/runs/${run.id}`}>{summary?.headline ?? (run.error || run.message)}</Link>
        <span className="muted small">
          {facts.filter(Boolean).join(" · ")} · <Time value={run.created_at} />
        </span>
      </div>
      {published && <Badge tone="good">Published</Badge>}
      {/* A lottery can be published again, with a later draw. */}
      {canEdit(poll) && usable && (!published || run.goal === "lottery") && (
        <PublishButton run={run.id} primary={primary} />
      )}
    </li>
  );
}
