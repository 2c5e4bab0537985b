import { Flag } from "lucide-react";
import { Link } from "react-router";
import type { RunRow } from "@/api";
import { Badge, Card, DataTable, Time, type Column, type Tone } from "@/components";
import { formatNumber, MODEL_LABELS, plural } from "@/lib";
import { useInstance } from "./api";

const STATES: Record<RunRow["state"], [Tone, string]> = {
  queued: ["info", "Queued"],
  running: ["info", "Running"],
  finished: ["neutral", "Finished"],
  failed: ["bad", "Failed"],
  cancelled: ["neutral", "Cancelled"],
};

function outcome({ state, summary, goal, has_allocation, in_rounds }: RunRow): [Tone, string] {
  if (!summary) return STATES[state];
  if (in_rounds) return summary.status === "found" ? ["info", "Timetable"] : ["warn", "No timetable"];
  if (goal === "lottery" && summary.status !== "undecided")
    return summary.status === "none"
      ? ["warn", "No lottery"]
      : ["info", has_allocation ? "Drawn" : "To be drawn"];
  if (summary.status === "found") return ["good", goal === "stable" ? "Stable" : "Popular"];
  return ["warn", summary.status === "none" ? `None is ${goal}` : "Undecided"];
}

const COLUMNS: Column<RunRow>[] = [
  {
    key: "run",
    header: "Run",
    cell: (run) => (
      <>
        <Link to={`/runs/${run.id}`}>{run.summary?.headline ?? (run.error || run.message)}</Link>{" "}
        {run.final && (
          <Badge tone="info" icon={Flag}>
            Final
          </Badge>
        )}
        <div className="muted small">
          {MODEL_LABELS[run.model]} ·{" "}
          {run.versions.length === 1 ? run.versions[0].name : plural(run.versions.length, "version")}
          {run.summary?.placed && !run.in_rounds
            ? ` · ${formatNumber(run.summary.placed)} of ${formatNumber(run.summary.people)} placed`
            : ""}
        </div>
      </>
    ),
  },
  {
    key: "state",
    header: "Outcome",
    wideOnly: true,
    cell: (run) => <Badge tone={outcome(run)[0]}>{outcome(run)[1]}</Badge>,
  },
  {
    key: "created_at",
    header: "Started",
    sortable: true,
    cell: (run) => (
      <div className="instance-byline">
        <Time value={run.created_at} />
        <div className="muted">{run.author}</div>
      </div>
    ),
  },
];

export function RunsCard() {
  const { instance, canEdit } = useInstance();
  const active = (run: RunRow) => run.state === "queued" || run.state === "running";
  return (
    <Card title="Runs">
      <DataTable
        label="Runs"
        url="runs/"
        params={{ instance: instance.id }}
        query={{ refetchInterval: ({ state }) => (state.data?.results.some(active) ? 1500 : false) }}
        ordering="-created_at"
        pageSize={5}
        rowKey={(run) => run.id}
        columns={COLUMNS}
        empty={
          <p className="muted">
            No runs yet.{canEdit && " Answer the questions under “Find an allocation” and press Run."}
          </p>
        }
      />
    </Card>
  );
}
