import type { UseQueryResult } from "@tanstack/react-query";
import { CircleAlert, Inbox, LoaderCircle, SearchX, type LucideIcon } from "lucide-react";
import type { ReactNode } from "react";
import { accountUrl, ApiError, type Problem } from "@/api";
import { Button } from "./Button";
import { Notice } from "./Notice";

export function Loading({ label = "Loading…" }: { label?: string }) {
  return (
    <div className="state loading" role="status">
      <LoaderCircle className="spin" aria-hidden />
      <span>{label}</span>
    </div>
  );
}

interface EmptyProps {
  title: string;
  icon?: LucideIcon;
  action?: ReactNode;
  children?: ReactNode;
}

export function Empty({ title, icon: Icon = Inbox, action, children }: EmptyProps) {
  return (
    <div className="state">
      <Icon aria-hidden />
      <p className="state-title">{title}</p>
      {children && <div>{children}</div>}
      {action && <div className="row">{action}</div>}
    </div>
  );
}

/** In place of a view that could not be loaded. */
export function ErrorState({ error, retry }: { error: Error; retry?: () => unknown }) {
  const status = error instanceof ApiError ? error.status : null;
  if (status === 404) {
    return (
      <Empty icon={SearchX} title="Not found">
        It may have been deleted, or you may not have access to it.
      </Empty>
    );
  }
  const action =
    status === 401 ? (
      <a className="button" href={accountUrl("login")}>
        Sign in
      </a>
    ) : (
      retry && <Button onClick={() => retry()}>Try again</Button>
    );
  return (
    <div role="alert">
      <Empty icon={CircleAlert} title="This could not be shown" action={action}>
        {error.message}
      </Empty>
    </div>
  );
}

function placeOf({ place, line }: Problem): string {
  return [place, line && !place?.includes(`line ${line}`) ? `line ${line}` : ""].filter(Boolean).join(", ");
}

/** Beside a form whose request was refused: the reason, and each problem with its place. */
export function ErrorNotice({ error }: { error: Error | null | undefined }) {
  if (!error) return null;
  const all = error instanceof ApiError ? error.problems : [];
  const problems = all.filter((problem) => !error.message.includes(problem.message));
  return (
    <Notice tone="bad" title={error.message}>
      {problems.length > 0 && (
        <ul>
          {problems.map((problem, index) => (
            <li key={index}>
              {placeOf(problem) && <strong>{placeOf(problem)}: </strong>}
              {problem.message}
            </li>
          ))}
        </ul>
      )}
    </Notice>
  );
}

/** A query's loading and error states; the child function gets its data. */
export function Loaded<T>({
  query,
  label,
  children,
}: {
  query: UseQueryResult<T, Error>;
  label?: string;
  children: (data: T) => ReactNode;
}) {
  const gone = query.error instanceof ApiError && query.error.status === 404;
  if (query.data !== undefined && !gone) return children(query.data);
  if (query.error) return <ErrorState error={query.error} retry={query.refetch} />;
  return <Loading label={label} />;
}
