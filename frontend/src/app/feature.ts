import type { ComponentType } from "react";

/** `() => import("./SomePage")`, a module whose default export is the component. */
export type Load = () => Promise<{ default: ComponentType }>;

export interface Tab {
  /** Below the instance or run; "" is its first view. */
  path: string;
  /** Leave it out for a page that has no tab of its own. */
  label?: string;
  order?: number;
  load: Load;
}

/** What a feature's routes.tsx exports by default. */
export interface Feature {
  /** Whole pages. They need a signed-in user unless `public`. */
  pages?: { path: string; public?: boolean; load: Load }[];
  /** Views under /instances/:id. `editors` hides the tab from viewers. */
  instanceTabs?: (Tab & { editors?: boolean })[];
  /** Views under /runs/:id and, if `shared`, under /shared/:token too. */
  runTabs?: (Tab & { shared?: boolean })[];
  /** The frame around those views. Each renders its own tabs and an <Outlet />. */
  instanceLayout?: Load;
  runLayout?: Load;
  sharedLayout?: Load;
  /** The frame of the run tabs for one round of a timetable, under rounds/:round of a run or a link. */
  roundLayout?: Load;
}
