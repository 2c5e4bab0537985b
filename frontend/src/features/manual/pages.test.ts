import { expect, test } from "vitest";
import { GLOSSARY, glossaryUrl } from "@/lib/glossary";
import { CONTENTS, destination, INDEX, PAGES, pageUrl } from "./pages";

const SOURCES = Object.values(
  import.meta.glob<string>("/src/**/*.tsx", { query: "?raw", import: "default", eager: true }),
).join("\n");
const FOR_DEVELOPERS = /^(code-map\.md|\.\.\/)/;
const ADDRESSES = new Set(
  [...PAGES].flatMap(([name, { headings }]) => [
    pageUrl(name),
    ...headings.map(({ id }) => `${pageUrl(name)}#${id}`),
  ]),
);

function captured(text: string, pattern: RegExp): string[] {
  return Array.from(text.matchAll(pattern), (match) => match[1]);
}

test("the index lists every page once", () => {
  const listed = CONTENTS.flatMap(({ pages }) => pages.map(({ name }) => name));
  expect([INDEX, ...listed].toSorted()).toEqual([...PAGES.keys()].toSorted());
});

test.each([...PAGES])("the links of %s lead to a page, heading or file", (name, { body }) => {
  const broken = captured(body.replace(/```[^]*?```|`[^`]*`/g, ""), /\]\((.+?)\)/g).filter((href) => {
    const to = destination(href, name);
    return to ? to.kind === "page" && !ADDRESSES.has(to.url) : !FOR_DEVELOPERS.test(href);
  });
  expect(broken).toEqual([]);
});

test("a link leads to a page, a bundled file, or nowhere", () => {
  expect(destination("#minimums", "rules")).toEqual({ kind: "page", url: "/manual/rules#minimums" });
  expect(destination("../examples/responses.csv", "tutorial")?.kind).toBe("file");
  expect(destination("../frontend/README.md", "tutorial")).toBeNull();
});

test("every term that a page uses is in the glossary, and every manual link has its target", () => {
  const terms = captured(SOURCES, /<Term\s+name="(.+?)"/g);
  expect(terms).toContain("margin");
  expect(terms.filter((term) => !GLOSSARY.has(term))).toEqual([]);
  const links = captured(SOURCES, /<ManualLink\s+to="(.+?)"/g).map((to) => `/manual/${to}`);
  expect([...links, ...[...GLOSSARY.keys()].map(glossaryUrl)].filter((url) => !ADDRESSES.has(url))).toEqual(
    [],
  );
});

test("definitions are whole sentences of plain text", () => {
  expect([...GLOSSARY.values()].filter((text) => !/^[A-Z][^*`[\]]+\.$/.test(text))).toEqual([]);
});
