import type { Feature } from "@/app/feature";

export default {
  instanceTabs: [
    { path: "differences", label: "Differences", order: 20, load: () => import("./DifferencesTab") },
  ],
} satisfies Feature;
