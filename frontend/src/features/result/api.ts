import { useApi, type Result, type Run } from "@/api";
import { useRunScope } from "@/app/run";

/** A result never changes, so what is read from it stays fresh. */
export const FOR_GOOD = { staleTime: Infinity };

export function isActive(run: Run): boolean {
  return run.state === "queued" || run.state === "running";
}

/** The run, asked for again while it is active: often at first, then once a second. Null under a link. */
export function useRun() {
  const { shared, apiPath } = useRunScope();
  return useApi<Run>(
    shared ? null : apiPath,
    {},
    {
      staleTime: ({ state }) => (state.data && !isActive(state.data) ? 30_000 : 0),
      refetchInterval: ({ state }) =>
        state.data && isActive(state.data) ? Math.min(1000, 80 * 1.2 ** state.dataUpdateCount) : false,
    },
  );
}

export function useResult(enabled = true) {
  const { apiPath } = useRunScope();
  return useApi<Result>(enabled ? `${apiPath}result/` : null, {}, { staleTime: 30_000 });
}
