import type { Model, Prefer } from "@/api";

/** Every term that the pages use, in plain words. */
export const GLOSSARY = {
  popular:
    "An allocation is popular if no other allocation would win a majority vote against it. Everyone votes for the one that treats them better, and abstains if it makes no difference.",
  robust:
    "Popular in every version of the preferences at once, so it holds whichever version turns out to be true.",
  stable:
    "An allocation is stable if no person and place would both rather have each other than what they were given.",
  margin:
    "The most votes by which any other allocation beats this one. A margin of 0 means that it is popular.",
  factor:
    "The largest ratio of votes against to votes for, over all other allocations. A factor of 1 means popular; at 2, no rival gets more than twice its votes.",
  rival: "The allocation that does best in a vote against this one.",
  instance: "One allocation problem: the people, the places and their preferences, in one or more versions.",
  version:
    "One snapshot of everyone's lists and the places' capacities. A version never changes; an edit makes a new one.",
  matching:
    "An allocation: who gets which place. Nobody gets more than one, and no place goes over its capacity.",
  rank: "Where a place stands on a person's list. Rank 1 is their first choice.",
  tie: "Several entries of a list that are liked equally.",
  capacity: "How many people a place can take. A place with capacity 0 is closed.",
  seat: "Room for one person in a place. Where places vote, each seat has one vote.",
  group: "Several places with a limit on their total, such as one supervisor's projects.",
  pin: "A rule that a person must get a given place.",
  ban: "A rule that a person must not get a given place.",
  seed: "A number that settles draws between equally good answers, so that the order of your file favours nobody. The same seed gives the same answer.",
  feasible:
    "An allocation is feasible if everyone gets a place on their own list, and no place or group goes over its capacity.",
  "blocking pair": "A person and a place that would both rather have each other than what they were given.",
  "least unpopular": "When every allocation loses some vote, the one whose worst defeat is smallest.",
  "lower bound": "It is proved that no allocation has a margin below this number.",
  certificate:
    "A short proof that an allocation is popular, which anyone can check in one pass over the lists.",
  baseline: "An allocation made by a well-known simpler rule, to compare with.",
  "rank-maximal": "As many first choices as possible, then as many second choices, and so on.",
  generous: "The worst rank that anyone gets is as good as possible, and as few people as possible get it.",
  fragility:
    "How far a person's place must slide down their own list before the allocation stops being popular.",
  "alternating path":
    "A chain of moves between two allocations: one person takes a place, whose holder moves to another, and so on. If it closes on itself it is a cycle.",
  level:
    "A number given to each place, higher for more contested ones. The levels decide which pairs a popular allocation may use.",
  "f-job": "A place that is somebody's first choice.",
  "r-job": "A person's best place among those that first choices do not use up.",
  "hybrid instance":
    "The preferences with one person's versions merged: all that they prefer to a given place in any version is lifted above it.",
} as const;

export type TermName = keyof typeof GLOSSARY;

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
  any: "No preference",
};
