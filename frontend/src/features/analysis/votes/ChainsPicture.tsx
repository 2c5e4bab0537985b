import type { Chain, HeadToHead } from "@/api";
import { VOTE_SIGNS } from "@/components";
import { formatNumber, plural, truncate } from "@/lib";
import { sideOf } from "../api";
import { pack, tile, type Link, type Stop, type Tile } from "./layout";

const STROKES = {
  for: { stroke: "var(--for)", strokeWidth: 2 },
  against: { stroke: "var(--against)", strokeWidth: 2, strokeDasharray: "5 4" },
  group: { stroke: "var(--muted)", strokeWidth: 2, strokeDasharray: "1 4", strokeLinecap: "round" },
} as const;
const LETTER = 7.2;

function totalText({ lead, votes_for, votes_against }: Chain): string {
  const outcome = lead === 0 ? "tied" : `${lead < 0 ? "for" : "against"} by ${formatNumber(Math.abs(lead))}`;
  return `${outcome} (${formatNumber(votes_for)} to ${formatNumber(votes_against)})`;
}

function StopMark({ stop, x, room, focused }: { stop: Stop; x: number; room: number; focused: boolean }) {
  const person = stop.kind === "person";
  const voting = stop.vote !== "abstain";
  const colour = voting ? `var(--${stop.vote})` : "var(--line-strong)";
  const shape = {
    fill: voting ? `var(--${stop.vote}-soft)` : "var(--surface)",
    stroke: colour,
    strokeWidth: 1.5,
    strokeDasharray: stop.echo ? "3 2" : undefined,
  };
  const text = { x: person ? -17 : 17, textAnchor: person ? "end" : "start" } as const;
  return (
    <g transform={`translate(${x} ${stop.y})`}>
      <title>{[stop.name, stop.note, voting && `votes ${stop.vote}`].filter(Boolean).join(", ")}</title>
      {focused && <circle r={15.5} fill="var(--accent-soft)" stroke="var(--accent)" strokeWidth={1.5} />}
      {person ? (
        <circle r={10} {...shape} />
      ) : (
        <rect x={-9} y={-9} width={18} height={18} rx={4} {...shape} />
      )}
      {voting && <path d={stop.vote === "for" ? "M0-5 5 3.5H-5Z" : "M0 5 5-3.5H-5Z"} fill={colour} />}
      <text
        {...text}
        y={stop.note ? -7 : 0}
        fontWeight={focused ? 700 : 500}
        fill={focused ? "var(--accent)" : "var(--ink)"}
      >
        {truncate(stop.name, Math.floor(room / LETTER))}
      </text>
      {stop.note && (
        <text {...text} y={8} fontSize={11} fill="var(--muted)">
          {truncate(stop.note, Math.floor(room / 5.4))}
        </text>
      )}
    </g>
  );
}

function ChainTile({
  tile: { chain, stops, links, height },
  width,
  focus,
  labels,
}: {
  tile: Tile;
  width: number;
  focus: string;
  labels: boolean;
}) {
  const span = labels ? 92 : 64;
  const xOf = (stop: Stop) => width / 2 - 6 + (stop.kind === "person" ? -span : span) / 2;
  function labelPosition({ from, to }: Link) {
    const along = to.y < from.y - 30 ? 0.36 : 0.5;
    return `translate(${xOf(from) + along * (xOf(to) - xOf(from))} ${from.y + along * (to.y - from.y)})`;
  }
  const side = sideOf(chain.lead);
  return (
    <>
      <rect x={0.5} y={0.5} width={width - 1} height={height - 1} rx={10} fill="none" stroke="var(--line)" />
      <text x={14} y={20} fill="var(--muted)" fontSize={12}>
        {chain.kind === "cycle" ? "Cycle" : "Path"} · {plural(chain.length, "person")}
      </text>
      <text
        x={width - 14}
        y={20}
        textAnchor="end"
        fontSize={12}
        fontWeight={600}
        fill={side === "abstain" ? "var(--muted)" : `var(--${side})`}
      >
        {VOTE_SIGNS[side]} {totalText(chain)}
      </text>
      {links.map(({ from, to, kind }, index) => (
        <line key={index} x1={xOf(from)} y1={from.y} x2={xOf(to)} y2={to.y} {...STROKES[kind]} />
      ))}
      {links.map(
        (link, index) =>
          labels &&
          link.label && (
            <g key={index} transform={labelPosition(link)}>
              <rect x={-23} y={-7} width={46} height={14} rx={4} fill="var(--surface)" />
              <text textAnchor="middle" fontSize={11} fill="var(--ink)">
                {link.label}
              </text>
            </g>
          ),
      )}
      {stops.map((stop, index) => (
        <StopMark
          key={index}
          stop={stop}
          x={xOf(stop)}
          room={(width - span) / 2 - (stop.kind === "person" ? 28 : 16)}
          focused={focus !== "" && stop.name.toLowerCase().includes(focus)}
        />
      ))}
      {chain.moves.length < chain.length && (
        <text x={width / 2} y={height - 16} textAnchor="middle" fontSize={12} fill="var(--muted)">
          Moves {formatNumber(chain.skipped + 1)}–{formatNumber(chain.skipped + chain.moves.length)} of{" "}
          {formatNumber(chain.length)}
        </text>
      )}
    </>
  );
}

interface Props {
  chains: Chain[];
  votes: HeadToHead;
  width: number;
  focus: string;
  labels: boolean;
}

export function ChainsPicture({ chains, votes, width, focus, labels }: Props) {
  const stacked = width < 620;
  const { placed, tileWidth, height } = pack(chains.map(tile), width, stacked ? 52 : 32);
  const summary = chains.map((chain) => `a ${chain.kind} from ${chain.moves[0].agent}, ${totalText(chain)}`);
  const first = truncate(votes.matching.name, 36);
  return (
    <svg
      role="img"
      aria-label={`Chains of moves: ${summary.join("; ")}`}
      width={width}
      height={height}
      viewBox={`0 0 ${width} ${height}`}
      fontSize={13}
      dominantBaseline="central"
    >
      {(
        [
          ["for", first],
          ["against", truncate(votes.rival.name, 36)],
        ] as const
      ).map(([side, name], index) => (
        <g
          key={side}
          transform={
            stacked
              ? `translate(0 ${10 + index * 20})`
              : `translate(${index * (first.length * LETTER + 76)} 10)`
          }
        >
          <line x2={28} {...STROKES[side]} />
          <text x={36} fill={`var(--${side})`} fontWeight={600}>
            {VOTE_SIGNS[side]} {name}
          </text>
        </g>
      ))}
      {placed.map(({ tile: each, x, y }, index) => (
        <g key={index} transform={`translate(${x} ${y})`}>
          <ChainTile tile={each} width={tileWidth} focus={focus.trim().toLowerCase()} labels={labels} />
        </g>
      ))}
    </svg>
  );
}
