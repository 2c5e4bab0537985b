import { createBrowserRouter, type RouteObject } from "react-router";
import { Loading } from "@/components";
import { Crash, NotFound, SignedIn } from "./Fallbacks";
import type { Load, Tab } from "./feature";
import { Layout } from "./Layout";
import { instanceTabs, layout, pages, runTabs } from "./registry";

function lazy(load: Load | undefined) {
  return load && (async () => ({ Component: (await load()).default }));
}

function route({ path, load }: Tab): RouteObject {
  return path ? { path, lazy: lazy(load) } : { index: true, lazy: lazy(load) };
}

const memberRoutes: RouteObject[] = [
  ...pages.filter((page) => !page.public).map(route),
  { path: "/instances/:id", lazy: lazy(layout("instanceLayout")), children: instanceTabs.map(route) },
  { path: "/runs/:id", lazy: lazy(layout("runLayout")), children: runTabs.map(route) },
  { path: "/runs/:id/rounds/:round", lazy: lazy(layout("roundLayout")), children: runTabs.map(route) },
];

const sharedTabs = runTabs.filter((tab) => tab.shared);

const publicRoutes: RouteObject[] = [
  ...pages.filter((page) => page.public).map(route),
  { path: "/shared/:token", lazy: lazy(layout("sharedLayout")), children: sharedTabs.map(route) },
  {
    path: "/shared/:token/rounds/:round",
    lazy: lazy(layout("roundLayout")),
    children: sharedTabs.map(route),
  },
  { path: "*", Component: NotFound },
];

export const router = createBrowserRouter([
  {
    Component: Layout,
    children: [
      {
        ErrorBoundary: Crash,
        HydrateFallback: () => <Loading />,
        children: [...publicRoutes, { Component: SignedIn, children: memberRoutes }],
      },
    ],
  },
]);
