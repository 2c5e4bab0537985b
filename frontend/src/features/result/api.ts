import { useApi, type Goal, type Matching, type Model, type Pin, type Prefer, type RunOptions } from "@/api";
import { useRunScope } from "@/app/run";

export type Status = "found" | "none" | "undecided";

export interface Interim {
  status: Status;
  headline: string;
  detail: string;
  reason: string | null;
  worst_margin: number | null;
  lower_bound: number | null;
}

export interface Run {
  id: string;
  instance: string;
  instance_name: string;
  versions: { id: string; name: string; instance: string }[];
  state: "queued" | "running" | "finished" | "failed" | "cancelled";
  stage: string;
  message: string;
  interim: Interim | null;
  error: string;
  author: string;
  created_at: string;
  started_at: string | null;
  finished_at: string | null;
  can_edit: boolean;
  options: RunOptions;
}

export interface VersionReport {
  feasible: boolean;
  popular: boolean;
  margin: number | null;
  factor: string | null;
  stable: boolean | null;
  blocking_pairs: number | null;
  problems: string[];
  rank_counts: number[];
  lower_ranks: number;
  worst_rank: number | null;
  mean_rank: number | null;
}

export interface Clash {
  text: string;
  kind: string;
  people_count: number;
  place_count: number;
  seats: number | null;
  versions: number[];
  crowds: { names: string[]; count: number; options: number[] }[];
  places: { name: string; seats: number; group: string | null }[];
  groups: { name: string; seats: number }[];
  change_count: number;
  changes: { person: string; lists: TopOfList[] }[];
  pins: Pin[];
  bans: Matching;
}

export interface Result extends Interim {
  title: string;
  version_names: string[];
  finished_at: string;
  goal: Goal;
  model: Model;
  seed: number;
  solver_version: string;
  method: { name: string; text: string };
  fallback_method: { name: string; text: string } | null;
  choice: { prefer: Prefer; exact: boolean } | null;
  largest: boolean;
  time_limited: boolean;
  certified: boolean;
  stability: { longest_tie: number; factor: string; within_bound: boolean } | null;
  has_allocation: boolean;
  people: number;
  places: number;
  placed: number;
  reports: VersionReport[];
  clash: Clash | null;
  pins: Pin[];
  pin_count: number;
  bans: Matching;
  ban_count: number;
  final: boolean;
  names_hidden: boolean;
  expires_at: string | null;
}

export interface TopOfList {
  choices: { place: string; rank: number }[];
  listed: number;
}

export interface PersonRow extends TopOfList {
  person: string;
  place: string | null;
  ranks: (number | null)[];
}

export interface PlaceRow {
  place: string;
  group: string | null;
  seats: number;
  filled: number;
  first_choices: number;
  people: string[];
}

export interface Focus {
  kind: "person" | "place";
  name: string;
}

/** `place` is a position in `places`. */
export interface Pairs {
  people: {
    name: string;
    place: number | null;
    rank: number | null;
    wishes: { place: number; rank: number }[];
  }[];
  places: { name: string; seats: number; filled: number; group_full: boolean }[];
  people_left_out: number;
}

export interface Overview {
  by_place: boolean;
  targets: { name: string; places: number; seats: number; by_rank: number[] }[];
  unmatched: number;
  most_wanted: { name: string; first_choices: number; seats: number }[];
}

export interface Picture {
  pairs: Pairs | null;
  overview: Overview | null;
}

export interface Comment {
  id: string;
  text: string;
  author: string;
  created_at: string;
  can_delete: boolean;
}

export interface FinalMark {
  final: { run: string; author: string; created_at: string } | null;
}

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
