import { Scale } from "lucide-react";
import type { ReactNode } from "react";
import type { HeadToHead, VersionTally, VoteCount } from "@/api";
import { Badge, Name, TallyBar, Term, Verdict, VoteMark } from "@/components";
import { formatNumber, joinNames, plural } from "@/lib";
import { sideOf } from "../api";

const OUTCOMES = [
  { verb: "wins", link: "against" },
  { verb: "ties", link: "with" },
  { verb: "loses", link: "to" },
];

function total({ agents, jobs }: VersionTally, side: keyof VoteCount): number {
  return (agents?.[side] ?? 0) + (jobs?.[side] ?? 0);
}

function everywhere(count: number): string {
  return count === 1 ? "" : count === 2 ? " in both versions" : ` in all ${count} versions`;
}

function sentence({ matching, rival, versions, moved }: HeadToHead): ReactNode {
  const ours = <Name>{matching.name}</Name>;
  const ownWords = rival.kind === "rival" || rival.kind === "alternative";
  const theirs = (
    <Name>
      {ownWords ? rival.name.replace(/^Strongest/, "its strongest").replace(/^The/, "the") : rival.name}
    </Name>
  );
  const held = versions.filter((tally) => tally.feasible);
  if (held.length === 0 || (rival.kind === "rival" && !versions[(rival.version ?? 1) - 1].feasible)) {
    const failing = versions.some((tally) => tally.matching_problems.length) ? ours : theirs;
    if (versions.every((tally) => tally.rival_barred))
      return (
        <>
          There is no vote: under your rules, {theirs} may not stand against {ours}.
        </>
      );
    return (
      <>
        There is no vote: {failing} cannot be carried out
        {held.length > 0 && (
          <>
            {" "}
            in <Name>{versions[(rival.version ?? 1) - 1].name}</Name>
          </>
        )}
        .
      </>
    );
  }
  if (moved === 0) {
    if (rival.kind !== "rival") return "These are the same allocation, so everyone abstains.";
    return <>{ours} has no close rival: every change that anyone minds would lose the vote.</>;
  }
  const counts = [-1, 0, 1].map((sign) => held.filter((tally) => Math.sign(tally.lead ?? 0) === sign).length);
  const [wins, ties, losses] = counts;
  const [ayes, noes] = [total(held[0], "for"), total(held[0], "against")];
  const score = `, ${formatNumber(Math.max(ayes, noes))} to ${formatNumber(Math.min(ayes, noes))}`;
  const ending = versions.length === 1 ? score : everywhere(versions.length);
  if (wins === versions.length)
    return (
      <>
        {ours} wins against {theirs}
        {ending}.
      </>
    );
  if (losses === versions.length)
    return (
      <>
        {ours} loses to {theirs}
        {ending}.
      </>
    );
  if (ties === versions.length)
    return (
      <>
        {ours} ties with {theirs}
        {ending}.
      </>
    );
  const [first, ...others] = OUTCOMES.map((words, index) => ({ ...words, count: counts[index] })).filter(
    ({ count }) => count > 0,
  );
  const rest = [
    `in ${plural(first.count, "version")}`,
    ...others.map(({ verb, count }) => `${verb} in ${formatNumber(count)}`),
  ];
  return (
    <>
      {ours} {first.verb} {first.link} {theirs} {joinNames(rest)}.
    </>
  );
}

export function VoteVerdict({ votes }: { votes: HeadToHead }) {
  const { model, moved, versions } = votes;
  const missing = versions.filter((tally) => !tally.feasible).length;
  return (
    <Verdict tone={missing === versions.length ? "warn" : "neutral"} icon={Scale} sentence={sentence(votes)}>
      <p className="muted">
        {moved > 0 && `The two treat ${plural(moved, "person")} differently. `}
        Each person votes for the allocation that gives them the better place, and abstains if it makes no
        difference.
        {votes.has_rules && (
          <>
            {" "}
            A <Term name="rival" /> must keep your rules, votes count by <Term name="priority" />, and{" "}
            <Term name="assigned" /> people do not vote.
          </>
        )}
        {votes.place === "most" && " A rival must place at least as many people."}
        {model === "indifferent-jobs" && (
          <>
            {" "}
            Each <Term name="seat" /> votes for being filled.
          </>
        )}
        {model === "two-sided" && (
          <>
            {" "}
            Each <Term name="seat" /> votes too, for the person whom its place ranks higher.
          </>
        )}
        {versions.some((tally) => !tally.feasible && !tally.rival_barred) && (
          <>
            {" "}
            A version has a vote only if both are <Term name="feasible" /> in it.
          </>
        )}
      </p>
    </Verdict>
  );
}

function Problems({ name, problems, barred }: { name: string; problems: string[]; barred?: boolean }) {
  if (problems.length === 0) return null;
  return (
    <div className="small">
      <strong>
        <Name>{name}</Name> {barred ? "may not stand" : "is not feasible"} here:
      </strong>
      <ul className="analysis-problems muted">
        {problems.slice(0, 3).map((problem, index) => (
          <li key={index}>{problem}</li>
        ))}
        {problems.length > 3 && <li>and more</li>}
      </ul>
    </div>
  );
}

function TallyCard({ tally, votes }: { tally: VersionTally; votes: HeadToHead }) {
  const lead = tally.lead ?? 0;
  const voters = [
    [votes.has_rules ? "People’s votes" : "People", tally.agents],
    ["Seats", tally.jobs],
  ] as const;
  return (
    <section className="card analysis-tally" aria-label={`The vote in ${tally.name}`}>
      <div className="row between">
        <h3>
          <Name>{tally.name}</Name>
        </h3>
        {tally.feasible ? (
          <VoteMark side={sideOf(lead)}>
            {lead === 0 ? "Tie" : `${lead < 0 ? "Wins" : "Loses"} by ${formatNumber(Math.abs(lead))}`}
          </VoteMark>
        ) : (
          <Badge tone="warn">No vote</Badge>
        )}
      </div>
      {tally.feasible && (
        <p className="analysis-score">
          <span className="for">{formatNumber(total(tally, "for"))}</span>
          <span className="muted small">to</span>
          <span className="against">{formatNumber(total(tally, "against"))}</span>
        </p>
      )}
      {voters.map(
        ([label, count]) =>
          count && (
            <TallyBar
              key={label}
              label={label}
              votesFor={count.for}
              votesAgainst={count.against}
              abstaining={count.abstain}
            />
          ),
      )}
      <Problems name={votes.matching.name} problems={tally.matching_problems} />
      {votes.moved > 0 && (
        <Problems name={votes.rival.name} problems={tally.rival_problems} barred={tally.rival_barred} />
      )}
    </section>
  );
}

/** The count in every version, side by side. */
export function Tallies({ votes }: { votes: HeadToHead }) {
  // Where no rival exists, the allocation stands in for it, and a vote against itself says nothing.
  const unopposed = votes.rival.kind === "rival" && votes.moved === 0;
  const shown = votes.versions.filter((tally) => !(unopposed && tally.feasible));
  if (shown.length === 0) return null;
  return (
    <div className="analysis-tallies">
      {shown.map((tally, index) => (
        <TallyCard key={index} tally={tally} votes={votes} />
      ))}
    </div>
  );
}
