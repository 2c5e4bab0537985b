import { useState } from "react";
import type { TableView } from "@/api";
import { Button, Card, Field, Name } from "@/components";
import { plural } from "@/lib";
import type { ColumnRole, Layout, Options } from "./api";

interface Props {
  table: TableView;
  disabled: boolean;
  corrected: boolean;
  onOptions: (options: Options) => void;
  onReset: () => void;
}

const LAYOUTS: Record<Layout, string> = {
  choices: "A column for each choice",
  grid: "A column for each place",
  long: "A row for each choice",
  cell: "The whole ranking in one cell",
};
const CHOICE: Record<Layout, string> = {
  choices: "A choice",
  grid: "A place",
  long: "",
  cell: "The ranking",
};
const UNMAPPED: Options = Object.fromEntries(
  ["layout", "person_columns", "id_column", "choice_columns", "job_column", "rank_column"].map((key) => [
    key,
    undefined,
  ]),
);
const STEP = 60;

function letter(column: number): string {
  let text = "";
  for (let rest = column + 1; rest > 0; rest = Math.floor((rest - 1) / 26)) {
    text = String.fromCharCode(65 + ((rest - 1) % 26)) + text;
  }
  return text;
}

/** A form's own columns come first, so the choices may start out of sight. */
function showChoices(region: HTMLDivElement | null) {
  const first = region?.querySelector<HTMLElement>("[data-role=choice], [data-role=job]");
  if (region && first && first.offsetLeft + first.offsetWidth > region.clientWidth) {
    region.scrollLeft = first.offsetLeft - region.clientWidth / 2;
  }
}

/** The top of the table, with what each column was taken for. */
export function ColumnsCard({ table, disabled, corrected, onOptions, onReset }: Props) {
  const [layout, setLayout] = useState<Layout>(table.layout ?? "choices");
  const [roles, setRoles] = useState(table.roles);
  const [headerRow, setHeaderRow] = useState(String(table.header_row));
  const [shown, setShown] = useState(STEP);
  const offered: [ColumnRole, string][] = [
    ["", "Extra"],
    ["person", "Person’s name"],
    ["id", "Person’s ID"],
    ...((layout === "long"
      ? [
          ["job", "The place"],
          ["rank", "Its rank"],
        ]
      : [["choice", CHOICE[layout]]]) as [ColumnRole, string][]),
  ];
  const roleOf = (column: number) => (offered.some(([role]) => role === roles[column]) ? roles[column] : "");
  const having = (role: ColumnRole) =>
    roles.flatMap((_, column) => (roleOf(column) === role ? [`#${column + 1}`] : []));
  const remapped = roles.join() !== table.roles.join() || layout !== (table.layout ?? "choices");
  const moved = headerRow !== "" && Number(headerRow) !== table.header_row;
  const columns = table.headings.slice(0, shown);

  function assign(column: number, role: ColumnRole) {
    const single = ["id", "job", "rank"].includes(role);
    setRoles(roles.map((other, at) => (at === column ? role : single && other === role ? "" : other)));
  }

  function apply() {
    const mapping = {
      layout,
      person_columns: having("person"),
      id_column: having("id")[0],
      choice_columns: having("choice"),
      job_column: having("job")[0],
      rank_column: having("rank")[0],
    };
    onOptions({ ...(remapped ? mapping : {}), ...(moved ? { header_row: Number(headerRow) } : {}) });
  }

  return (
    <Card
      title="Columns"
      description="Correct any that were misread. Extra columns are carried along into the results."
    >
      <div className="row bottom">
        {table.sheets.length > 1 && (
          <Field label="Sheet">
            <select
              value={table.sheet ?? ""}
              disabled={disabled}
              onChange={(event) =>
                onOptions({ ...UNMAPPED, header_row: undefined, sheet: event.target.value })
              }
            >
              {table.sheets.map((sheet) => (
                <option key={sheet} value={sheet}>
                  {sheet}
                </option>
              ))}
            </select>
          </Field>
        )}
        <Field label="Layout">
          <select value={layout} onChange={(event) => setLayout(event.target.value as Layout)}>
            {Object.entries(LAYOUTS).map(([value, label]) => (
              <option key={value} value={value}>
                {label}
              </option>
            ))}
          </select>
        </Field>
        <Field label="Row of headings (0 for none)">
          <input
            type="number"
            min={0}
            className="import-number"
            value={headerRow}
            onChange={(event) => setHeaderRow(event.target.value)}
          />
        </Field>
      </div>
      <div
        className="table-scroll"
        ref={showChoices}
        role="region"
        aria-label="The top of the table"
        tabIndex={0}
      >
        <table className="table import-sheet">
          <thead>
            <tr>
              <td />
              {columns.map((heading, column) => (
                <td key={column} data-role={roleOf(column)}>
                  <select
                    aria-label={`Column ${letter(column)}${heading && `, ${heading}`}`}
                    value={roleOf(column)}
                    onChange={(event) => assign(column, event.target.value as ColumnRole)}
                  >
                    {offered.map(([role, label]) => (
                      <option key={role} value={role}>
                        {label}
                      </option>
                    ))}
                  </select>
                </td>
              ))}
            </tr>
            <tr>
              <th scope="col">Row</th>
              {columns.map((heading, column) => (
                <th scope="col" key={column} data-role={roleOf(column)} title={heading}>
                  <span className="import-heading">
                    <Name>{heading || letter(column)}</Name>
                  </span>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {table.rows.slice(0, 5).map(({ line, cells }) => (
              <tr key={line}>
                <th scope="row" className="muted">
                  {line}
                </th>
                {columns.map((_, column) => (
                  <td key={column} data-role={roleOf(column)} title={cells[column]}>
                    {cells[column]}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <div className="row">
        <Button disabled={disabled || !(remapped || moved)} onClick={apply}>
          Read it this way
        </Button>
        {shown < table.headings.length && (
          <Button variant="quiet" onClick={() => setShown(shown + 4 * STEP)}>
            Show more of the {plural(table.headings.length, "column")}
          </Button>
        )}
        {corrected && (
          <Button variant="quiet" disabled={disabled} onClick={onReset}>
            Undo my corrections
          </Button>
        )}
      </div>
    </Card>
  );
}
