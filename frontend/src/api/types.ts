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
