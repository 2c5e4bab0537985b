import { expect, test } from "vitest";
import { ordinal, plural, truncate } from "./format";

test("ordinals know the teens", () => {
  expect([1, 2, 3, 11, 12, 13, 21, 112].map(ordinal).join(" ")).toBe("1st 2nd 3rd 11th 12th 13th 21st 112th");
});

test("plurals know people", () => {
  expect([plural(1, "person"), plural(1200, "person"), plural(0, "place")]).toEqual([
    "1 person",
    "1,200 people",
    "0 places",
  ]);
});

test("a shortened name never ends in half a character", () => {
  expect(truncate("𠮷𠮷𠮷𠮷", 3)).toBe("𠮷𠮷…");
  expect(truncate("𠮷𠮷𠮷", 3)).toBe("𠮷𠮷𠮷");
});
