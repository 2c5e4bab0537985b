import { useApi } from "./hooks";

export interface Session {
  user: { id: string; email: string; name: string } | null;
  signup_open: boolean;
}

export function useSession() {
  return useApi<Session>("session/", {}, { staleTime: Infinity });
}

/** The server's sign-in or sign-up page, which comes back to `next`. */
export function accountUrl(page: "login" | "signup", next = location.pathname + location.search): string {
  return `/accounts/${page}/?${new URLSearchParams({ next })}`;
}
