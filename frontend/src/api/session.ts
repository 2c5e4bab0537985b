import { useApi } from "./hooks";
import type { Role } from "./types";

export interface Session {
  user: { id: string; email: string; name: string } | null;
  teams: { id: string; name: string; role: Role; personal: boolean }[];
  signup_open: boolean;
}

export function useSession() {
  return useApi<Session>("me/", {}, { staleTime: Infinity });
}

/** The server's sign-in or sign-up page, which comes back to `next`. */
export function accountUrl(page: "login" | "signup", next = location.pathname + location.search): string {
  return `/accounts/${page}/?${new URLSearchParams({ next })}`;
}
