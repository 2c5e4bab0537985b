import { useState } from "react";
import type { Clash } from "@/api";
import { formatNumber, plural } from "@/lib";
import { columnWidth, curve, Label } from "./drawing";

const TOP = 44;

/** The people on the left and the seats on the right, with a line for each pair that could be popular. */
export function ClashPicture({ clash, width }: { clash: Clash; width: number }) {
  const { crowds, places, groups } = clash;
  const [pointed, setPointed] = useState<number | null>(null);
  const counted = crowds.length === 0 && clash.people_count > 0;
  const morePlaces = clash.place_count - places.length;
  const people = crowds.map(({ names, count }) => (count > 1 ? plural(count, "person") : names[0]));
  const leftRows = crowds.length || 1;
  const rightRows = places.length + Math.sign(morePlaces);
  const rows = Math.max(leftRows, rightRows);
  const body = rows * (rows > 8 ? 24 : rows > 5 ? 36 : 46);
  const personY = (row: number) => TOP + ((row + 0.5) * body) / leftRows;
  const placeY = (row: number) => TOP + ((row + 0.5) * body) / rightRows;

  const peopleText = plural(clash.people_count, "person");
  const seatsText = plural(clash.seats ?? 0, "seat");
  const morePlacesText = `${formatNumber(morePlaces)} more`;
  const seats = places.map(({ seats }) => (seats === 1 ? "" : `×${formatNumber(seats)}`));
  const limits = groups.map(({ seats }) => `limit ${formatNumber(seats)}`);
  const groupRoom = groups.length
    ? columnWidth([...groups.map(({ name }) => name), ...limits], width * 0.2)
    : 0;
  const seatRoom = seats.some(Boolean) ? columnWidth(seats, 70) + 4 : 0;
  const leftRoom = Math.max(
    columnWidth(counted ? [peopleText] : people, width * 0.28),
    columnWidth([peopleText], 200) * 1.3 - 20,
  );
  const nameRoom = columnWidth(
    [...places.map(({ name }) => name), morePlacesText],
    width * 0.56 - groupRoom - seatRoom - 30,
  );
  const rightRoom = Math.max(
    nameRoom + seatRoom + (groupRoom && groupRoom + 20),
    columnWidth([seatsText], 200) * 1.3 - 20,
  );
  const span = Math.min(width - leftRoom - rightRoom - 42, 340);
  const left = (width - span - leftRoom - rightRoom - 40) / 2 + leftRoom + 20;
  const right = left + span;
  const bracket = right + 18 + nameRoom + seatRoom + 6;
  const biggest = Math.max(...crowds.map(({ count }) => count));
  const weight = (count: number) => (biggest > 1 ? Math.sqrt(count / biggest) : 0.35);

  return (
    <svg
      role="img"
      aria-label={`${peopleText} ${clash.kind === "crowded" ? "for" : "to fill"} ${seatsText}`}
      viewBox={`0 0 ${width} ${TOP + body}`}
      width={width}
      height={TOP + body}
    >
      <g fontWeight={600}>
        <Label x={left + 8} y={14} textAnchor="end" fontSize={15}>
          {peopleText}
        </Label>
        <Label x={right - 8} y={14} fontSize={15}>
          {seatsText}
        </Label>
      </g>
      <Label x={(left + right) / 2} y={14} textAnchor="middle" muted>
        {clash.kind === "crowded" ? "for" : "to fill"}
      </Label>
      <g fill="none" stroke="var(--warn)">
        {crowds.flatMap(({ options, count }, row) =>
          options.map((place) => (
            <path
              key={`${row} ${place}`}
              d={curve(left, personY(row), right, placeY(place))}
              strokeWidth={0.6 + 3 * weight(count)}
              opacity={pointed === null ? 0.5 : pointed === row ? 1 : 0.12}
            />
          )),
        )}
        {counted &&
          Array.from({ length: rightRows }, (_, place) => (
            <path
              key={place}
              d={curve(left, personY(0), right, placeY(place))}
              strokeWidth={2}
              opacity={0.4}
            />
          ))}
      </g>
      {crowds.map(({ names, count }, row) => (
        <g
          key={row}
          transform={`translate(${left} ${personY(row)})`}
          onPointerEnter={() => setPointed(row)}
          onPointerLeave={() => setPointed(null)}
        >
          <circle r={3.5 + 6.5 * weight(count)} fill="var(--ink)" />
          <Label
            x={-16}
            textAnchor="end"
            room={leftRoom}
            hint={count > 1 ? `${names.join(", ")}${count > names.length ? ", …" : ""}` : undefined}
          >
            {people[row]}
          </Label>
        </g>
      ))}
      {clash.people_count === 0 && (
        <g transform={`translate(${left} ${personY(0)})`}>
          <circle r={7} fill="none" stroke="var(--muted)" strokeDasharray="2 2" />
          <Label x={-16} textAnchor="end" muted>
            Nobody
          </Label>
        </g>
      )}
      {counted && (
        <g transform={`translate(${left} ${personY(0)})`}>
          <circle r={10} fill="var(--ink)" />
          <Label x={-16} textAnchor="end">
            {peopleText}
          </Label>
        </g>
      )}
      {places.map(({ name }, row) => (
        <g key={row} transform={`translate(${right} ${placeY(row)})`}>
          <rect x={-7} y={-7} width={14} height={14} rx={4} fill="var(--accent)" />
          <Label x={16} room={nameRoom}>
            {name}
          </Label>
          <Label x={16 + nameRoom + seatRoom} textAnchor="end" muted>
            {seats[row]}
          </Label>
        </g>
      ))}
      {morePlaces > 0 && (
        <g transform={`translate(${right} ${placeY(places.length)})`}>
          <rect x={-7} y={-7} width={14} height={14} rx={4} fill="var(--surface)" stroke="var(--accent)" />
          <Label x={16} muted>
            {morePlacesText}
          </Label>
        </g>
      )}
      {groups.map(({ name }, index) => {
        const top = placeY(places.findIndex(({ group }) => group === name));
        const bottom = placeY(places.findLastIndex(({ group }) => group === name));
        const tight = bottom === top && body / rightRows < 30;
        return (
          <g key={name}>
            <path
              d={`M${bracket} ${top - 8}h5V${bottom + 8}h-5`}
              fill="none"
              stroke="var(--line-strong)"
              strokeWidth={1.5}
            />
            <Label
              x={bracket + 12}
              y={(top + bottom) / 2 - (tight ? 5 : 7)}
              room={groupRoom}
              fontSize={tight ? 10.5 : 12.5}
            >
              {name}
            </Label>
            <Label x={bracket + 12} y={(top + bottom) / 2 + (tight ? 5 : 8)} fontSize={tight ? 10 : 11} muted>
              {limits[index]}
            </Label>
          </g>
        );
      })}
    </svg>
  );
}
