import { Fragment, useEffect, useRef, type ReactNode } from "react";
import { Link, NavLink, useLocation } from "react-router";
import { useTitle } from "@/lib";

interface PageProps {
  title: string;
  subtitle?: ReactNode;
  crumbs?: { to: string; label: string }[];
  actions?: ReactNode;
  narrow?: boolean;
  children?: ReactNode;
}

/** A whole page: its h1, the window's title, and its children in a column. */
export function Page({ title, subtitle, crumbs, actions, narrow, children }: PageProps) {
  useTitle(title);
  return (
    <div className={narrow ? "page narrow" : "page"}>
      <header className="page-header">
        <div className="page-heading">
          {crumbs && (
            <nav className="crumbs" aria-label="Breadcrumb">
              {crumbs.map(({ to, label }) => (
                <Fragment key={to}>
                  <Link to={to}>{label}</Link>
                  <span aria-hidden>/</span>
                </Fragment>
              ))}
            </nav>
          )}
          <h1>{title}</h1>
          {subtitle && <div className="page-subtitle">{subtitle}</div>}
        </div>
        {actions && <div className="row no-print">{actions}</div>}
      </header>
      {children}
    </div>
  );
}

interface CardProps {
  title?: ReactNode;
  description?: ReactNode;
  actions?: ReactNode;
  className?: string;
  id?: string;
  children?: ReactNode;
}

/** A section of a page: an h2, and its children in a column. */
export function Card({ title, description, actions, className = "", id, children }: CardProps) {
  return (
    <section className={`card ${className}`} id={id}>
      {(title || actions) && (
        <div className="card-header">
          <div className="card-heading">
            {title && <h2>{title}</h2>}
            {description && <div className="muted">{description}</div>}
          </div>
          {actions && <div className="row no-print">{actions}</div>}
        </div>
      )}
      {children}
    </section>
  );
}

/** Tabs are links, so that every view has a URL. For a switch inside one view, see Segmented. */
export function Tabs({
  label,
  tabs,
}: {
  label: string;
  tabs: { to: string; label: ReactNode; end?: boolean }[];
}) {
  const strip = useRef<HTMLElement>(null);
  const { pathname } = useLocation();
  useEffect(() => {
    const current = strip.current?.querySelector<HTMLElement>("[aria-current]");
    if (current) strip.current?.scrollTo({ left: current.offsetLeft - strip.current.offsetLeft - 64 });
  }, [pathname]);
  return (
    <nav className="tabs" aria-label={label} ref={strip}>
      {tabs.map((tab) => (
        <NavLink
          key={tab.to}
          to={pathname === `${tab.to}/` ? pathname : tab.to}
          end={tab.end}
          preventScrollReset
        >
          {tab.label}
        </NavLink>
      ))}
    </nav>
  );
}
