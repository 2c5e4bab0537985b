import type { Feature } from "@/app/feature";

export default {
  pages: [
    { path: "/library", load: () => import("./LibraryPage") },
    { path: "/bin", load: () => import("./BinPage") },
  ],
  instanceTabs: [{ path: "settings", label: "Settings", order: 90, load: () => import("./SettingsTab") }],
} satisfies Feature;
