import { scaleBand, scaleLinear } from "d3-scale";
import { formatNumber } from "@/lib";

export interface Bar {
  label: string;
  value: number;
  fill: string;
}

const ROW = 26;

/** A few labelled counts as horizontal bars. */
export function Bars({ title, bars, width }: { title: string; bars: Bar[]; width: number }) {
  const height = bars.length * ROW;
  const margin = 14 + 7.2 * Math.max(...bars.map((bar) => bar.label.length));
  const x = scaleLinear([0, Math.max(1, ...bars.map((bar) => bar.value))], [0, width - margin - 60]);
  const y = scaleBand(
    bars.map((bar) => bar.label),
    [0, height],
  ).padding(0.3);
  const description = `${title}: ${bars.map((bar) => `${bar.label}, ${formatNumber(bar.value)}`).join("; ")}`;
  return (
    <svg
      role="img"
      aria-label={description}
      width={width}
      height={height}
      viewBox={`0 0 ${width} ${height}`}
      fontSize={13}
    >
      {bars.map(({ label, value, fill }) => {
        const length = value && Math.max(2, x(value));
        return (
          <g key={label} transform={`translate(${margin} ${y(label)})`} dominantBaseline="central">
            <text x={-10} y={y.bandwidth() / 2} textAnchor="end" fill="var(--muted)">
              {label}
            </text>
            <rect width={length} height={y.bandwidth()} rx={3} fill={fill} />
            <text x={length + 8} y={y.bandwidth() / 2} fill="var(--ink)" fontWeight={600}>
              {formatNumber(value)}
            </text>
          </g>
        );
      })}
    </svg>
  );
}
