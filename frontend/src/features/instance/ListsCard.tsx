import { Pencil } from "lucide-react";
import type { Version, VersionAgent, VersionJob } from "@/api";
import {
  Badge,
  ButtonLink,
  Card,
  DataTable,
  Name,
  PreferenceList,
  Segmented,
  Term,
  type Column,
} from "@/components";
import { formatNumber, useParam } from "@/lib";
import { ExportMenu } from "../import/ExportMenu";
import { useInstance } from "./api";

/** One version's lists and places. */
export function ListsCard() {
  const { instance, versions } = useInstance();
  const [wanted, setVersion] = useParam("version");
  const [side, setSide] = useParam<"people" | "places">("show", "people");
  const version = versions.find(({ id }) => id === wanted) ?? versions[versions.length - 1];

  function editColumn<Row extends { name: string }>(kind: "person" | "place"): Column<Row> {
    const to = (name: string) =>
      `/instances/${instance.id}/edit?${new URLSearchParams({ version: version.id, [kind]: name })}`;
    return {
      key: "edit",
      header: "",
      align: "end",
      cell: ({ name }) => (
        <ButtonLink
          variant="quiet"
          className="icon-only"
          icon={Pencil}
          to={to(name)}
          aria-label={`Edit ${name}`}
          title="Edit"
        />
      ),
    };
  }
  const toolbar = (
    <Segmented
      label="Show"
      value={side}
      onChange={setSide}
      options={[
        { value: "people", label: "People" },
        { value: "places", label: "Places" },
      ]}
    />
  );

  return (
    <Card
      title="Preferences"
      actions={
        <>
          {versions.length > 1 && (
            <select
              className="instance-select"
              aria-label="Version to show"
              value={version.id}
              onChange={(event) => setVersion(event.target.value)}
            >
              {versions.map(({ id, name }) => (
                <option key={id} value={id}>
                  {name}
                </option>
              ))}
            </select>
          )}
          <ExportMenu version={version.id} size="small" />
        </>
      }
    >
      {side === "places" ? (
        <DataTable
          key="places"
          label="Places"
          url={`versions/${version.id}/jobs/`}
          search="Search places"
          urlKey="places_"
          pageSize={15}
          toolbar={toolbar}
          columns={[...placeColumns(version), editColumn("place")]}
        />
      ) : (
        <DataTable
          key="people"
          label="People"
          url={`versions/${version.id}/agents/`}
          search="Search people"
          urlKey="people_"
          pageSize={15}
          toolbar={toolbar}
          columns={[...PEOPLE_COLUMNS, editColumn("person")]}
        />
      )}
    </Card>
  );
}

const PEOPLE_COLUMNS: Column<VersionAgent>[] = [
  { key: "name", header: "Person", sortable: true, cell: ({ name }) => <Name>{name}</Name> },
  {
    key: "choices",
    header: "Choices, best first",
    sortable: true,
    cell: (row) => <PreferenceList list={row.preferences} />,
  },
];

function placeColumns(version: Version): Column<VersionJob>[] {
  const columns: Column<VersionJob>[] = [
    { key: "name", header: "Place", sortable: true, cell: ({ name }) => <Name>{name}</Name> },
    {
      key: "capacity",
      header: "Capacity",
      sortable: true,
      align: "end",
      cell: ({ capacity }) => (capacity ? formatNumber(capacity) : <Badge>Closed</Badge>),
    },
    {
      key: "first_choices",
      header: "1st choices",
      sortable: true,
      align: "end",
      cell: (row) => formatNumber(row.first_choices),
    },
    {
      key: "listed_by",
      header: "Listed by",
      sortable: true,
      align: "end",
      wideOnly: true,
      cell: (row) => formatNumber(row.listed_by),
    },
  ];
  if (version.group_count) {
    columns.push({
      key: "group",
      header: <Term name="group">Group</Term>,
      cell: ({ group, group_capacity }) =>
        group !== null && (
          <>
            <Name>{group}</Name>{" "}
            <span className="muted small nowrap">up to {formatNumber(group_capacity ?? 0)}</span>
          </>
        ),
    });
  }
  if (version.has_rankings) {
    columns.push({
      key: "ranking",
      header: "Ranks people",
      cell: (row) => <PreferenceList list={row.ranking ?? []} limit={3} empty="Nobody" />,
    });
  }
  return columns;
}
