import { useState, type ReactNode } from "react";
import type { TableView } from "@/api";
import { Button, Field, Name } from "@/components";
import { plural } from "@/lib";
import type { ColumnRole } from "./api";
import { offeredOnly, withRole, type Offer } from "./roles";

interface Props {
  table: TableView;
  offers: Offer[];
  disabled: boolean;
  /** Whether something in `fields` was changed, so that the roles must be sent. */
  changed?: boolean;
  /** Whether something in `fields` was changed that leaves the roles alone. */
  edited?: boolean;
  fields?: ReactNode;
  /** Each argument is undefined if it is as it was. */
  onApply: (roles?: ColumnRole[], headerRow?: number) => void;
}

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

/** The top of a table, with a menu of roles above each column. */
export function RoleTable({ table, offers, disabled, changed, edited, fields, onApply }: Props) {
  const [chosen, setChosen] = useState(table.roles);
  const [headerRow, setHeaderRow] = useState(String(table.header_row));
  const [shown, setShown] = useState(STEP);
  const roles = offeredOnly(chosen, offers);
  const remapped = changed || roles.join() !== offeredOnly(table.roles, offers).join();
  const moved = headerRow !== "" && Number(headerRow) !== table.header_row;
  const columns = table.headings.slice(0, shown);
  const where = table.holds === "choices" ? "" : ` of ${table.place}`;
  return (
    <div className="stack">
      <div className="row bottom">
        {fields}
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
        aria-label={`The top of ${where ? table.place : "the table"}`}
        tabIndex={0}
      >
        <table className="table import-sheet">
          <thead>
            <tr>
              <td />
              {columns.map((heading, column) => (
                <td key={column} data-role={roles[column]}>
                  <select
                    aria-label={`Column ${letter(column)}${where}${heading && `, ${heading}`}`}
                    value={roles[column]}
                    onChange={(event) =>
                      setChosen(withRole(chosen, column, event.target.value as ColumnRole))
                    }
                  >
                    {offers.map(([role, label]) => (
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
                <th scope="col" key={column} data-role={roles[column]} title={heading}>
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
                  <td key={column} data-role={roles[column]} title={cells[column]}>
                    {cells[column]}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <div className="row">
        <Button
          disabled={disabled || !(remapped || moved || edited)}
          onClick={() => onApply(remapped ? roles : undefined, moved ? Number(headerRow) : undefined)}
        >
          {where ? "Use these columns" : "Read it this way"}
        </Button>
        {shown < table.headings.length && (
          <Button variant="quiet" onClick={() => setShown(shown + 4 * STEP)}>
            Show more of the {plural(table.headings.length, "column")}
          </Button>
        )}
      </div>
    </div>
  );
}
