import type { Feature } from "@/app/feature";

const load = () => import("./PrintPage");

export default {
  pages: ["", "/rounds/:round"].flatMap((round) => [
    { path: `/runs/:id${round}/print`, load },
    { path: `/shared/:token${round}/print`, public: true, load },
  ]),
  runLayout: () => import("./RunLayout"),
  runTabs: [{ path: "", label: "Result", order: 10, shared: true, load: () => import("./ResultTab") }],
} satisfies Feature;
