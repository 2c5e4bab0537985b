import type { Feature } from "@/app/feature";

export default {
  instanceTabs: [{ path: "edit", label: "What if", order: 30, load: () => import("./EditorTab") }],
} satisfies Feature;
