import { useApi, type AnalysedRun, type MatchingEntry, type Paged, type Params } from "@/api";
import { useRunScope } from "@/app/run";
import type { Side } from "@/components";

/** Where matchings are judged: the routes of a run, a link or an instance, and the versions asked for. */
export interface Scope {
  path: string;
  params: Params;
}

/** Versions and results never change, so neither do answers about them. */
export const SETTLED = { staleTime: 5 * 60_000 };

/** The run or link of the present page, and what it is about. */
export function useAnalysedRun() {
  const { apiPath, pagePath, runId } = useRunScope();
  const scope: Scope = { path: apiPath, params: {} };
  return { scope, pagePath, runId, query: useApi<AnalysedRun>(`${apiPath}analysis/`) };
}

export function useEntries({ path, params }: Scope) {
  return useApi<Paged<MatchingEntry>>(`${path}matchings/`, { ...params, page_size: 1000 });
}

/** The side that a vote of +1 (for the rival), −1 or 0 is on. */
export function sideOf(lead: number): Side {
  return lead > 0 ? "against" : lead < 0 ? "for" : "abstain";
}

/** A link to the head-to-head page of an instance. */
export function compareLink(instance: string, choices: Record<string, string>): string {
  return `/instances/${instance}/compare?${new URLSearchParams(choices)}`;
}
