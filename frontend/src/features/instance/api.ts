import { useNavigate, useOutletContext } from "react-router";
import {
  api,
  useAction,
  useApi,
  type Goal,
  type Model,
  type Paged,
  type Ranking,
  type Role,
  type RunOptions,
} from "@/api";

export interface Instance {
  id: string;
  name: string;
  description: string;
  tags: string[];
  model: Model;
  team: { id: string; name: string };
  role: Role;
  agent_count: number;
  job_count: number;
  version_count: number;
}

export interface Version {
  id: string;
  number: number;
  name: string;
  note: string;
  based_on: string | null;
  model: Model;
  agent_count: number;
  job_count: number;
  group_count: number;
  seat_count: number;
  has_rankings: boolean;
  author: string;
  created_at: string;
}

export interface AgentRow {
  name: string;
  preferences: Ranking;
}

export interface JobRow {
  name: string;
  capacity: number;
  group: string | null;
  group_capacity: number | null;
  listed_by: number;
  first_choices: number;
  ranking: Ranking | null;
}

export interface RunRow {
  id: string;
  versions: { id: string; name: string; instance: string }[];
  model: Model;
  goal: Goal;
  state: "queued" | "running" | "finished" | "failed" | "cancelled";
  final: boolean;
  message: string;
  error: string;
  summary: {
    status: "found" | "none" | "undecided";
    headline: string;
    worst_margin: number | null;
    people: number;
    placed: number;
  } | null;
  author: string;
  created_at: string;
}

export interface Run extends RunRow {
  options: RunOptions;
}

export interface InstanceContext {
  instance: Instance;
  /** Oldest first, and never empty. */
  versions: Version[];
  canEdit: boolean;
}

/** The instance, for any view below /instances/:id. */
export function useInstance(): InstanceContext {
  return useOutletContext<InstanceContext>();
}

export const MOST_VERSIONS = 100;

export function useRuns(instance: string, state?: RunRow["state"]) {
  return useApi<Paged<RunRow>>("runs/", { instance, state, page_size: 50 });
}

export function useRun(id: string | undefined) {
  return useApi<Run>(id ? `runs/${id}/` : null);
}

export type NewRun = Partial<RunOptions> & { instance: string; versions: string[] };

export function startRun(run: NewRun) {
  return api.post<Run>("runs/", run);
}

/** Start a run and go to its page. */
export function useStartRun() {
  const navigate = useNavigate();
  return useAction(startRun, { onSuccess: (run) => navigate(`/runs/${run.id}`) });
}

/** Why these versions cannot be run with places that rank people, if they cannot. */
export function whyNotTwoSided(versions: Version[]): string | undefined {
  if (versions.some((version) => !version.has_rankings)) return "Upload the places’ rankings first.";
  if (versions.some((version) => version.group_count > 0)) return "Not with groups of places.";
}
