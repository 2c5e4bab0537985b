import { BookOpen } from "lucide-react";

/** A link to a page of docs/, such as "rules#minimums". It opens a new tab, so that a half-filled form stays. */
export function ManualLink({ to, children }: { to: string; children: string }) {
  return (
    <a className="manual-link small no-print" href={`/manual/${to}`} target="_blank">
      <BookOpen aria-hidden />
      {children}
    </a>
  );
}
