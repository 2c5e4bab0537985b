import { useApi, type Goal, type Model, type Paged, type Params, type Ranking } from "@/api";
import { useRunScope } from "@/app/run";
import type { Side } from "@/components";

/** Where matchings are judged: the routes of a run, a link or an instance, and the versions asked for. */
export interface Scope {
  path: string;
  params: Params;
}

export interface Entry {
  key: string;
  kind: "result" | "uploaded" | "edited" | "baseline" | "rival" | "alternative";
  name: string;
  note: string;
  version: number | null;
  instance: string | null;
  created_at: string | null;
}

export type Count = Record<Side, number>;

export interface Tally {
  name: string;
  feasible: boolean;
  matching_problems: string[];
  rival_problems: string[];
  /** By how much the rival wins. */
  lead: number | null;
  agents: Count | null;
  jobs: Count | null;
}

export interface Votes {
  matching: Entry;
  rival: Entry;
  model: Model;
  versions: Tally[];
  moved: number;
  agent_flips: number;
  seat_flips: number;
}

export interface Ballot {
  vote: Side | null;
  rival: string | null;
  matching_rank: number | null;
  rival_rank: number | null;
}

export interface Voter {
  name: string;
  matching: string | null;
  flips: boolean;
  versions: Ballot[];
}

export interface Move {
  agent: string;
  leaves: string | null;
  takes: string | null;
  leaves_rank: number | null;
  takes_rank: number | null;
  displaces: string | null;
  through_group: string | null;
  vote: Side;
  label: [number, number];
  leaves_empty: boolean;
  emptied_vote: number;
}

export interface Chain {
  kind: "path" | "cycle";
  length: number;
  skipped: number;
  votes_for: number;
  votes_against: number;
  lead: number;
  moves: Move[];
}

export interface Chains extends Paged<Chain> {
  paths: number;
  cycles: number;
  longest: number;
  leads: { lead: number; chains: number }[];
}

export interface Cell {
  feasible: boolean;
  popular: boolean;
  margin: number | null;
  factor: string | null;
  blocking_pairs: number | null;
  first_choices: number | null;
  mean_rank: number | null;
  problems: string[];
}

export interface Standing {
  size: number;
  versions: Cell[];
}

export interface Assignment {
  name: string;
  job: string | null;
  list: Ranking;
}

export interface AnalysedRun {
  model: Model;
  goal: Goal;
  has_allocation: boolean;
  has_rules: boolean;
  instance: string | null;
  can_edit: boolean;
  versions: { name: string; id: string | null; instance: string | null; margin: number | null }[];
}

/** Versions and results never change, so neither do answers about them. */
export const SETTLED = { staleTime: 5 * 60_000 };

/** The run or link of the present page, and what it is about. */
export function useAnalysedRun() {
  const { apiPath, pagePath, runId } = useRunScope();
  const scope: Scope = { path: apiPath, params: {} };
  return { scope, pagePath, runId, query: useApi<AnalysedRun>(`${apiPath}analysis/`) };
}

export function useEntries({ path, params }: Scope) {
  return useApi<Paged<Entry>>(`${path}matchings/`, { ...params, page_size: 1000 });
}

/** The side that a vote of +1 (for the rival), −1 or 0 is on. */
export function sideOf(lead: number): Side {
  return lead > 0 ? "against" : lead < 0 ? "for" : "abstain";
}

/** A link to the head-to-head page of an instance. */
export function compareLink(instance: string, choices: Record<string, string>): string {
  return `/instances/${instance}/compare?${new URLSearchParams(choices)}`;
}
