import { useNavigate, useOutletContext } from "react-router";
import {
  api,
  useAction,
  useApi,
  type Instance,
  type NewRunRequest,
  type Paged,
  type Run,
  type RunOptions,
  type RunRow,
  type Version,
} from "@/api";
import { randomSeed, USUAL_SECONDS } from "@/components";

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

export function startRun(run: NewRunRequest) {
  return api.post<Run>("runs/", run);
}

/** Start a run and go to its page. */
export function useStartRun() {
  const navigate = useNavigate();
  return useAction(startRun, { onSuccess: (run) => navigate(`/runs/${run.id}`) });
}

/** What a first run starts from. */
export function startingOptions(instance: Instance): RunOptions {
  return {
    model: instance.model,
    goal: "popular",
    // The paper's examples teach its problems, in which every allocation may stand as a rival.
    place: instance.tags.includes("paper") ? "any" : "most",
    leftovers: false,
    prefer: null,
    time_limit: USUAL_SECONDS,
    until_stalled: true,
    fallback: true,
    seed: randomSeed(),
    pins: [],
    bans: [],
    rounds: null,
  };
}

/** Why these versions cannot be run with places that rank people, if they cannot. */
export function whyNotTwoSided(versions: Version[]): string | undefined {
  if (versions.some((version) => !version.has_rankings)) return "Upload the places’ rankings first.";
  if (versions.some(({ group_count, rule_counts }) => group_count > rule_counts.group_rankings))
    return "Each supervisor or group needs a ranking first.";
  if (
    versions.some(({ rule_counts: has }) => has.minimum || has.may_close || has.group_minimum || has.weights)
  )
    return "Not with minimums or priority.";
}
