import type { Feature } from "@/app/feature";

export default {
  pages: [
    { path: "/teams", load: () => import("./TeamsPage") },
    { path: "/teams/:id", load: () => import("./TeamPage") },
    { path: "/invite/:token", public: true, load: () => import("./InvitePage") },
  ],
} satisfies Feature;
