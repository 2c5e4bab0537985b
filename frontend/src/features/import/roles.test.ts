import { expect, test } from "vitest";
import type { TableView } from "@/api";
import { mainOptions, sideOptions, withoutFiles, withRole } from "./roles";

const table = { place: "form.csv", roles: ["person", "choice", "priority", ""] } as TableView;

test("only names and choices take several columns", () => {
  expect(withRole(["seats", "person", ""], 2, "seats")).toEqual(["", "person", "seats"]);
  expect(withRole(["seats", "person", ""], 2, "person")).toEqual(["seats", "person", "person"]);
});

test("a priority that is made an extra column is ignored", () => {
  const options = mainOptions(table, "choices", ["person", "choice", "", ""], {});
  expect([options.priority_column, options.ignore_columns]).toEqual([undefined, ["#3"]]);
});

test("a side table's roles replace its own and leave the others", () => {
  const other = { table: "book.xlsx, sheet “Seats”", role: "seats" as const, columns: "#2" };
  const stored = { side_columns: [other, { ...other, table: "form.csv" }] };
  expect(sideOptions(table, stored, ["place", "", ""]).side_columns).toEqual([
    other,
    { table: "form.csv", role: "ignore", columns: "#2,#3" },
    { table: "form.csv", role: "place", columns: "#1" },
  ]);
  expect(withoutFiles(stored, ["book.xlsx"]).side_columns).toEqual([stored.side_columns[1]]);
});
