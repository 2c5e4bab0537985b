import type { Feature } from "@/app/feature";

export default {
  pages: [{ path: "/", public: true, load: () => import("./WelcomePage") }],
} satisfies Feature;
