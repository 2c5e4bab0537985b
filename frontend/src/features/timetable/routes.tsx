import type { Feature } from "@/app/feature";

export default {
  pages: [{ path: "/shared/:token/timetable", public: true, load: () => import("./SharedTimetablePage") }],
  roundLayout: () => import("./RoundLayout"),
} satisfies Feature;
