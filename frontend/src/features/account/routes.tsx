import type { Feature } from "@/app/feature";

export default {
  pages: [{ path: "/account", load: () => import("./AccountPage") }],
} satisfies Feature;
