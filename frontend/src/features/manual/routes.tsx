import type { Feature } from "@/app/feature";

export default {
  pages: [{ path: "/manual/:page?", public: true, load: () => import("./ManualPage") }],
} satisfies Feature;
