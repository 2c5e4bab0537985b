import { scaleLinear } from "d3-scale";
import type { ResultReport } from "@/api";
import { formatNumber, ordinal, plural, rankColour } from "@/lib";
import { percent } from "../wording";
import { columnWidth, Label } from "./drawing";

const ROW = 27;
const BAR = 17;

interface Props {
  report: ResultReport;
  people: number;
  unmatched: number;
  width: number;
}

/** How many people got their first choice, their second, and so on. */
export function RankChart({ report, people, unmatched, width }: Props) {
  const bars = report.rank_counts.map((count, index) => ({
    label: ordinal(index + 1),
    rank: index + 1,
    count,
  }));
  if (report.lower_ranks) bars.push({ label: "Lower", rank: bars.length + 1, count: report.lower_ranks });
  bars.push({ label: "No place", rank: 0, count: unmatched });

  const counts = bars.map(({ count }) => count);
  const left = columnWidth(["No place"], 80) + 10;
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
      {bars.map(({ label, rank, count }, row) => (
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
              fill={rank ? rankColour(rank) : "var(--bad-soft)"}
              stroke={rank ? "none" : "var(--bad)"}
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
