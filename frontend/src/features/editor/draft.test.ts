import { expect, test } from "vitest";
import { EMPTY, withEdit, withoutEdit, type Edit } from "./draft";

const draftOf = (...edits: Edit[]) => edits.reduce(withEdit, EMPTY);

test("a later edit of the same thing replaces the earlier one", () => {
  const { edits } = draftOf(
    { op: "set_capacity", job: "Kiln", capacity: 2 },
    { op: "set_minimum", job: "Kiln", minimum: 1 },
    { op: "set_capacity", job: "Kiln", capacity: 3 },
  );
  expect(edits).toEqual([
    { op: "set_minimum", job: "Kiln", minimum: 1 },
    { op: "set_capacity", job: "Kiln", capacity: 3 },
  ]);
});

test("additions come first and removals last, whenever they were made", () => {
  const { edits } = draftOf(
    { op: "remove_job", job: "Robot" },
    { op: "set_list", agent: "Ada", list: ["Robot"] },
    { op: "add_agent", agent: "Dee" },
  );
  expect(edits.map(({ op }) => op)).toEqual(["add_agent", "set_list", "remove_job"]);
});

test("taking back a new place leaves no mention of it, but spares a person of the same name", () => {
  const addition: Edit = { op: "add_job", job: "Kim" };
  const { edits } = draftOf(
    addition,
    { op: "set_capacity", job: "Kim", capacity: 3 },
    { op: "set_assigned", agent: "Ben", job: "Kim" },
    { op: "set_list", agent: "Kim", list: [["Kim", "Robot"], "Kiln"] },
    { op: "set_ranking", job: "Robot", list: ["Kim"] },
  );
  expect(
    withoutEdit({ edits, rules: { pins: [["Ada", "Kim"]], bans: [["Kim", "Kiln"]] } }, addition),
  ).toEqual({
    edits: [
      { op: "set_list", agent: "Kim", list: ["Robot", "Kiln"] },
      { op: "set_ranking", job: "Robot", list: ["Kim"] },
    ],
    rules: { pins: [], bans: [["Kim", "Kiln"]] },
  });
});
