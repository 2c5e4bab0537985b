import type { Feature, Tab } from "./feature";

const features = Object.values(
  import.meta.glob<Feature>("../features/*/routes.tsx", { eager: true, import: "default" }),
);

function inOrder<T extends Tab>(tabs: T[]): T[] {
  return tabs.toSorted((a, b) => (a.order ?? 50) - (b.order ?? 50));
}

export const pages = features.flatMap((feature) => feature.pages ?? []);
export const instanceTabs = inOrder(features.flatMap((feature) => feature.instanceTabs ?? []));
export const runTabs = inOrder(features.flatMap((feature) => feature.runTabs ?? []));

export function layout(name: "instanceLayout" | "runLayout" | "sharedLayout" | "roundLayout") {
  return features.find((feature) => feature[name])?.[name];
}

/** Links for the Tabs component, to the labelled tabs under `base`. */
export function tabLinks(base: string, tabs: Tab[]) {
  return tabs.flatMap(({ path, label }) =>
    label ? [{ to: path ? `${base}/${path}` : base, label, end: !path }] : [],
  );
}
