import { useState } from "react";
import type { DrawnOverview, ResultName } from "@/api";
import { formatNumber, ordinal, plural, rankColour } from "@/lib";
import { columnWidth, Heading, Label, ribbon } from "./drawing";

const TOP = 28;
const NODE = 10;
const BANDS = [1, 2, 3, 4, 5];

const sum = (numbers: number[]) => numbers.reduce((total, number) => total + number, 0);

/** Stack bars of these sizes down a column, each in a slot tall enough for its label. */
function stack(sizes: number[], least: number, gap: number) {
  let end = TOP;
  const tops = sizes.map((size) => {
    const slot = Math.max(size, least);
    end += slot + gap;
    return end - gap - slot + (slot - size) / 2;
  });
  return { tops, end: end - gap };
}

interface Props {
  overview: DrawnOverview;
  width: number;
  onFocus: (focus: ResultName) => void;
}

/** The allocation in bulk: people, by the choice they got, flow to the places that they fill. */
export function FlowPicture({ overview: { targets, unmatched, by_place }, width, onFocus }: Props) {
  const [pointed, setPointed] = useState<number | null>(null);
  const bands = BANDS.map((rank) => ({
    rank,
    label: rank < 5 ? `${ordinal(rank)} choice` : "5th or lower",
    count: sum(targets.map(({ by_rank }) => by_rank[rank - 1])),
  })).filter(({ count }) => count > 0);
  const sources = unmatched ? [...bands, { rank: 0, label: "No place", count: unmatched }] : bands;
  const filled = targets.map(({ by_rank }) => sum(by_rank));
  const total = sum(filled) + unmatched;
  const scale = Math.max(300, targets.length * 11) / Math.max(total, 1);

  const rightColumn = stack(
    filled.map((count) => count * scale),
    by_place ? 14 : 52,
    targets.length > 20 ? 3 : 10,
  );
  const sizes = sources.map(({ count }) => count * scale);
  const slack = rightColumn.end - stack(sizes, 32, 0).end;
  const leftColumn = stack(sizes, 32, Math.min(70, Math.max(10, slack / Math.max(sources.length - 1, 1))));
  const height = Math.max(leftColumn.end, rightColumn.end);
  const leftTops = leftColumn.tops.map((top) => top + (height - leftColumn.end) / 2);
  const rightTops = rightColumn.tops.map((top) => top + (height - rightColumn.end) / 2);

  const seats = targets.map(({ seats }, row) => `${formatNumber(filled[row])}/${formatNumber(seats)}`);
  const seatRoom = by_place ? columnWidth(seats, 110) + 6 : 0;
  const names = targets.map(({ name }) => name);
  const nameRoom = columnWidth([...names, "Places"], width * (by_place ? 0.42 : 0.52) - seatRoom);
  const left = columnWidth(["People", ...sources.map(({ label }) => label)], 100) + NODE + 10;
  const right = width - nameRoom - seatRoom - NODE - 10;

  return (
    <svg
      role="img"
      aria-label={sources.map(({ label, count }) => `${label}: ${plural(count, "person")}`).join("; ")}
      viewBox={`0 0 ${width} ${height + 6}`}
      width={width}
      height={height + 6}
    >
      <Heading x={left - NODE - 8} textAnchor="end">
        People
      </Heading>
      <Heading x={right + NODE + 8}>Places</Heading>
      {by_place && (
        <Heading x={width - 1} textAnchor="end">
          Filled
        </Heading>
      )}
      {bands.flatMap(({ rank }, band) =>
        targets.map(({ by_rank }, row) => {
          const count = by_rank[rank - 1];
          const above = sum(targets.slice(0, row).map((target) => target.by_rank[rank - 1]));
          const from = leftTops[band] + above * scale;
          const to = rightTops[row] + sum(by_rank.slice(0, rank - 1)) * scale;
          return (
            count > 0 && (
              <path
                key={`${rank} ${row}`}
                d={ribbon(left, from, right, to, Math.max(count * scale, 0.6))}
                fill={rankColour(rank)}
                opacity={pointed === null ? 0.55 : pointed === row ? 0.95 : 0.15}
              >
                <title>{`${bands[band].label}: ${plural(count, "person")}`}</title>
              </path>
            )
          );
        }),
      )}
      {sources.map(({ rank, label, count }, band) => (
        <g key={rank} transform={`translate(${left - NODE} ${leftTops[band] + sizes[band] / 2})`}>
          <rect
            y={-sizes[band] / 2}
            width={NODE}
            height={Math.max(sizes[band], 1)}
            rx={2}
            fill={rank ? rankColour(rank) : "none"}
            stroke={rank ? "none" : "var(--bad)"}
            strokeWidth={1.5}
          />
          <Label x={-8} y={-8} textAnchor="end">
            {label}
          </Label>
          <Label x={-8} y={8} textAnchor="end" fontSize={11} muted>
            {formatNumber(count)}
          </Label>
        </g>
      ))}
      {targets.map(({ name, places }, row) => {
        const size = Math.max(filled[row] * scale, 1);
        return (
          <g
            key={row}
            transform={`translate(${right} ${rightTops[row] + size / 2})`}
            className={by_place ? "result-node" : undefined}
            onPointerEnter={() => setPointed(row)}
            onPointerLeave={() => setPointed(null)}
            onClick={() => by_place && onFocus({ kind: "place", name })}
          >
            <rect y={-8} width={width - right} height={16} fill="none" />
            <rect y={-size / 2} width={NODE} height={size} rx={2} fill="var(--accent)" />
            <Label x={NODE + 8} y={by_place ? 0 : -16} room={nameRoom}>
              {name}
            </Label>
            {by_place ? (
              <Label x={width - right - 1} textAnchor="end" fontSize={11} muted>
                {seats[row]}
              </Label>
            ) : (
              [plural(places, "place"), `${seats[row]} seats filled`].map((line, index) => (
                <Label key={index} x={NODE + 8} y={index * 15} fontSize={11} muted>
                  {line}
                </Label>
              ))
            )}
          </g>
        );
      })}
    </svg>
  );
}
