import { useEffect } from "react";
import { refresh, useApi, type Result, type Run } from "@/api";
import { useRunScope } from "@/app/run";

/** Only a draw changes a result, so what is read from it stays fresh until `useResult` sees one. */
export const FOR_GOOD = { staleTime: Infinity };

const drawsSeen = new Map<string, number>();

export function isActive(run: Run): boolean {
  return run.state === "queued" || run.state === "running";
}

/** The run, asked for again while it is active: often at first, then once a second. Null under a link or in a round. */
export function useRun() {
  const { shared, round, apiPath } = useRunScope();
  return useApi<Run>(
    shared || round ? null : apiPath,
    {},
    {
      staleTime: ({ state }) => (state.data && !isActive(state.data) ? 30_000 : 0),
      refetchInterval: ({ state }) =>
        state.data && isActive(state.data) ? Math.min(1000, 80 * 1.2 ** state.dataUpdateCount) : false,
    },
  );
}

/** The result. When it shows that someone else has drawn from its lottery, all that was read from it is read again. */
export function useResult(enabled = true) {
  const { apiPath } = useRunScope();
  const query = useApi<Result>(
    enabled ? `${apiPath}result/` : null,
    {},
    {
      staleTime: 30_000,
      refetchInterval: ({ state }) => (state.data?.lottery ? 15_000 : false),
    },
  );
  const draws = query.data?.draws.length;
  useEffect(() => {
    if (draws === undefined) return;
    const before = drawsSeen.get(apiPath) ?? draws;
    drawsSeen.set(apiPath, draws);
    if (before !== draws) void refresh(apiPath);
  }, [apiPath, draws]);
  return query;
}
