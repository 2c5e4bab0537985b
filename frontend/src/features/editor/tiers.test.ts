import { expect, test } from "vitest";
import type { Ranking } from "@/api";
import { placeBefore, sameRanking, step, tieWith, toggleTie, toRanking, toTiers } from "./tiers";

const tiers = toTiers(["A", ["B", "C"], "D"]);

test.each<[string, -1 | 1, Ranking]>([
  ["A", -1, ["A", ["B", "C"], "D"]],
  ["A", 1, [["B", "C"], "A", "D"]],
  ["C", -1, ["A", "C", "B", "D"]],
  ["B", 1, ["A", "C", "B", "D"]],
  ["D", -1, ["A", "D", ["B", "C"]]],
  ["D", 1, ["A", ["B", "C"], "D"]],
])("%s steps by %i", (name, direction, expected) => {
  expect(toRanking(step(tiers, name, direction))).toEqual(expected);
});

test.each<[string, Ranking]>([
  ["A", [["B", "C", "A"], "D"]],
  ["B", ["A", "B", "C", "D"]],
  ["C", ["A", "B", "C", "D"]],
  ["D", ["A", ["B", "C", "D"]]],
])("toggling the tie of %s", (name, expected) => {
  expect(toRanking(toggleTie(tiers, name))).toEqual(expected);
});

test("the only entry has nothing to tie with", () => {
  expect(toggleTie([["A"]], "A")).toEqual([["A"]]);
});

test("a drop anywhere keeps every name exactly once", () => {
  for (const name of "ABCD") {
    for (const index of tiers.keys()) {
      for (const move of [placeBefore, tieWith]) {
        expect(move(tiers, name, index).flat().toSorted()).toEqual([..."ABCD"]);
      }
    }
  }
});

test("the order inside a tie means nothing, and the order of ranks does", () => {
  expect(sameRanking([["B", "A"], ["C"]], [["A", "B"], "C"])).toBe(true);
  expect(sameRanking(["A", "B"], [["A", "B"]])).toBe(false);
  expect(sameRanking(["A", "B"], ["B", "A"])).toBe(false);
});
