import { api, useAction, type MatchingEntry } from "@/api";
import type { Scope } from "../api";

export interface Draft {
  base?: string;
  /** A null place leaves that person without one. */
  pairs: [string, string | null][];
}

export interface SavingProps {
  scope: Scope;
  onClose: () => void;
  onSaved: (entry: MatchingEntry) => void;
}

export const LISTS = ["instances/", "runs/"];

export function useSaveAllocation({ path, params }: Scope, onSaved: (entry: MatchingEntry) => void) {
  return useAction(
    (draft: Draft & { name: string }) => api.post<MatchingEntry>(`${path}matchings/`, draft, { params }),
    {
      refreshes: LISTS,
      onSuccess: onSaved,
    },
  );
}
