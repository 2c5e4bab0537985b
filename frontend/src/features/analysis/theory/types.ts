import type { Model, Ranking } from "@/api";

export type DmClass = "even" | "odd" | "unreachable";

export interface Theory {
  model: Model;
  rounds: number | null;
  pairs: number;
  admitted_pairs: number | null;
  f_jobs: number;
  levels: { level: number; jobs: number; groups: number }[];
  classes: { name: DmClass; agents: number; jobs: number }[];
  changing_count: number;
  hybrids_note: string | null;
}

export interface Options {
  list: Ranking;
  f_jobs: string[];
  r_jobs: string[] | null;
}

export interface Agent extends Options {
  name: string;
  holds: string | null;
  dm_class: DmClass;
  admitted: string[] | null;
  may_be_unmatched: boolean | null;
}

export interface Group {
  name: string;
  capacity: number;
  level: number | null;
  must_be_full: boolean | null;
}

export interface Job extends Group {
  group: string | null;
  first_choosers: number;
  dm_class: DmClass | null;
}

export interface Picture {
  count: number;
  agents: Agent[];
  jobs: Job[];
}

export interface Changed {
  agent: string;
  holds: string | null;
  before: Options;
  after: Options;
}

export interface Change extends Changed {
  text: string;
  case: "1a" | "1b" | "2a" | "2b" | null;
  paper_says_popular: boolean | null;
  popular_after: boolean;
  new_f_jobs: string[];
  former_f_jobs: string[];
  affected: Changed[];
  affected_count: number;
}

export interface Cases {
  versions: { before: string; after: string; note: string | null; change: Change | null }[];
}

export interface Hybrid {
  job: string | null;
  list: Ranking;
  status: "found" | "none" | "undecided";
}

export interface Hybrids {
  agent: string;
  text: string;
  lists: { name: string; list: Ranking }[];
  options: Hybrid[];
  longest_time_limit: number;
}
