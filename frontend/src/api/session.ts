import { useApi } from "./hooks";
import type { Me } from "./types";

export function useSession() {
  return useApi<Me>("me/", {}, { staleTime: Infinity });
}

/** The server's sign-in or sign-up page, which comes back to `next`. */
export function accountUrl(page: "login" | "signup", next = location.pathname + location.search): string {
  return `/accounts/${page}/?${new URLSearchParams({ next })}`;
}
