/** Three columns of bands. Without weights an agent's admitted jobs lie on neighbouring levels, so odd levels face even ones. */

import type { TheoryAgent, TheoryJob, TheoryPicture } from "@/api";

const ROW = 22;
const HEADING = 28;
const GAP = 8;
const PASSES = 12;
const TITLES = { even: "Even", unreachable: "Unreachable", odd: "Odd" };

interface Band {
  title: string;
  names: string[];
}

type Heights = Map<string, number>;

/** Each name's height and each band's extent. The rows spread out to fill `height`. */
function lay(bands: Band[], height = 0) {
  const shown = bands.filter(({ names }) => names.length > 0);
  const rows = shown.reduce((sum, { names }) => sum + names.length, 0);
  const row = Math.max(ROW, (height + GAP - shown.length * (HEADING + 2 * GAP)) / rows);
  const at: Heights = new Map();
  let y = 0;
  const boxes = shown.map(({ title, names }) => {
    const box = { title, names, top: y, height: HEADING + names.length * row + GAP };
    names.forEach((name, index) => at.set(name, box.top + HEADING + (index + 0.5) * row));
    y += box.height + GAP;
    return box;
  });
  return { at, boxes, height: y - GAP };
}

export function options(agent: TheoryAgent): string[] {
  return agent.admitted ?? agent.f_jobs;
}

function meanHeight(names: string[] = [], at: Heights): number {
  const heights = names.flatMap((name) => at.get(name) ?? []);
  return heights.reduce((sum, y) => sum + y, 0) / (heights.length || 1);
}

/** Sorting each column by its neighbours' mean height, a few times over, untangles most of the lines. */
function sortByNeighbours(bands: Band[], neighbours: Map<string, string[]>, at: Heights) {
  const mean = (name: string) => meanHeight(neighbours.get(name), at);
  for (const { names } of bands) names.sort((a, b) => mean(a) - mean(b));
}

/** Move each name within its band as near as there is room to the height that it wants. */
function settle({ at, boxes }: ReturnType<typeof lay>, wanted: (name: string) => number) {
  for (const { names, top, height } of boxes) {
    // With the rows' spacing taken out, the heights only have to stay in order.
    const slack = height - HEADING - GAP - names.length * ROW;
    const first = top + HEADING + ROW / 2;
    const wishes = names.map((name, index) => wanted(name) - first - index * ROW);
    names.forEach((name, index) => {
      const offset = (Math.max(...wishes.slice(0, index + 1)) + Math.min(...wishes.slice(index))) / 2;
      at.set(name, first + index * ROW + Math.max(0, Math.min(slack, offset)));
    });
  }
}

export function arrange({ agents, jobs }: TheoryPicture) {
  const band = <T extends TheoryAgent | TheoryJob>(
    title: string,
    all: T[],
    belongs: (item: T) => boolean,
  ): Band => ({
    title,
    names: all.filter(belongs).map(({ name }) => name),
  });
  const atLevel = (level: number) => band(`Level ${level}`, jobs, (job) => job.level === level);
  const inClass = (kind: keyof typeof TITLES) =>
    band(TITLES[kind], jobs, (job) => job.level === null && job.dm_class === kind);
  const levels = [...new Set(jobs.flatMap(({ level }) => level ?? []))].sort((a, b) => a - b);
  const ofParity = (parity: number) => levels.filter((level) => level % 2 === parity).map(atLevel);
  const left = [...ofParity(0), inClass("odd"), inClass("unreachable")];
  const right = [...ofParity(1), inClass("even")];
  const middle = Object.entries(TITLES).map(([kind, title]) =>
    band(title, agents, (agent) => agent.dm_class === kind),
  );

  const jobsOf = new Map(agents.map((agent) => [agent.name, options(agent)]));
  const agentsOf = new Map(
    jobs.map(({ name }) => [
      name,
      agents.filter((agent) => options(agent).includes(name)).map((agent) => agent.name),
    ]),
  );
  const height = Math.max(ROW, ...[left, middle, right].map((bands) => lay(bands).height));
  for (let pass = 0; pass < PASSES; pass++) {
    sortByNeighbours(middle, jobsOf, new Map([...lay(left, height).at, ...lay(right, height).at]));
    sortByNeighbours([...left, ...right], agentsOf, lay(middle, height).at);
  }
  const columns = [left, middle, right].map((bands) => lay(bands, height));
  for (const side of [columns[0], columns[2]])
    settle(side, (job) => meanHeight(agentsOf.get(job), columns[1].at));
  return { columns, height };
}
