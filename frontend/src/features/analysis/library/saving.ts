import { api, useAction } from "@/api";
import type { Entry, Scope } from "../api";

export interface Draft {
  base?: string;
  /** A null place leaves that person without one. */
  pairs: [string, string | null][];
}

export interface SavingProps {
  scope: Scope;
  onClose: () => void;
  onSaved: (entry: Entry) => void;
}

export const LISTS = ["instances/", "runs/"];

export function useSaveAllocation({ path, params }: Scope, onSaved: (entry: Entry) => void) {
  return useAction(
    (draft: Draft & { name: string }) => api.post<Entry>(`${path}matchings/`, draft, { params }),
    {
      refreshes: LISTS,
      onSuccess: onSaved,
    },
  );
}
