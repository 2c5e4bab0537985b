import { useParams } from "react-router";
import { Tabs } from "@/components";
import { runTabs, tabLinks } from "./registry";

/**
 * Where a result is being read: as a member, under /runs/:id, or through a link, under /shared/:token.
 * For a `round` of a timetable, the paths lead to that round, and `wholePath` to its run or link.
 */
export function useRunScope() {
  const { id, token, round } = useParams();
  const whole = token ? `shared/${encodeURIComponent(token)}` : `runs/${encodeURIComponent(id ?? "")}`;
  const prefix = round ? `${whole}/rounds/${encodeURIComponent(round)}` : whole;
  return {
    shared: Boolean(token),
    runId: id,
    round,
    wholePath: `/${whole}`,
    pagePath: `/${prefix}`,
    apiPath: `${prefix}/`,
  };
}

export function RunTabs() {
  const { shared, pagePath } = useRunScope();
  const tabs = runTabs.filter((tab) => tab.shared || !shared);
  return <Tabs label="Views of this result" tabs={tabLinks(pagePath, tabs)} />;
}
