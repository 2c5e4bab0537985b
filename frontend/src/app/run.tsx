import { useParams } from "react-router";
import { Tabs } from "@/components";
import { runTabs, tabLinks } from "./registry";

/** Where a result is being read: as a member, under /runs/:id, or through a link, under /shared/:token. */
export function useRunScope() {
  const { id, token } = useParams();
  const prefix = token ? `shared/${encodeURIComponent(token)}` : `runs/${encodeURIComponent(id ?? "")}`;
  return { shared: Boolean(token), runId: id, pagePath: `/${prefix}`, apiPath: `${prefix}/` };
}

export function RunTabs() {
  const { shared, pagePath } = useRunScope();
  const tabs = runTabs.filter((tab) => tab.shared || !shared);
  return <Tabs label="Views of this result" tabs={tabLinks(pagePath, tabs)} />;
}
