import { useState } from "react";
import type { ReadingSummary, Upload, VersionAgent, VersionJob } from "@/api";
import { Badge, Button, Card, DataTable, Name, PreferenceList, Segmented, type Column } from "@/components";
import { formatNumber, plural } from "@/lib";
import type { Options } from "./api";

interface Props {
  upload: Upload;
  summary: ReadingSummary;
  disabled: boolean;
  onOptions: (options: Options) => void;
}

function bounds(least: number | null | undefined, most: number): string {
  return (least ? `${formatNumber(least)} to ` : "") + formatNumber(most);
}

function Person({ name, weight = 1, assigned }: VersionAgent) {
  return (
    <>
      <Name>{name}</Name> {weight > 1 && <Badge>{plural(weight, "vote")}</Badge>}{" "}
      {typeof assigned === "string" && (
        <Badge>
          Assigned to <Name>{assigned}</Name>
        </Badge>
      )}
    </>
  );
}

export function PreviewCard({ upload, summary, disabled, onOptions }: Props) {
  const [side, setSide] = useState<"agents" | "jobs">("agents");
  const [seats, setSeats] = useState(String(upload.options.capacity ?? ""));
  const shared = { url: `uploads/${upload.id}/${side}/`, params: { revision: upload.revision }, pageSize: 8 };
  const places: (Column<VersionJob> | false)[] = [
    { key: "name", header: "Place", sortable: true, cell: (row) => <Name>{row.name}</Name> },
    {
      key: "capacity",
      header: "Seats",
      sortable: true,
      align: "end",
      cell: (row) => bounds(row.minimum, row.capacity) + (row.may_close ? ", or closed" : ""),
    },
    {
      key: "listed_by",
      header: "Listed by",
      sortable: true,
      align: "end",
      cell: (row) => formatNumber(row.listed_by),
    },
    summary.group_count > 0 && {
      key: "group",
      header: "Group and its limit",
      cell: (row) =>
        row.group !== null && (
          <Name>{`${row.group} (${bounds(row.group_minimum, row.group_capacity ?? 0)})`}</Name>
        ),
    },
    summary.has_rankings && {
      key: "ranking",
      header: "Its ranking",
      cell: (row) => <PreferenceList list={row.ranking ?? []} limit={6} empty="Nobody" />,
    },
  ];
  const hasSheet = upload.files.some(({ role }) => role === "capacities");
  return (
    <Card
      title="Preview"
      actions={
        <Segmented
          label="Side"
          value={side}
          onChange={setSide}
          options={[
            { value: "agents", label: "People" },
            { value: "jobs", label: "Places" },
          ]}
        />
      }
    >
      {side === "agents" ? (
        <DataTable<VersionAgent>
          key={side}
          {...shared}
          label="People"
          search={summary.agent_count > 8 ? "Search people" : undefined}
          columns={[
            { key: "name", header: "Person", sortable: true, cell: (row) => <Person {...row} /> },
            {
              key: "choices",
              header: "Choices, best first",
              cell: (row) => <PreferenceList list={row.preferences} limit={6} />,
            },
          ]}
        />
      ) : (
        <DataTable<VersionJob>
          key={side}
          {...shared}
          label="Places"
          search={summary.job_count > 8 ? "Search places" : undefined}
          columns={places.filter((column) => column !== false)}
        />
      )}
      <form
        className="row import-seats"
        onSubmit={(event) => {
          event.preventDefault();
          onOptions({ capacity: seats === "" ? undefined : Number(seats) });
        }}
      >
        <label className="row">
          {hasSheet
            ? "Seats for each place whose capacity is not given"
            : "The same number of seats for every place"}
          <input
            type="number"
            min={0}
            className="import-number"
            value={seats}
            onChange={(event) => setSeats(event.target.value)}
          />
        </label>
        <Button type="submit" disabled={disabled || seats === String(upload.options.capacity ?? "")}>
          Set seats
        </Button>
      </form>
    </Card>
  );
}
