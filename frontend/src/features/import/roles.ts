import type { TableView, Upload } from "@/api";
import type { ColumnRole, Layout, Options } from "./api";

export type Offer = [ColumnRole, string];
type Stored = Upload["options"];
type SideRole = NonNullable<Stored["side_columns"]>[number]["role"];

const CHOICE: Record<Layout, string> = {
  choices: "A choice",
  grid: "A place",
  long: "",
  cell: "The ranking",
};
const OF_PLACES: Offer[] = [
  ["seats", "Seats"],
  ["minimum", "Minimum"],
  ["may-close", "May close"],
  ["supervisor", "Supervisor"],
  ["supervisor-seats", "Supervisor’s limit"],
  ["supervisor-minimum", "Supervisor’s minimum"],
];
const OF_PEOPLE: Offer[] = [
  ["priority", "Priority"],
  ["assigned", "Assigned to"],
  ["day", "Day or time slot"],
];
const SEVERAL: ColumnRole[] = ["", "person", "choice"];
const THEIR_RANKS: Offer[] = [
  ["place-rank", "Its rank of the person"],
  ["supervisor-rank", "Supervisor’s rank"],
];

/** The roles that a column of the people's choices can have. The reader alone finds the places' own ranks. */
export function mainRoles(layout: Layout, found: ColumnRole[]): Offer[] {
  const lists: Offer[] =
    layout === "long"
      ? [
          ["job", "The place"],
          ["rank", "Its rank"],
          ...OF_PLACES,
          ...THEIR_RANKS.filter(([role]) => found.includes(role)),
        ]
      : [["choice", CHOICE[layout]]];
  return [["", "Extra"], ["person", "Person’s name"], ["id", "Person’s ID"], ...lists, ...OF_PEOPLE];
}

export const SIDE_ROLES: Offer[] = [
  ["", "Not read"],
  ["place", "Place"],
  ["alias", "Its other name"],
  ...OF_PLACES,
  ["supervisor-alias", "Supervisor’s number"],
  ["person", "Person"],
  ["choice", "Part of a ranking"],
  ["rank", "Rank or mark"],
  ...OF_PEOPLE,
];

/** The roles as a menu of these offers shows them. */
export function offeredOnly(roles: ColumnRole[], offers: Offer[]): ColumnRole[] {
  return roles.map((role) => (offers.some(([offer]) => offer === role) ? role : ""));
}

/** Give a column a role, and take it from any other if only one column can have it. */
export function withRole(roles: ColumnRole[], column: number, role: ColumnRole): ColumnRole[] {
  return roles.map((other, at) =>
    at === column ? role : other === role && !SEVERAL.includes(role) ? "" : other,
  );
}

function having(roles: ColumnRole[], role: ColumnRole): string[] {
  return roles.flatMap((other, column) => (other === role ? [`#${column + 1}`] : []));
}

function sideColumns(table: TableView, roles: ColumnRole[], named: ColumnRole[], stored: Stored) {
  const own = named
    .filter((role) => roles.includes(role))
    .map((role) => ({
      table: table.place,
      role: (role || "ignore") as SideRole,
      columns: having(roles, role).join(),
    }));
  return [...(stored.side_columns ?? []).filter((entry) => entry.table !== table.place), ...own];
}

/** The options that read the people's choices with these roles. */
export function mainOptions(table: TableView, layout: Layout, roles: ColumnRole[], stored: Stored): Options {
  // The reader would find a priority or seats again by the heading, unless told to leave the column alone.
  const byHeading = ["ignore", ...[...OF_PEOPLE, ...OF_PLACES, ...THEIR_RANKS].map(([role]) => role)];
  return {
    layout,
    person_columns: having(roles, "person"),
    id_column: having(roles, "id")[0],
    choice_columns: having(roles, "choice"),
    job_column: having(roles, "job")[0],
    rank_column: having(roles, "rank")[0],
    priority_column: having(roles, "priority")[0],
    assigned_column: having(roles, "assigned")[0],
    day_column: having(roles, "day")[0],
    day: having(roles, "day").join() === having(table.roles, "day").join() ? stored.day : undefined,
    ignore_columns: having(roles, "").filter((column) =>
      byHeading.includes(table.roles[Number(column.slice(1)) - 1]),
    ),
    side_columns: sideColumns(
      table,
      roles,
      OF_PLACES.map(([role]) => role),
      stored,
    ),
  };
}

/** The options that read a side table with these roles and this row of headings, where they were changed. */
export function sideOptions(table: TableView, stored: Stored, roles?: ColumnRole[], row?: number): Options {
  const otherRows = (stored.side_header_rows ?? []).filter((entry) => entry.table !== table.place);
  return {
    ...(roles && {
      side_columns: sideColumns(
        table,
        roles,
        SIDE_ROLES.map(([role]) => role),
        stored,
      ),
    }),
    ...(row !== undefined && { side_header_rows: [...otherRows, { table: table.place, row }] }),
  };
}

/** The options less what they say of the tables in these files. */
export function withoutFiles(stored: Stored, names: string[]): Options {
  const stays = ({ table }: { table: string }) =>
    !names.some((name) => table === name || table.startsWith(`${name}, sheet `));
  return {
    ...stored,
    side_columns: stored.side_columns?.filter(stays),
    side_header_rows: stored.side_header_rows?.filter(stays),
  };
}
