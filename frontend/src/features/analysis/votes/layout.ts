/** Where the people and places of a chain go: a zigzag down a tile, with the tiles packed in columns. */

import type { Chain } from "@/api";
import type { Side } from "@/components";
import { sideOf } from "../api";
import { rankText, signed } from "../parts";

export interface Stop {
  kind: "person" | "place";
  name: string;
  note: string;
  vote: Side;
  y: number;
  /** A place whose vote is shown elsewhere: where a long cycle comes back, or a window begins. */
  echo?: boolean;
}

export interface Link {
  from: Stop;
  to: Stop;
  kind: "for" | "against" | "group";
  label?: string;
}

export interface Tile {
  chain: Chain;
  stops: Stop[];
  links: Link[];
  height: number;
}

const STEP = 23;
const HEADER = 60;
const LONGEST_CLOSED = 3;

export function tile(chain: Chain): Tile {
  const { moves } = chain;
  const whole = moves.length === chain.length;
  const cycle = whole && chain.kind === "cycle";
  const stops: Stop[] = [];
  const links: Link[] = [];
  function add(stop: Omit<Stop, "y">): Stop {
    const last = stops.at(-1);
    stops.push({ ...stop, y: last ? last.y + STEP * (last.kind === stop.kind ? 2 : 1) : HEADER });
    return stops[stops.length - 1];
  }

  let taken: Stop | undefined;
  moves.forEach((move, index) => {
    let left = taken;
    if (move.leaves !== null && (move.leaves_empty || !taken)) {
      const closing = cycle && !move.leaves_empty ? moves[moves.length - 1].label[1] : move.emptied_vote;
      const carried = !whole && !move.leaves_empty;
      const note = carried ? "from the move before" : move.leaves_empty ? "seat left empty" : "";
      left = add({ kind: "place", name: move.leaves, note, vote: sideOf(closing), echo: carried });
      if (taken) links.push({ from: taken, to: left, kind: "group" });
    }
    const note = `${rankText(move.leaves_rank, "no place")} → ${rankText(move.takes_rank, "no place")}`;
    const votes = move.weight > 1 ? `, ${move.weight} votes` : "";
    const before = stops.at(-1);
    const person = add({ kind: "person", name: move.agent, note: note + votes, vote: move.vote });
    if (left) links.push({ from: left, to: person, kind: "for" });
    // Where rivals must place as many, a chain goes on from someone who loses a place to someone who had none.
    else if (before) links.push({ from: before, to: person, kind: "group" });
    if (move.takes === null) {
      taken = undefined;
      return;
    }

    const closes = cycle && index === moves.length - 1 && move.displaces !== null;
    const empty = move.through_group === null ? "seat was empty" : `${move.through_group} is full`;
    taken =
      closes && moves.length <= LONGEST_CLOSED
        ? stops[0]
        : add({
            kind: "place",
            name: move.takes,
            note: closes ? "back at the top" : move.displaces === null ? empty : "",
            vote: closes ? "abstain" : sideOf(move.label[1]),
            echo: closes,
          });
    links.push({ from: person, to: taken, kind: "against", label: `(${move.label.map(signed).join(", ")})` });
  });
  return { chain, stops, links, height: stops[stops.length - 1].y + (whole ? 28 : 52) };
}

/** Put each tile at the foot of the shortest column. */
export function pack(tiles: Tile[], width: number, top: number) {
  const gap = 12;
  const columns = Math.max(1, Math.min(Math.floor((width + gap) / (330 + gap)), tiles.length));
  const tileWidth = Math.min(560, (width - gap * (columns - 1)) / columns);
  const feet = Array<number>(columns).fill(top);
  const placed = tiles.map((each) => {
    const column = feet.indexOf(Math.min(...feet));
    const y = feet[column];
    feet[column] += each.height + gap;
    return { tile: each, x: column * (tileWidth + gap), y };
  });
  return { placed, tileWidth, height: Math.max(...feet) - gap + 1 };
}
