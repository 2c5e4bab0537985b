import { scaleLinear } from "d3-scale";
import type { Result } from "@/api";
import { formatNumber, ordinal, plural, rankColour } from "@/lib";
import { percent } from "../wording";
import { columnWidth, Label } from "./drawing";

const ROW = 27;
const BAR = 17;

interface Props {
  result: Result;
  version: number;
  width: number;
}

/** How many people got their first choice, their second, and so on. */
export function RankChart({ result, version, width }: Props) {
  const { people, placed, assigned_count, leftover_count } = result;
  const { rank_counts, lower_ranks } = result.reports[version];
  const ranked = (rank: number) => ({ fill: rankColour(rank), stroke: "none" });
  const bars = [
    ...rank_counts.map((count, index) => ({ label: ordinal(index + 1), count, ...ranked(index + 1) })),
    ...[
      { label: "Lower", count: lower_ranks, ...ranked(rank_counts.length + 1) },
      { label: "Assigned", count: assigned_count, fill: "var(--sunken)", stroke: "var(--line-strong)" },
      { label: "Leftover", count: leftover_count, fill: "var(--warn-soft)", stroke: "var(--warn)" },
    ].filter(({ count }) => count > 0),
    {
      label: "No place",
      count: people - placed - leftover_count,
      fill: "var(--bad-soft)",
      stroke: "var(--bad)",
    },
  ];

  const counts = bars.map(({ count }) => count);
  const left =
    columnWidth(
      bars.map(({ label }) => label),
      80,
    ) + 10;
  const numberRoom = columnWidth(counts.map(formatNumber), 90) + 8;
  const length = scaleLinear([0, Math.max(1, ...counts)], [0, width - left - numberRoom - 44]);
  const height = bars.length * ROW;
  return (
    <svg
      role="img"
      aria-label={bars.map(({ label, count }) => `${label}: ${plural(count, "person")}`).join("; ")}
      viewBox={`0 0 ${width} ${height}`}
      width={width}
      height={height}
    >
      {bars.map(({ label, count, fill, stroke }, row) => (
        <g key={label} transform={`translate(${left} ${(row + 0.5) * ROW})`}>
          <Label x={-10} textAnchor="end">
            {label}
          </Label>
          {count > 0 && (
            <rect
              y={-BAR / 2}
              width={Math.max(length(count), 2)}
              height={BAR}
              rx={3}
              fill={fill}
              stroke={stroke}
            />
          )}
          <Label x={length(count) + 7} fontWeight={count ? 600 : 400} muted={!count}>
            {formatNumber(count)}
          </Label>
          <Label x={width - left - 1} textAnchor="end" fontSize={11} muted>
            {percent(count, people)}
          </Label>
        </g>
      ))}
      <line x1={left} x2={left} y2={height} stroke="var(--line-strong)" />
    </svg>
  );
}
