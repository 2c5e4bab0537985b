import { Fragment, useState } from "react";
import type { Ranking } from "@/api";
import { formatDate, formatNumber, formatRelative, ordinal } from "@/lib";

/** A user's name for something, isolated so that right-to-left text cannot reorder the sentence around it. */
export function Name({ children }: { children: string }) {
  return <bdi className="name">{children}</bdi>;
}

export function Time({ value }: { value: string }) {
  return (
    <time className="nowrap" dateTime={value} title={formatDate(value)}>
      {formatRelative(value)}
    </time>
  );
}

interface ListProps {
  list: Ranking;
  /** Names to mark, such as the place that this person got. */
  highlight?: string | string[] | null;
  /** How many names show before "more". */
  limit?: number;
  empty?: string;
}

/** A ranked list as numbered chips; tied names share a chip. */
export function PreferenceList({ list, highlight, limit = 8, empty = "No choices" }: ListProps) {
  const [extra, setExtra] = useState(0);
  if (list.length === 0) return <span className="muted">{empty}</span>;
  const marked = new Set([highlight].flat());
  const tiers: string[][] = [];
  let room = limit + extra;
  for (const entry of list) {
    if (room <= 0) break;
    tiers.push([entry].flat().slice(0, room));
    room -= tiers[tiers.length - 1].length;
  }
  const hidden = list.flat().length - tiers.flat().length;
  return (
    <ol className="preferences">
      {tiers.map((tier, index) => (
        <li className="preference" key={index}>
          <span className="preference-rank" data-suffix={ordinal(index + 1).slice(-2)} aria-hidden>
            {index + 1}
          </span>
          <span>
            {tier.map((name, position) => (
              <Fragment key={name}>
                {position > 0 && <span className="preference-tie"> = </span>}
                {marked.has(name) ? (
                  <mark>
                    <Name>{name}</Name>
                  </mark>
                ) : (
                  <Name>{name}</Name>
                )}
              </Fragment>
            ))}
          </span>
        </li>
      ))}
      {hidden > 0 && (
        <li>
          <button type="button" className="link-button" onClick={() => setExtra(extra + 200)}>
            {formatNumber(hidden)} more
          </button>
        </li>
      )}
    </ol>
  );
}
