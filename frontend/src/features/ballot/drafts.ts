/** A list that is not saved yet, kept on the device so that a reload or a lost connection does not lose it. */
import type { Ranking } from "@/api";

export interface Draft {
  list: Ranking;
  /** The saved list that it started from. */
  revision: number;
}

/** Too little of the token to open the ballot, for the next user of a shared computer. */
function keyOf(token: string): string {
  return `ballot:${token.slice(-8)}`;
}

export function readDraft(token: string): Draft | null {
  try {
    const draft = JSON.parse(localStorage.getItem(keyOf(token)) ?? "null") as Draft | null;
    return Array.isArray(draft?.list) ? draft : null;
  } catch {
    return null;
  }
}

export function writeDraft(token: string, draft: Draft | null) {
  try {
    if (draft) localStorage.setItem(keyOf(token), JSON.stringify(draft));
    else localStorage.removeItem(keyOf(token));
  } catch {
    // The browser allows no storage. The page still says that the list is not saved, and warns before leaving.
  }
}
