import type { Feature } from "@/app/feature";

export default { sharedLayout: () => import("./SharedLayout") } satisfies Feature;
