import type { Feature } from "@/app/feature";

export default {
  instanceTabs: [
    { path: "compare", label: "Head to head", order: 40, load: () => import("./CompareTab") },
    { path: "matrix", label: "Matrix", order: 50, load: () => import("./MatrixTab") },
  ],
  runTabs: [
    { path: "votes", label: "Votes", order: 20, shared: true, load: () => import("./VotesTab") },
    { path: "why", label: "Why not?", order: 30, load: () => import("./WhyTab") },
    { path: "fragility", label: "Fragility", order: 40, load: () => import("./FragilityTab") },
    { path: "theory", label: "Theory", order: 50, load: () => import("./TheoryTab") },
  ],
} satisfies Feature;
