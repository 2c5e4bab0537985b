import { Navigate, Outlet } from "react-router";
import { ApiError } from "@/api";
import { RunTabs, useRunScope } from "@/app/run";
import { Loaded } from "@/components";
import { useResult } from "../result/api";
import { Downloads } from "../result/Downloads";
import { versionsText } from "../result/wording";
import { DeadLink, isDeadLink, SharedPage } from "./SharedPage";

/** The frame of a result for someone who holds a link to it. */
export default function SharedLayout() {
  const query = useResult();
  const { pagePath } = useRunScope();
  if (isDeadLink(query.error)) return <DeadLink />;
  if (query.error instanceof ApiError && query.error.code === "timetable")
    return <Navigate to={`${pagePath}/timetable`} replace />;
  return (
    <Loaded query={query}>
      {(result) => (
        <SharedPage
          shared={result}
          about={versionsText(result.version_names)}
          actions={<Downloads result={result} />}
        >
          <RunTabs />
          <Outlet />
        </SharedPage>
      )}
    </Loaded>
  );
}
