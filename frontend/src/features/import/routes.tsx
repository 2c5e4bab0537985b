import type { Feature } from "@/app/feature";

export default {
  pages: [{ path: "/new", load: () => import("./NewPage") }],
  instanceTabs: [
    { path: "files", label: "Files", order: 80, load: () => import("./FilesTab") },
    { path: "upload", order: 81, load: () => import("./UploadTab") },
  ],
} satisfies Feature;
