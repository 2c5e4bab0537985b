import type { Model, Prefer } from "@/api";

/** What each model is called on the page. */
export const MODEL_LABELS: Record<Model, string> = {
  "one-sided": "Only people vote",
  "indifferent-jobs": "Places want to be filled",
  "two-sided": "Both sides rank",
};

export const PREFER_LABELS: Record<Prefer, string> = {
  "total-rank": "Best average rank",
  "rank-maximal": "Most first choices",
  generous: "Best worst rank",
  even: "Most evenly filled",
  any: "No preference",
};
