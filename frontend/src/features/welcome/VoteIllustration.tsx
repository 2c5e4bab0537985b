import { TallyBar, VOTE_SIGNS, type Side } from "@/components";

const PLACES = ["Robot", "Bridge", "Garden", "Kiln"];
const PEOPLE: { name: string; list: string; gets: number; rival: number; side: Side }[] = [
  { name: "Ada", list: "Robot, then Bridge", gets: 0, rival: 1, side: "for" },
  { name: "Ben", list: "Robot, then Garden", gets: 2, rival: 0, side: "against" },
  { name: "Cy", list: "Bridge, then Garden", gets: 1, rival: 2, side: "for" },
  { name: "Dee", list: "Kiln", gets: 3, rival: 3, side: "abstain" },
];
const [LEFT, RIGHT] = [160, 326];

const y = (row: number) => 26 + row * 54;
const count = (side: Side) => PEOPLE.filter((person) => person.side === side).length;
const colour = (side: Side) => (side === "abstain" ? "var(--muted)" : `var(--${side})`);

function curve(from: number, to: number): string {
  const middle = (LEFT + RIGHT) / 2;
  return `M${LEFT} ${y(from)}C${middle} ${y(from)} ${middle} ${y(to)} ${RIGHT} ${y(to)}`;
}

/** One vote between two allocations of four made-up people, to show what the word means. */
export function VoteIllustration() {
  return (
    <div className="card welcome-illustration">
      <p className="eyebrow">One allocation, put to a vote</p>
      <svg
        viewBox="0 0 400 216"
        role="img"
        aria-label="Two allocations of four people. Ada and Cy prefer the first, Ben prefers the second, and Dee abstains."
      >
        <g fill="none" strokeLinecap="round">
          {PEOPLE.map(({ name, gets, rival }, row) => (
            <g key={name}>
              {rival !== gets && (
                <path
                  d={curve(row, rival)}
                  stroke="var(--against)"
                  strokeWidth={1.75}
                  strokeDasharray="4 5"
                />
              )}
              <path
                d={curve(row, gets)}
                stroke={rival === gets ? "var(--abstain)" : "var(--for)"}
                strokeWidth={2.75}
              />
            </g>
          ))}
        </g>
        {PEOPLE.map(({ name, list, side }, row) => (
          <g key={name} transform={`translate(0 ${y(row)})`}>
            <text y={-2} fontSize={15} fontWeight={600}>
              {name}
            </text>
            <text y={15} fontSize={12} fill="var(--muted)">
              {list}
            </text>
            <circle cx={LEFT - 12} r={13} fill={`var(--${side}-soft)`} stroke={colour(side)} />
            <text x={LEFT - 12} y={4} fontSize={12} textAnchor="middle" fill={colour(side)}>
              {VOTE_SIGNS[side]}
            </text>
          </g>
        ))}
        {PLACES.map((place, row) => (
          <g key={place} transform={`translate(${RIGHT} ${y(row)})`}>
            <rect y={-15} width={73} height={30} rx={8} fill="var(--sunken)" stroke="var(--line)" />
            <text x={36.5} y={5} fontSize={13} textAnchor="middle">
              {place}
            </text>
          </g>
        ))}
      </svg>
      <TallyBar
        votesFor={count("for")}
        votesAgainst={count("against")}
        abstaining={count("abstain")}
        forLabel="for solid"
        againstLabel="for dashed"
      />
    </div>
  );
}
