import { Link } from "react-router";
import type { Run, Timetable, TimetableMove, TimetableRound } from "@/api";
import {
  Badge,
  Button,
  Card,
  DataTable,
  ErrorNotice,
  Loaded,
  ManualLink,
  Name,
  Table,
  Verdict,
  type Column,
} from "@/components";
import { formatNumber, plural } from "@/lib";
import { FOR_GOOD } from "../result/api";
import { Comments } from "../result/Comments";
import { useRetry } from "../result/RunAgain";
import { useTimetable } from "./api";
import { BookingsCard } from "./BookingsCard";
import "./timetable.css";

/** A finished timetable. `run` is there for members of the team, and missing under a link. */
export function TimetableView({ run }: { run?: Run }) {
  return (
    <Loaded query={useTimetable().query}>
      {(timetable) => (
        <div className="stack loose">
          <Headline timetable={timetable} run={run} />
          {timetable.status === "found" && <BookingsCard timetable={timetable} />}
          {timetable.rounds.length > 0 && <RoundsCard timetable={timetable} />}
          {timetable.rounds.some(({ moves }) => moves > 0) && <MovesCard timetable={timetable} />}
          {run && <Comments run={run} />}
        </div>
      )}
    </Loaded>
  );
}

function Headline({ timetable, run }: { timetable: Timetable; run?: Run }) {
  const { status, seats_filled, seats_wanted, notes, closed, closed_count } = timetable;
  const tone = status !== "found" ? "warn" : seats_filled < seats_wanted ? "info" : "good";
  return (
    <Verdict tone={tone} sentence={timetable.headline}>
      <p>
        {timetable.detail} <ManualLink to="rounds">How do rounds work?</ManualLink>
      </p>
      {notes.map(({ kind, text }) => (
        <p key={kind}>
          {text}{" "}
          {kind === "closed" && (
            <span className="result-closed">
              {closed.map((name) => (
                <Badge key={name}>
                  <Name>{name}</Name>
                </Badge>
              ))}
              {closed_count > closed.length && `and ${formatNumber(closed_count - closed.length)} more`}
            </span>
          )}
        </p>
      ))}
      {run?.can_edit && notes.some(({ kind }) => kind === "unplaced") && <FillMost run={run} />}
    </Verdict>
  );
}

function FillMost({ run }: { run: Run }) {
  const retry = useRetry(run);
  return (
    <div className="row no-print">
      <Button busy={retry.isPending} onClick={() => retry.mutate({ place: "most" })}>
        Place as many people as possible
      </Button>
      <ErrorNotice error={retry.error} />
    </div>
  );
}

function RoundsCard({ timetable }: { timetable: Timetable }) {
  const { roundPath } = useTimetable();
  const columns: Column<TimetableRound & { number: number }>[] = [
    {
      key: "name",
      header: timetable.slots ? "Time slot" : "Round",
      cell: ({ name, number }) => (
        <Link to={roundPath(number)}>
          <Name>{name}</Name>
        </Link>
      ),
    },
    {
      key: "placed",
      header: "Placed",
      cell: ({ placed, people }) => (
        <span className="nowrap">
          {formatNumber(placed)} of {formatNumber(people)}
        </span>
      ),
    },
    {
      key: "weighted",
      header: "Counted more than once",
      wideOnly: true,
      cell: ({ weighted }) => (weighted ? plural(weighted, "person") : "Nobody"),
    },
    {
      key: "claim",
      header: "Given the rounds before it",
      cell: ({ status, claim }) => {
        const text = claim.charAt(0).toUpperCase() + claim.slice(1);
        return status === "found" ? <Badge tone="good">{text}</Badge> : text;
      },
    },
  ];
  return (
    <Card
      title="The rounds"
      description="Each is a checked result of its own. Open one for its votes, its reasons and its files."
    >
      <Table
        label="Rounds"
        columns={columns}
        rows={timetable.rounds.map((round, index) => ({ ...round, number: index + 1 }))}
      />
    </Card>
  );
}

function MovesCard({ timetable }: { timetable: Timetable }) {
  const place = (name: string | null) => (name === null ? "No place" : <Name>{name}</Name>);
  return (
    <Card title="Moves" description="Made after a round’s vote, so that later rounds had what they needed.">
      <DataTable<TimetableMove>
        label="Moves"
        url={`${useTimetable().apiPath}moves/`}
        query={FOR_GOOD}
        pageSize={10}
        columns={[
          { key: "round", header: "In", cell: ({ round }) => <Name>{timetable.names[round - 1]}</Name> },
          { key: "person", header: "Person", cell: ({ person }) => <Name>{person}</Name> },
          { key: "place", header: "Has", cell: (move) => place(move.place) },
          { key: "instead_of", header: "The vote gave", cell: (move) => place(move.instead_of) },
        ]}
      />
    </Card>
  );
}
