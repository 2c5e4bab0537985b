import { Repeat } from "lucide-react";
import type { ReactNode } from "react";
import type { Ballot, HeadToHead, Voter } from "@/api";
import {
  Badge,
  Card,
  DataTable,
  Empty,
  Name,
  Segmented,
  VoteMark,
  type Column,
  type Side,
} from "@/components";
import { joinNames, plural, truncate, useParam } from "@/lib";
import { SETTLED, type Scope } from "../api";
import { NameOr, rankText } from "../parts";

const FILTERS = ["moved", "for", "against", "flips", "all"] as const;
type Filter = (typeof FILTERS)[number];

/** How a vote is shown, and what its filter is called. */
export type Words = Record<Side, { mark: ReactNode; filter?: string }>;

const VOTING: Words = {
  for: { mark: <VoteMark side="for" />, filter: "For" },
  against: { mark: <VoteMark side="against" />, filter: "Against" },
  abstain: { mark: <VoteMark side="abstain" /> },
};

interface BallotProps {
  ballot: Ballot;
  words: Words;
  ranked: boolean;
  nothing: string;
}

function BallotCell({ ballot, words, ranked, nothing }: BallotProps) {
  if (ballot.vote === null) return <span className="muted">no vote</span>;
  if (ballot.weight === 0) return <span className="muted">assigned</span>;
  const rank = (value: number | null) => (value === null ? nothing : ranked ? rankText(value) : "filled");
  return (
    <span className="analysis-ballot">
      {words[ballot.vote].mark}
      {ballot.weight > 1 && <Badge>{ballot.weight} votes</Badge>}
      <span className="muted small">
        {rank(ballot.matching_rank)} → {rank(ballot.rival_rank)}
      </span>
    </span>
  );
}

function columns(votes: HeadToHead, seats: boolean, words: Words): Column<Voter>[] {
  const nothing = seats ? "empty" : "no place";
  const shown = Math.max(
    0,
    votes.versions.findIndex((tally) => tally.feasible),
  );
  return [
    {
      key: "name",
      header: seats ? "Seat in" : "Person",
      sortable: true,
      cell: (voter) => (
        <span className="analysis-ballot">
          <strong>
            <Name>{voter.name}</Name>
          </strong>
          {voter.flips && (
            <Badge tone="info" icon={Repeat}>
              flips
            </Badge>
          )}
          <span className="analysis-narrow-only muted small">
            <NameOr name={voter.matching} otherwise={nothing} /> →{" "}
            <NameOr name={voter.versions[shown].rival} otherwise={nothing} />
          </span>
        </span>
      ),
    },
    {
      key: "matching",
      header: <VoteMark side="for">{truncate(votes.matching.name, 36)}</VoteMark>,
      sortable: true,
      wideOnly: true,
      cell: (voter) => <NameOr name={voter.matching} otherwise={nothing} />,
    },
    {
      key: "rival",
      header: <VoteMark side="against">{truncate(votes.rival.name, 36)}</VoteMark>,
      sortable: true,
      wideOnly: true,
      cell: (voter) => <NameOr name={voter.versions[shown].rival} otherwise={nothing} />,
    },
    ...votes.versions.map((tally, index) => ({
      key: `vote${index + 1}`,
      header: votes.versions.length > 1 ? truncate(tally.name, 36) : "Vote",
      sortable: true,
      cell: ({ versions }: Voter) => (
        <>
          <BallotCell
            ballot={versions[index]}
            words={words}
            ranked={!seats || votes.model === "two-sided"}
            nothing={nothing}
          />
          {versions[index].vote && versions[index].rival !== versions[shown].rival && (
            <div className="muted small">
              here it gets <NameOr name={versions[index].rival} otherwise="nobody" />
            </div>
          )}
        </>
      ),
    })),
  ];
}

interface Props {
  scope: Scope;
  votes: HeadToHead;
  title?: string;
  words?: Words;
  actions?: ReactNode;
}

/** Each voter's vote in each version, with the two ranks behind it. */
export function VotersCard({ scope, votes, title = "Who votes which way", words = VOTING, actions }: Props) {
  const [side, setSide] = useParam<"agents" | "seats">("side", "agents");
  const [chosen, setShow] = useParam<Filter>("show", "moved");
  const show = FILTERS.includes(chosen) ? chosen : "moved";
  const seats = side === "seats" && votes.model !== "one-sided";
  const several = votes.versions.length > 1;
  const flipping = [
    votes.agent_flips && plural(votes.agent_flips, "person"),
    votes.seat_flips && plural(votes.seat_flips, "seat"),
  ].filter((part) => part !== 0);
  const flips = flipping.length
    ? `The vote of ${joinNames(flipping)} flips between versions.`
    : "No vote flips between versions.";
  const filters: { value: Filter; label: ReactNode }[] = [
    { value: "moved", label: "Moved" },
    { value: "for", label: words.for.filter },
    { value: "against", label: words.against.filter },
    ...(several ? [{ value: "flips" as const, label: "Flips" }] : []),
    { value: "all", label: "All" },
  ];
  return (
    <Card
      title={title}
      description={`Beside each vote are the two ranks behind it; 1st is best. ${several ? flips : ""}`}
      actions={actions}
    >
      <DataTable<Voter>
        label="Voters"
        url={`${scope.path}votes/voters/`}
        params={{ ...scope.params, side: seats ? "seats" : "agents", show }}
        query={SETTLED}
        search="Search people and places"
        urlKey="voters-"
        pageSize={12}
        columns={columns(votes, seats, words)}
        empty={<Empty title="No voter fits this filter" />}
        toolbar={
          <>
            {votes.model !== "one-sided" && (
              <Segmented
                label="Voters"
                value={seats ? "seats" : "agents"}
                onChange={setSide}
                options={[
                  { value: "agents", label: "People" },
                  { value: "seats", label: "Seats" },
                ]}
              />
            )}
            <Segmented label="Show" value={show} onChange={setShow} options={filters} />
          </>
        }
      />
      {seats && (
        <p className="muted small">
          Seats that keep their holder abstain, and are not listed.
          {votes.model === "two-sided" &&
            " Where a place has several seats, newcomers take those that suit the ▼ side best, so swapping the sides can change the count."}
        </p>
      )}
    </Card>
  );
}
