import markdown from "../../../docs/glossary.md?raw";

/** Each term of docs/glossary.md, in lower case, with the first paragraph under its heading. */
export const GLOSSARY = new Map(
  Array.from(markdown.matchAll(/^### (.+)\s+((?:.+\r?\n)+)/gm), ([, term, definition]) => [
    term.toLowerCase(),
    definition.trim().replace(/\s+/g, " "),
  ]),
);

export function glossaryUrl(term: string): string {
  return `/manual/glossary#${term.replaceAll(" ", "-")}`;
}
