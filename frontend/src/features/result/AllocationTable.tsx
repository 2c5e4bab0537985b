import { X } from "lucide-react";
import { Fragment } from "react";
import { Link, useLocation } from "react-router";
import type { PersonRow, PlaceRow, Result, ResultName } from "@/api";
import { useRunScope } from "@/app/run";
import { Badge, Button, Card, DataTable, Empty, Name, Segmented, type Column } from "@/components";
import { formatNumber, ordinal, plural, rankColour, truncate, useParam, useSetParams } from "@/lib";
import { FOR_GOOD } from "./api";
import { TheirList } from "./TheirList";

const MOST_RANK_COLUMNS = 3;

type Show = "all" | "unmatched" | "assigned" | "clash" | "places";

interface Props {
  result: Result;
  version: number;
}

/** The allocation as a table, by person or by place. */
export function AllocationTable({ result, version }: Props) {
  const { apiPath } = useRunScope();
  const setParams = useSetParams();
  const options: { value: Show; label: string }[] = [
    { value: "all", label: "By person" },
    { value: "places", label: "By place" },
    {
      value: "unmatched",
      label: `${result.leftover_count ? "None of their choices" : "No place"} (${formatNumber(result.people - result.placed)})`,
    },
  ];
  if (result.assigned_count) options.push({ value: "assigned", label: "Assigned" });
  if (result.clash?.people_count) options.push({ value: "clash", label: "In the clash" });
  const [asked] = useParam<Show>("show", "all");
  const [within, setWithin] = useParam("in");
  const show = options.some(({ value }) => value === asked) ? asked : "all";
  const switcher = (
    <Segmented
      label="Rows to show"
      value={show}
      options={options}
      onChange={(value) => setParams({ show: value === "all" ? null : value, in: null })}
    />
  );
  return (
    <Card id="table" title="Who gets what" actions={switcher}>
      {show === "places" ? (
        <DataTable<PlaceRow>
          key="places"
          label="Allocation by place"
          url={`${apiPath}places/`}
          params={{ version: version + 1 }}
          query={FOR_GOOD}
          search="Search places"
          urlKey="places_"
          columns={PLACE_COLUMNS}
        />
      ) : (
        <DataTable<PersonRow>
          key="people"
          label="Allocation by person"
          url={`${apiPath}rows/`}
          params={{ version: version + 1, show, place: within }}
          toolbar={
            within && (
              <Button size="small" icon={X} onClick={() => setWithin(null)}>
                Only {truncate(within, 30)}
              </Button>
            )
          }
          query={FOR_GOOD}
          search="Search people or places"
          urlKey=""
          columns={personColumns(result.version_names, version)}
          empty={<Empty title={show === "unmatched" ? "Everyone has a place" : "There is nobody here"} />}
        />
      )}
    </Card>
  );
}

/** The people that the reason names, where there is no allocation to list them in. */
export function ClashTable({ version, names }: { version: number; names: string[] }) {
  const { apiPath } = useRunScope();
  return (
    <Card title="In the clash">
      <DataTable<PersonRow>
        label="People in the clash"
        url={`${apiPath}rows/`}
        params={{ version: version + 1, show: "clash" }}
        query={FOR_GOOD}
        search="Search people"
        urlKey=""
        columns={[
          { key: "person", header: "Person", sortable: true, cell: (row) => <Name>{row.person}</Name> },
          listColumn(names, version),
        ]}
      />
    </Card>
  );
}

/** A name that opens its part of the picture. */
function FocusLink({ kind, name }: ResultName) {
  const params = new URLSearchParams(useLocation().search);
  params.delete(kind === "person" ? "place" : "person");
  params.set(kind, name);
  return (
    <Link className="result-name" to={{ search: `?${params}`, hash: "#picture" }}>
      <Name>{name}</Name>
    </Link>
  );
}

/** Opens the table of all who got one place. */
function Everyone({ place, children }: { place: string; children: string }) {
  const setParams = useSetParams();
  return (
    <>
      {" "}
      <button
        type="button"
        className="link-button"
        onClick={() => setParams({ show: null, search: null, page: null, in: place })}
      >
        {children}
      </button>
    </>
  );
}

function PlaceOf({ place, assigned, leftover }: PersonRow) {
  const seat = place ?? leftover;
  if (seat === null) return <Badge tone="bad">No place</Badge>;
  return (
    <>
      <FocusLink kind="place" name={seat} /> {assigned && <Badge>Assigned</Badge>}
      {leftover !== null && <Badge tone="warn">Not their choice</Badge>}
    </>
  );
}

function Rank({ rank }: { rank: number | null }) {
  if (rank === null) return <span className="muted">–</span>;
  return (
    <span className="nowrap">
      <span className="result-dot" style={{ background: rankColour(rank) }} aria-hidden />
      {ordinal(rank)}
    </span>
  );
}

function listColumn(names: string[], version: number): Column<PersonRow> {
  const header = names.length > 1 ? `Their list in ${truncate(names[version], 40)}` : "Their list";
  return { key: "list", header, cell: (row) => <TheirList list={row} place={row.place} /> };
}

function personColumns(names: string[], version: number): Column<PersonRow>[] {
  const shown = names.length > MOST_RANK_COLUMNS ? [version] : [...names.keys()];
  return [
    {
      key: "person",
      header: "Person",
      sortable: true,
      cell: (row) => <FocusLink kind="person" name={row.person} />,
    },
    {
      key: "place",
      header: "Place",
      sortable: true,
      cell: (row) => <PlaceOf {...row} />,
    },
    ...shown.map((index) => ({
      key: index === version ? "rank" : `rank ${index}`,
      header: names.length > 1 ? `Rank in ${truncate(names[index], 20)}` : "Rank",
      sortable: index === version,
      wideOnly: index !== version,
      cell: (row: PersonRow) => <Rank rank={row.ranks[index]} />,
    })),
    { ...listColumn(names, version), wideOnly: true },
  ];
}

function count(
  key: "seats" | "filled" | "first_choices",
  header: string,
  wideOnly = false,
): Column<PlaceRow> {
  return { key, header, wideOnly, sortable: true, align: "end", cell: (row) => formatNumber(row[key]) };
}

const PLACE_COLUMNS: Column<PlaceRow>[] = [
  {
    key: "place",
    header: "Place",
    sortable: true,
    cell: ({ place, group }) => (
      <>
        <FocusLink kind="place" name={place} />
        {group !== null && (
          <div className="muted small">
            <Name>{group}</Name>
          </div>
        )}
      </>
    ),
  },
  count("filled", "Filled"),
  count("seats", "Seats"),
  count("first_choices", "First choice of", true),
  {
    key: "people",
    header: "People",
    cell: ({ place, people, filled, closed, leftovers }) => (
      <>
        {people.map((name, index) => (
          <Fragment key={name}>
            {index > 0 && ", "}
            <Name>{name}</Name>
          </Fragment>
        ))}
        {filled > people.length && (
          <Everyone place={place}>{`and ${formatNumber(filled - people.length)} more`}</Everyone>
        )}
        {closed ? (
          <Badge>Does not run</Badge>
        ) : (
          filled + leftovers === 0 && <span className="muted">Nobody</span>
        )}
        {leftovers > 0 && (
          <Everyone place={place}>{`${filled ? "and " : ""}${plural(leftovers, "leftover seat")}`}</Everyone>
        )}
      </>
    ),
  },
];
