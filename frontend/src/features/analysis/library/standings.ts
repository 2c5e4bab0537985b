import { useQueries } from "@tanstack/react-query";
import { api, type MatchingEntry, type Matrix, type Standing } from "@/api";
import { SETTLED, type Scope } from "../api";

export interface Row {
  entry: MatchingEntry;
  standing?: Standing;
  error?: Error | null;
}

let queue: Promise<unknown> = Promise.resolve();

/** One row at a time, so that a large matrix fills from the top and leaves the server free for others. */
function inTurn<T>(task: () => Promise<T>): Promise<T> {
  const result = queue.then(task);
  queue = result.catch(() => undefined);
  return result;
}

export function useStandings({ path, params }: Scope, entries: MatchingEntry[]): Row[] {
  const queries = useQueries({
    queries: entries.map(({ key }) => ({
      ...SETTLED,
      queryKey: ["analysis-standing", key, path, params],
      queryFn: ({ signal }: { signal: AbortSignal }) =>
        inTurn(() => api.get<Matrix>(`${path}matrix/`, { ...params, matching: key }, signal)),
    })),
  });
  return entries.map((entry, index) => ({
    entry,
    standing: queries[index].data?.rows[0],
    error: queries[index].error,
  }));
}
