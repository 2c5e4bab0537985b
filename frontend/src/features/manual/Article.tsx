import { useMemo } from "react";
import Markdown, { type Components } from "react-markdown";
import { Link } from "react-router";
import rehypeSlug from "rehype-slug";
import remarkGfm from "remark-gfm";
import { destination } from "./pages";

function componentsFor(page: string): Components {
  return {
    a({ href = "", children }) {
      const to = destination(href, page);
      if (!to) return children;
      if (to.kind === "page") return <Link to={to.url}>{children}</Link>;
      return (
        <a href={to.url} download={to.kind === "file" ? href.split("/").at(-1) : undefined}>
          {children}
        </a>
      );
    },
    img: ({ src = "", alt }) => <img src={destination(src, page)?.url} alt={alt} />,
    table: ({ children }) => (
      <div className="table-scroll" tabIndex={0}>
        <table className="table">{children}</table>
      </div>
    ),
  };
}

/** Markdown as React elements. No HTML is injected, and headings get the anchors that GitHub gives them. */
export function Article({ name, markdown }: { name: string; markdown: string }) {
  const components = useMemo(() => componentsFor(name), [name]);
  return (
    <article className="manual-article">
      <Markdown skipHtml remarkPlugins={[remarkGfm]} rehypePlugins={[rehypeSlug]} components={components}>
        {markdown}
      </Markdown>
    </article>
  );
}
