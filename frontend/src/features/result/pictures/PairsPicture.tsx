import { useState } from "react";
import type { DrawnPairs, ResultName } from "@/api";
import { formatNumber, ordinal, plural, rankColour } from "@/lib";
import { columnWidth, curve, Heading, Label } from "./drawing";

const ROW = 21;
const TOP = 36;
const FEW = 15;
const RANK_ROOM = 38;

interface Props {
  pairs: DrawnPairs;
  width: number;
  focus: ResultName | null;
  onFocus: (focus: ResultName) => void;
}

/** A place sits level with the middle of its holders; the unmatched come last. */
function layOut({ people, places }: DrawnPairs) {
  const personY: number[] = [];
  const step = people.length > FEW ? ROW : Math.min(46, (ROW * (FEW + 1)) / Math.max(people.length, 1));
  let y = TOP + (step - ROW) / 2;
  const placeY = places.map((_, place) => {
    const holders = people.flatMap((person, index) => (person.place === place ? [index] : []));
    holders.forEach((person, seat) => (personY[person] = y + seat * step));
    const middle = y + (Math.max(holders.length - 1, 0) * step) / 2;
    y += Math.max(holders.length, 1) * step + (holders.length > 1 ? 6 : 0);
    return middle;
  });
  people.forEach((person, index) => {
    if (person.place !== null) return;
    personY[index] = y + 6;
    y += step;
  });
  return { personY, placeY, height: y - (step - ROW) / 2 };
}

function seatNote({ seats, filled, group_full }: DrawnPairs["places"][number], allSingle: boolean): string {
  if (seats === 0) return "closed";
  if (filled === 0 && group_full) return "group full";
  return allSingle && filled === 1 ? "" : `${formatNumber(filled)}/${formatNumber(seats)}`;
}

/** People on the left and places on the right: solid lines for what they got, dashed for what they missed. */
export function PairsPicture({ pairs, width, focus, onFocus }: Props) {
  const { people, places } = pairs;
  const [pointed, setPointed] = useState<ResultName | null>(null);
  const { personY, placeY, height } = layOut(pairs);

  const seats = places.map((place) =>
    seatNote(
      place,
      places.every(({ seats }) => seats <= 1),
    ),
  );
  const seatRoom = seats.some(Boolean) ? columnWidth(seats, 90) + 6 : 0;
  const spare = width - RANK_ROOM - seatRoom - 34;
  const leftRoom = columnWidth(["People", ...people.map(({ name }) => name)], spare * 0.37);
  const rightRoom = columnWidth(["Places", ...places.map(({ name }) => name)], spare * 0.76 - leftRoom);
  const span = Math.min(spare - leftRoom - rightRoom, 340);
  const margin = (spare - leftRoom - rightRoom - span) / 2;
  const left = margin + leftRoom + RANK_ROOM + 14;
  const right = left + span;

  const is = (mark: ResultName | null, kind: ResultName["kind"], name: string) =>
    mark?.kind === kind && mark.name === name;
  const lights = (mark: ResultName | null, person: number, place: number) =>
    is(mark, "person", people[person].name) || is(mark, "place", places[place].name);
  const target = (kind: ResultName["kind"], name: string) => ({
    className: "result-node",
    onPointerEnter: () => setPointed({ kind, name }),
    onPointerLeave: () => setPointed(null),
    onClick: () => onFocus({ kind, name }),
  });

  return (
    <svg
      role="img"
      aria-label={`${plural(people.length, "person")} joined to their places. The table below lists the same pairs.`}
      viewBox={`0 0 ${width} ${height}`}
      width={width}
      height={height}
    >
      <Heading x={left - RANK_ROOM - 12} textAnchor="end">
        People
      </Heading>
      <Heading x={left - 12} textAnchor="end">
        Got
      </Heading>
      <Heading x={right + 14}>Places</Heading>
      <g fill="none" strokeDasharray="3 3">
        {people.flatMap(({ wishes }, person) =>
          wishes.map(({ place }) => {
            const lit = lights(pointed ?? focus, person, place);
            // Someone with no place wishes for their whole list, which would cross the whole picture.
            if (!lit && !focus && people[person].place === null && people.length > FEW) return null;
            return (
              <path
                key={`${person} ${place}`}
                d={curve(left, personY[person], right, placeY[place])}
                stroke={lit ? "var(--ink)" : "var(--line-strong)"}
                strokeWidth={lit ? 1.3 : 1}
                opacity={lit ? 0.9 : pointed ? 0.2 : 0.85}
              />
            );
          }),
        )}
      </g>
      <g fill="none" strokeWidth={2}>
        {people.map(
          ({ place, rank }, person) =>
            place !== null && (
              <path
                key={person}
                d={curve(left, personY[person], right, placeY[place])}
                stroke={rankColour(rank ?? 5)}
                opacity={pointed && !lights(pointed, person, place) ? 0.35 : 1}
              />
            ),
        )}
      </g>
      {people.map(({ name, place, rank }, person) => (
        <g key={person} transform={`translate(0 ${personY[person]})`} {...target("person", name)}>
          <rect
            x={margin}
            y={-ROW / 2}
            width={left + 9 - margin}
            height={ROW}
            rx={5}
            fill={is(focus, "person", name) ? "var(--accent-soft)" : "none"}
          />
          <Label x={left - RANK_ROOM - 12} textAnchor="end" room={leftRoom}>
            {name}
          </Label>
          <Label x={left - 12} textAnchor="end" fontSize={11} muted>
            {rank ? ordinal(rank) : place === null ? "none" : "–"}
          </Label>
          <circle
            cx={left}
            r={5}
            fill={place === null ? "var(--surface)" : rankColour(rank ?? 5)}
            stroke={place === null ? "var(--bad)" : "var(--rank-1)"}
            strokeWidth={place === null ? 1.75 : 1}
          />
        </g>
      ))}
      {places.map(({ name, filled }, place) => (
        <g key={place} transform={`translate(${right} ${placeY[place]})`} {...target("place", name)}>
          <rect
            x={-9}
            y={-ROW / 2}
            width={rightRoom + seatRoom + 28}
            height={ROW}
            rx={5}
            fill={is(focus, "place", name) ? "var(--accent-soft)" : "none"}
          />
          <rect
            x={-5.5}
            y={-5.5}
            width={11}
            height={11}
            rx={3}
            fill={filled ? "var(--accent)" : "var(--surface)"}
            stroke="var(--accent)"
          />
          <Label x={14} room={rightRoom}>
            {name}
          </Label>
          {seats[place] && (
            <Label x={14 + rightRoom + seatRoom} textAnchor="end" fontSize={11} muted>
              {seats[place]}
            </Label>
          )}
        </g>
      ))}
    </svg>
  );
}
