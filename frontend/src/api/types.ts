export interface Paged<Row> {
  count: number;
  results: Row[];
}

export type Model = "one-sided" | "indifferent-jobs" | "two-sided";
export type Goal = "popular" | "stable";
export type Role = "owner" | "editor" | "viewer";

/** Best first; an inner list is a tie. */
export type Ranking = (string | string[])[];

/** [person, place] pairs, the unmatched left out. */
export type Matching = [string, string][];

/** A pin to null keeps that person unplaced. */
export type Pin = [string, string | null];

export interface Rules {
  pins: Pin[];
  bans: Matching;
}

export type Prefer = "total-rank" | "rank-maximal" | "generous" | "any";

export interface RunOptions extends Rules {
  model: Model;
  goal: Goal;
  /** Null is the best average rank that the fast methods reach, with no exact search. */
  prefer: Prefer | null;
  time_limit: number;
  fallback: boolean;
  seed: number;
}
