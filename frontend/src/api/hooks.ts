import { QueryClient, useMutation, useQuery, type UseQueryOptions } from "@tanstack/react-query";
import { isPassing, request, type Params } from "./client";

export const queryClient = new QueryClient({
  defaultOptions: {
    // The server may be on this machine, so being offline must not pause requests.
    queries: {
      networkMode: "always",
      refetchOnWindowFocus: false,
      retry: (count, error) => count < 2 && isPassing(error),
    },
    mutations: { networkMode: "always" },
  },
});

export type ApiOptions<T> = Omit<UseQueryOptions<T, Error>, "queryKey" | "queryFn"> & {
  /** Ask with POST and this body, for questions too large for a URL. */
  body?: unknown;
};

/** Read a route. A null path waits. */
export function useApi<T>(
  path: string | null,
  params: Params = {},
  { body, ...options }: ApiOptions<T> = {},
) {
  return useQuery<T, Error>({
    queryKey: ["api", path, params, body],
    queryFn: ({ signal }) =>
      request<T>(body === undefined ? "GET" : "POST", path ?? "", { params, body, signal }),
    enabled: path !== null,
    ...options,
  });
}

/** Read again every route whose path starts with one of the prefixes. */
export async function refresh(...prefixes: string[]): Promise<void> {
  const predicate = ({ queryKey: [, path] }: { queryKey: readonly unknown[] }) =>
    typeof path === "string" && prefixes.some((prefix) => path.startsWith(prefix));
  // A first read that is still on its way would be taken for the fresh one, though it may predate the write.
  await queryClient.cancelQueries({ predicate });
  await queryClient.invalidateQueries({ predicate });
}

/** A write. On success it calls `onSuccess` and refreshes the routes under `refreshes`. */
export function useAction<Result, Input = void>(
  write: (input: Input) => Promise<Result>,
  {
    refreshes = [],
    onSuccess,
  }: { refreshes?: string[]; onSuccess?: (result: Result, input: Input) => unknown } = {},
) {
  return useMutation<Result, Error, Input>({
    mutationFn: write,
    onSuccess: async (result, input) => {
      await onSuccess?.(result, input);
      await refresh(...refreshes);
    },
  });
}
