import { expect, test } from "vitest";
import type { TheoryAgent, TheoryJob } from "@/api";
import { arrange } from "./columns";

function picture(admitted: Record<string, string[]>, levels: Record<string, number>) {
  const agents = Object.entries(admitted).map(
    ([name, jobs]) => ({ name, admitted: jobs, dm_class: "even" }) as TheoryAgent,
  );
  const jobs = Object.entries(levels).map(([name, level]) => ({ name, level }) as TheoryJob);
  return arrange({ count: agents.length, agents, jobs });
}

test("odd levels face even ones, with the people between", () => {
  const { columns } = picture({ Ada: ["X", "Y"] }, { W: 5, X: 0, Y: 1, Z: 2 });
  expect(columns.map(({ at }) => [...at.keys()])).toEqual([["X", "Z"], ["Ada"], ["Y", "W"]]);
});

test("lines that need not cross do not", () => {
  const { columns } = picture({ Ada: ["Z"], Ben: ["X"], Cy: ["Y"] }, { X: 0, Y: 0, Z: 0 });
  const heights = (column: number, names: string[]) => names.map((name) => columns[column].at.get(name));
  expect(heights(0, ["Z", "X", "Y"])).toEqual(heights(1, ["Ada", "Ben", "Cy"]));
});

test("places that one person wants keep a row each, inside the picture", () => {
  const { columns, height } = picture(
    { Ada: ["X", "Y", "Z"], Ben: [], Cy: [], Di: [], Ed: [] },
    { X: 0, Y: 0, Z: 0 },
  );
  const [top, middle, bottom] = [...columns[0].at.values()].toSorted((a, b) => a - b);
  expect(Math.min(top, middle - top, bottom - middle)).toBeGreaterThanOrEqual(22);
  expect(bottom).toBeLessThan(height);
});
