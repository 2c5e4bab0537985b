/** The pages of docs/, bundled at build time, and where their links lead inside the application. */
import GithubSlugger from "github-slugger";

const MARKDOWN = import.meta.glob<string>(["../../../../docs/*.md", "!**/code-map.md"], {
  query: "?raw",
  import: "default",
  eager: true,
});
const FILES = import.meta.glob<string>(["../../../../docs/images/*", "../../../../examples/*.*"], {
  query: "?url",
  import: "default",
  eager: true,
});

export const INDEX = "README";

export interface ManualPage {
  title: string;
  /** The Markdown under the title. */
  body: string;
  headings: { depth: number; text: string; id: string }[];
}

function parsePage(markdown: string): ManualPage {
  const [, title = "", body = markdown] = /^# (.+)([^]*)/.exec(markdown) ?? [];
  const slugger = new GithubSlugger();
  const prose = body.replace(/^```[^]*?^```/gm, "");
  const headings = Array.from(prose.matchAll(/^(#+) (.+)/gm), ([, marks, heading]) => {
    const text = heading.replaceAll("`", "");
    return { depth: marks.length, text, id: slugger.slug(text) };
  });
  return { title, body, headings };
}

/** By file name, without ".md". */
export const PAGES = new Map(
  Object.entries(MARKDOWN).map(([path, markdown]) => [path.replace(/.*\/|\.md$/g, ""), parsePage(markdown)]),
);

/** The sections of the index page, each with the pages that it lists. */
export const CONTENTS = (PAGES.get(INDEX)?.body.split(/^## /m).slice(1) ?? []).map((section) => ({
  title: section.split("\n", 1)[0],
  pages: Array.from(section.matchAll(/^- \[(.+?)\]\(([\w-]+)\.md\)/gm), ([, label, name]) => ({
    label,
    name,
  })),
}));

export function pageUrl(name: string): string {
  return name === INDEX ? "/manual" : `/manual/${name}`;
}

export type Destination = { kind: "page" | "file" | "web"; url: string };

/** Where a link on the page `from` leads. Null for a file that only the repository has. */
export function destination(href: string, from: string): Destination | null {
  if (/^https?:/.test(href)) return { kind: "web", url: href };
  const { pathname, hash } = new URL(href, `file:///docs/${from}.md`);
  const name = /^\/docs\/(.+)\.md$/.exec(pathname)?.[1];
  if (name && PAGES.has(name)) return { kind: "page", url: pageUrl(name) + hash };
  const url = FILES[`../../../..${pathname}`];
  return url ? { kind: "file", url } : null;
}
