import type { Feature } from "@/app/feature";

export default {
  pages: [
    { path: "/polls", load: () => import("./PollsPage") },
    { path: "/polls/new", load: () => import("./NewPollPage") },
    { path: "/polls/:id/:tab?", load: () => import("./PollPage") },
  ],
} satisfies Feature;
