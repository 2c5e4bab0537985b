import { expect, test } from "vitest";
import { searchAndSort } from "./rows";

const rows = [
  { name: "Room 10", group: "b" },
  { name: "room 2", group: "a" },
  { name: "Émile", group: "b" },
  { name: "Zoo (.*)", group: "a" },
];
const texts = { name: (row: (typeof rows)[0]) => row.name, group: (row: (typeof rows)[0]) => row.group };
const names = (search: string, ordering: string) =>
  searchAndSort(rows, texts, search, ordering).map(texts.name);

test("numbers sort by value, and case and accents do not matter", () => {
  expect(names("", "name")).toEqual(["Émile", "room 2", "Room 10", "Zoo (.*)"]);
  expect(names("", "-name")).toEqual(["Zoo (.*)", "Room 10", "room 2", "Émile"]);
});

test("equal rows keep the user's order, and sorting leaves the rows given alone", () => {
  expect(names("", "-group")).toEqual(["Room 10", "Émile", "room 2", "Zoo (.*)"]);
  expect(names("", "")).toEqual(["Room 10", "room 2", "Émile", "Zoo (.*)"]);
});

test("a search is plain text, in any case", () => {
  expect(names(" ROOM ", "")).toEqual(["Room 10", "room 2"]);
  expect(names(".*", "")).toEqual(["Zoo (.*)"]);
});
