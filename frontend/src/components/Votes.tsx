import type { ReactNode } from "react";
import { formatNumber } from "@/lib";

export type Side = "for" | "against" | "abstain";

/** The sign that goes with each side's colour, in pictures too. */
export const VOTE_SIGNS: Record<Side, string> = { for: "▲", against: "▼", abstain: "○" };

export function VoteMark({ side, children }: { side: Side; children?: ReactNode }) {
  return (
    <span className={`vote ${side}`}>
      <span aria-hidden>{VOTE_SIGNS[side]}</span>
      <span>{children ?? (side === "abstain" ? "abstains" : side)}</span>
    </span>
  );
}

interface TallyProps {
  votesFor: number;
  votesAgainst: number;
  abstaining?: number;
  /** Who is voting: "People", "Seats". */
  label?: ReactNode;
  forLabel?: string;
  againstLabel?: string;
}

/** A vote as one bar: for (solid), abstaining (pale) and against (striped). */
export function TallyBar({
  votesFor,
  votesAgainst,
  abstaining,
  label,
  forLabel = "for",
  againstLabel = "against",
}: TallyProps) {
  const parts: [Side, number, string][] = [
    ["for", votesFor, forLabel],
    ["against", votesAgainst, againstLabel],
  ];
  if (abstaining !== undefined) parts.splice(1, 0, ["abstain", abstaining, "abstaining"]);
  return (
    <div className="tally">
      {label && <div className="muted small">{label}</div>}
      <div className="tally-bar" aria-hidden>
        {parts.map(
          ([side, count]) => count > 0 && <span key={side} className={side} style={{ flexGrow: count }} />,
        )}
      </div>
      <div className="tally-legend">
        {parts.map(([side, count, words]) => (
          <VoteMark key={side} side={side}>{`${formatNumber(count)} ${words}`}</VoteMark>
        ))}
      </div>
    </div>
  );
}
