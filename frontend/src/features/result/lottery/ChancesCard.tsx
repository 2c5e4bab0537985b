import type { ChanceRow, Result, ResultLottery } from "@/api";
import { useRunScope } from "@/app/run";
import { Badge, Card, DataTable, Figure, Name, Stats, Term, type Column } from "@/components";
import { formatNumber, ordinal, plural } from "@/lib";
import { percent } from "../wording";
import { outcomeColour } from "./chances";
import { ChancesPicture } from "./ChancesPicture";

/** The lottery's own figures, and each person's chances as a picture and a table. */
export function ChancesCard({ result, lottery }: { result: Result; lottery: ResultLottery }) {
  const { apiPath } = useRunScope();
  const { people, version_names: names } = result;
  return (
    <Card
      id="chances"
      title="Everyone’s chances"
      description={`The lottery has ${plural(lottery.allocation_count, "allocation")}, with ${plural(lottery.tickets, "ticket")} in all.${names.length > 1 ? ` Ranks are as in “${names[0]}”.` : ""}`}
    >
      <Stats
        items={[
          {
            label: <Term name="margin">The lottery’s margin</Term>,
            value: <span className="result-fraction">{lottery.worst_margin}</span>,
            note: "exact, and checked",
          },
          {
            label: "Placed on average",
            value: formatNumber(lottery.expected_placed),
            note: `of ${formatNumber(people)}`,
          },
          {
            label: "First choices on average",
            value: formatNumber(lottery.expected_first),
            note: lottery.mean_rank !== null && `average rank ${lottery.mean_rank.toFixed(2)}`,
          },
          {
            label: "Left to chance",
            value: formatNumber(people - lottery.certain),
            note: `${formatNumber(lottery.certain)} get the same in every draw`,
          },
        ]}
      />
      <Figure filename="chances" caption="Each column is a person, or a few with like chances.">
        {(width) => <ChancesPicture lottery={lottery} people={people} width={width} />}
      </Figure>
      <DataTable<ChanceRow>
        label="Chances by person"
        url={`${apiPath}chances/`}
        search="Search people’s chances"
        urlKey="chances_"
        pageSize={15}
        columns={columns(lottery.tickets, result.has_allocation)}
      />
    </Card>
  );
}

function columns(tickets: number, isDrawn: boolean): Column<ChanceRow>[] {
  return [
    { key: "person", header: "Person", sortable: true, cell: ({ person }) => <Name>{person}</Name> },
    {
      key: "luck",
      header: "Chances",
      sortable: true,
      cell: (row) => <Outcomes row={row} total={tickets} isDrawn={isDrawn} />,
    },
  ];
}

function Outcomes({ row, total, isDrawn }: { row: ChanceRow; total: number; isDrawn: boolean }) {
  return (
    <div className="result-outcomes">
      <span className="result-odds" aria-hidden>
        {row.outcomes.map(({ place, rank, tickets }, index) => (
          <span key={index} style={{ flexGrow: tickets / total, background: outcomeColour(place, rank) }} />
        ))}
      </span>
      <ul className="plain-list">
        {row.outcomes.map(({ place, rank, tickets }, index) => (
          <li key={index} title={`${formatNumber(tickets)} of ${plural(total, "ticket")}`}>
            <strong className="number">{percent(tickets, total)}</strong>{" "}
            {place === null ? "no place" : <Name>{place}</Name>}{" "}
            <span className="muted small">{rank ? ordinal(rank) : row.assigned && "assigned"}</span>{" "}
            {isDrawn && place === row.drawn && <Badge tone="info">Drawn</Badge>}
          </li>
        ))}
      </ul>
    </div>
  );
}
