import { expect, test } from "vitest";
import type { Chain, ChainMove } from "@/api";
import { pack, tile } from "./layout";

/** Each of `length` people takes the place of the next, and the last takes the first's. */
function cycle(length: number): Chain {
  const moves = Array.from({ length }, (_, index): ChainMove => ({
    agent: `person ${index}`,
    leaves: `place ${index}`,
    takes: `place ${(index + 1) % length}`,
    displaces: `person ${(index + 1) % length}`,
    leaves_rank: 2,
    takes_rank: 1,
    through_group: null,
    vote: "against",
    label: [1, 0],
    leaves_empty: false,
    emptied_vote: 0,
    weight: 1,
    instead: null,
  }));
  return { kind: "cycle", length, skipped: 0, votes_for: 0, votes_against: length, lead: length, moves };
}

test("a short cycle closes on its first place", () => {
  const { stops, links } = tile(cycle(2));
  expect(stops.map(({ name }) => name)).toEqual(["place 0", "person 0", "place 1", "person 1"]);
  expect(links.at(-1)?.to).toBe(stops[0]);
});

test("a long cycle repeats its first place at the foot, without a second vote", () => {
  const { stops, height } = tile(cycle(5));
  expect(stops.at(-1)).toMatchObject({ name: "place 0", echo: true, vote: "abstain" });
  expect(stops.every((stop, index) => stop.y < (stops[index + 1]?.y ?? height))).toBe(true);
});

test("a chain that goes on through having no place joins the two people, and no place to the second", () => {
  const chain = cycle(3);
  Object.assign(chain.moves[1], { takes: null, displaces: null });
  Object.assign(chain.moves[2], { leaves: null, weight: 2 });
  const { stops, links } = tile(chain);
  const newcomer = stops.find(({ name }) => name === "person 2");
  expect(newcomer?.note).toContain("2 votes");
  expect(links.filter(({ to }) => to === newcomer).map(({ from }) => from.name)).toEqual(["person 1"]);
});

test.each([320, 700, 1200])("tiles stay inside a width of %i and never overlap", (width) => {
  const { placed, tileWidth, height } = pack([5, 2, 3, 8, 2].map(cycle).map(tile), width, 10);
  expect(placed).toHaveLength(5);
  placed.forEach((one, index) => {
    expect(one.x + tileWidth).toBeLessThanOrEqual(width);
    expect(one.y + one.tile.height).toBeLessThan(height);
    for (const later of placed.slice(index + 1)) {
      expect(Math.abs(one.x - later.x) > tileWidth || later.y > one.y + one.tile.height).toBe(true);
    }
  });
});
