import type { Feature } from "@/app/feature";

export default {
  runLayout: () => import("./RunLayout"),
  runTabs: [{ path: "", label: "Result", order: 10, shared: true, load: () => import("./ResultTab") }],
} satisfies Feature;
