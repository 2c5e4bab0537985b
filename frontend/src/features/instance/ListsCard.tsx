import { Pencil } from "lucide-react";
import { Fragment, type ReactNode } from "react";
import type { RuleCounts } from "@/api";
import { ButtonLink, Card, DataTable, Segmented, Term, type Column } from "@/components";
import { plural, useParam } from "@/lib";
import { ExportMenu } from "../import/ExportMenu";
import { useInstance } from "./api";
import { groupColumns, peopleColumns, placeColumns } from "./columns";

/** One version's lists and places. */
export function ListsCard() {
  const { instance, versions } = useInstance();
  const [wanted, setVersion] = useParam("version");
  const [asked, setSide] = useParam("show", "people");
  const version = versions.find(({ id }) => id === wanted) ?? versions[versions.length - 1];
  const sides = [
    { value: "people", label: "People" },
    { value: "places", label: "Places" },
  ];
  if (version.group_count) sides.push({ value: "groups", label: "Groups" });
  const side = sides.some(({ value }) => value === asked) ? asked : "people";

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
  const table = (label: string, route: string) => ({
    label,
    url: `versions/${version.id}/${route}/`,
    search: `Search ${side}`,
    urlKey: `${side}_`,
    pageSize: 15,
    toolbar: <Segmented label="Show" value={side} onChange={setSide} options={sides} />,
  });

  return (
    <Card
      title="Preferences"
      description={
        Object.values(version.rule_counts).some(Boolean) && <RulesInUse counts={version.rule_counts} />
      }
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
          key={side}
          {...table("Places", "jobs")}
          columns={[...placeColumns(version), editColumn("place")]}
        />
      ) : side === "groups" ? (
        <DataTable key={side} {...table("Groups", "groups")} columns={groupColumns(version)} />
      ) : (
        <DataTable
          key={side}
          {...table("People", "agents")}
          columns={[...peopleColumns(version), editColumn("person")]}
        />
      )}
    </Card>
  );
}

/** The version's rules in a line. */
function RulesInUse({ counts }: { counts: RuleCounts }) {
  const rules: [number, string, ReactNode][] = [
    [
      counts.minimum,
      "place",
      <>
        with a <Term name="minimum" />
      </>,
    ],
    [
      counts.may_close,
      "place",
      <>
        that <Term name="may close" />
      </>,
    ],
    [counts.group_minimum, "group", "with a minimum"],
    [counts.group_rankings, "group", "with a ranking"],
    [
      counts.weights,
      "person",
      <>
        with <Term name="priority" />
      </>,
    ],
    [counts.assigned, "person", <Term name="assigned" />],
  ];
  return (
    <>
      Rules:{" "}
      {rules
        .filter(([count]) => count > 0)
        .map(([count, noun, rule], index) => (
          <Fragment key={index}>
            {index > 0 && ", "}
            {plural(count, noun)} {rule}
          </Fragment>
        ))}
      .
    </>
  );
}
