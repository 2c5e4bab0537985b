/** The columns of a version's tables. A rule has a column only where it is in use. */
import type { Version, VersionAgent, VersionGroup, VersionJob } from "@/api";
import { Badge, Name, PreferenceList, Term, type Column } from "@/components";
import { formatNumber } from "@/lib";

function nameColumn<Row extends { name: string }>(header: string): Column<Row> {
  return { key: "name", header, sortable: true, cell: ({ name }) => <Name>{name}</Name> };
}

function countColumn<Key extends string>(
  key: Key,
  header: string,
): Column<{ name: string } & Partial<Record<Key, number>>> {
  return { key, header, sortable: true, align: "end", cell: (row) => formatNumber(row[key] ?? 0) };
}

const CAPACITY: Column<VersionJob | VersionGroup> = {
  ...countColumn("capacity", "Capacity"),
  cell: ({ capacity }) => (capacity ? formatNumber(capacity) : <Badge>Closed</Badge>),
};

const RANKING: Column<VersionJob | VersionGroup> = {
  key: "ranking",
  header: "Ranks people",
  cell: (row) => <PreferenceList list={row.ranking ?? []} limit={3} empty="Nobody" />,
};

export function peopleColumns({ rule_counts }: Version): Column<VersionAgent>[] {
  const columns: Column<VersionAgent>[] = [
    nameColumn("Person"),
    {
      key: "choices",
      header: "Choices, best first",
      sortable: true,
      cell: (row) => <PreferenceList list={row.preferences} />,
    },
  ];
  if (rule_counts.weights) columns.push(countColumn("weight", "Priority"));
  if (rule_counts.assigned) {
    columns.push({
      key: "assigned",
      header: "Assigned to",
      sortable: true,
      cell: ({ assigned }) => assigned != null && <Name>{assigned}</Name>,
    });
  }
  return columns;
}

export function placeColumns({ rule_counts, group_count, has_rankings }: Version): Column<VersionJob>[] {
  const columns: Column<VersionJob>[] = [nameColumn("Place"), CAPACITY];
  if (rule_counts.minimum || rule_counts.may_close) {
    columns.push({
      ...countColumn("minimum", "Minimum"),
      cell: ({ minimum, may_close }: VersionJob) => (
        <>
          {may_close && <Badge>May close</Badge>} {minimum ? formatNumber(minimum) : "–"}
        </>
      ),
    });
  }
  columns.push(countColumn("first_choices", "1st choices"), {
    ...countColumn("listed_by", "Listed by"),
    wideOnly: true,
  });
  if (group_count) {
    columns.push({
      key: "group",
      header: <Term name="group">Group</Term>,
      cell: ({ group, group_capacity, group_minimum }) =>
        group !== null && (
          <>
            <Name>{group}</Name>{" "}
            <span className="muted small nowrap">
              {group_minimum ? formatNumber(group_minimum) : "up"} to {formatNumber(group_capacity ?? 0)}
            </span>
          </>
        ),
    });
  }
  return has_rankings ? [...columns, RANKING] : columns;
}

export function groupColumns({ rule_counts }: Version): Column<VersionGroup>[] {
  const columns: Column<VersionGroup>[] = [nameColumn("Group"), countColumn("job_count", "Places"), CAPACITY];
  if (rule_counts.group_minimum) columns.push(countColumn("minimum", "Minimum"));
  return rule_counts.group_rankings ? [...columns, RANKING] : columns;
}
