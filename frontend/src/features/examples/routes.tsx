import type { Feature } from "@/app/feature";

export default {
  pages: [
    { path: "/examples", public: true, load: () => import("./ExamplesPage") },
    { path: "/generate", load: () => import("./GeneratePage") },
  ],
} satisfies Feature;
