import type { Feature } from "@/app/feature";

export default {
  instanceLayout: () => import("./InstanceLayout"),
  instanceTabs: [{ path: "", label: "Overview", order: 10, load: () => import("./OverviewTab") }],
} satisfies Feature;
