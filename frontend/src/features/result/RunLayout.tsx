import { Outlet } from "react-router";
import type { Run } from "@/api";
import { RunTabs } from "@/app/run";
import { Loaded, Page, Time } from "@/components";
import { MODEL_LABELS } from "@/lib";
import { PublishLink } from "../polls/PublishLink";
import { ShareButton } from "../sharing/ShareButton";
import { TimetableDownloads } from "../timetable/TimetableDownloads";
import { TimetableView } from "../timetable/TimetableView";
import { useResult, useRun } from "./api";
import { Downloads } from "./Downloads";
import { FinalButton, FinalNotice } from "./Final";
import { Progress } from "./Progress";
import { RunAgainButton } from "./RunAgain";
import { versionsText } from "./wording";
import "./result.css";

/** The frame of a run for the team: its progress until it ends, then its timetable or the tabs of its result. */
export default function RunLayout() {
  return <Loaded query={useRun()}>{(run) => <Frame key={run.id} run={run} />}</Loaded>;
}

function Frame({ run }: { run: Run }) {
  const finished = run.state === "finished";
  const result = useResult(finished && !run.in_rounds).data;
  const timetable = finished && run.in_rounds;
  const usable = timetable ? run.summary?.status === "found" : result?.has_allocation;
  return (
    <Page
      title={run.instance_name}
      crumbs={[
        { to: "/library", label: "Library" },
        { to: `/instances/${run.instance}`, label: "Versions and runs" },
      ]}
      subtitle={
        <>
          {versionsText(run.versions.map(({ name }) => name))} · {MODEL_LABELS[run.options.model]} · run by{" "}
          {run.author}, <Time value={run.created_at} />
        </>
      }
      actions={
        (result || timetable) && (
          <>
            {run.can_edit && <RunAgainButton run={run} />}
            {run.can_edit && usable && <FinalButton run={run} />}
            {run.can_edit && usable && <PublishLink run={run} />}
            {run.can_edit && <ShareButton runId={run.id} />}
            {result ? <Downloads result={result} /> : <TimetableDownloads />}
          </>
        )
      }
    >
      {finished ? (
        <>
          <FinalNotice run={run} />
          {timetable ? (
            <TimetableView run={run} />
          ) : (
            <>
              <RunTabs />
              <Outlet />
            </>
          )}
        </>
      ) : (
        <Progress run={run} />
      )}
    </Page>
  );
}
