import { useEffect } from "react";
import { Link, NavLink, useLocation, useParams } from "react-router";
import { NotFound } from "@/app/Fallbacks";
import { Page } from "@/components";
import { Article } from "./Article";
import { CONTENTS, INDEX, PAGES, pageUrl } from "./pages";
import "./manual.css";

export default function ManualPage() {
  const { page: name = INDEX } = useParams();
  const anchor = useLocation().hash.slice(1);

  // The browser looks for the anchor before this page has loaded, and so neither scrolls to it nor marks it.
  useEffect(() => {
    const heading = document.getElementById(anchor);
    heading?.scrollIntoView();
    heading?.classList.add("manual-target");
    return () => heading?.classList.remove("manual-target");
  }, [name, anchor]);

  const page = PAGES.get(name);
  if (!page) return <NotFound />;
  return (
    <div className="manual">
      <Contents current={name} />
      <Page
        title={page.title}
        crumbs={name === INDEX ? undefined : [{ to: pageUrl(INDEX), label: "Manual" }]}
      >
        <Article name={name} markdown={page.body} />
      </Page>
    </div>
  );
}

function Contents({ current }: { current: string }) {
  const sections = PAGES.get(current)?.headings.filter(({ depth }) => depth === 2) ?? [];
  return (
    <nav className="manual-contents no-print" aria-label="Manual">
      {CONTENTS.map(({ title, pages }) => (
        <div key={title}>
          <div className="eyebrow">{title}</div>
          {pages.map(({ name, label }) => (
            <div key={name}>
              <NavLink to={pageUrl(name)}>{label}</NavLink>
              {name === current &&
                sections.map(({ id, text }) => (
                  <Link key={id} className="manual-section" to={`#${id}`}>
                    {text}
                  </Link>
                ))}
            </div>
          ))}
        </div>
      ))}
    </nav>
  );
}
