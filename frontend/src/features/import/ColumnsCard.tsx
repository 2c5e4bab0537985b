import { useState } from "react";
import type { TableView, Upload } from "@/api";
import { Button, Card, Field, Name } from "@/components";
import type { Layout, Options } from "./api";
import { mainOptions, mainRoles, SIDE_ROLES, sideOptions } from "./roles";
import { RoleTable } from "./RoleTable";

interface Props {
  table: TableView | null;
  sideTables: TableView[];
  options: Upload["options"];
  disabled: boolean;
  onOptions: (options: Options) => void;
  onReset: () => void;
}

const LAYOUTS: Record<Layout, string> = {
  choices: "A column for each choice",
  grid: "A column for each place",
  long: "A row for each choice",
  cell: "The whole ranking in one cell",
};
const HOLDS: Record<NonNullable<TableView["holds"]>, string> = {
  choices: "people’s choices",
  places: "places or supervisors",
  rankings: "the places’ rankings",
  people: "people’s priorities and assigned places",
  "": "not read",
};

/** The top of each table, with what each column was taken for. */
export function ColumnsCard({ table, sideTables, options, disabled, onOptions, onReset }: Props) {
  const corrected = Object.keys(options).length > 0;
  if (!table && sideTables.length === 0) return null;
  return (
    <Card
      title="Columns"
      description="Correct any that were misread. Extra columns are carried along into the results."
      actions={
        corrected && (
          <Button variant="quiet" disabled={disabled} onClick={onReset}>
            Undo my corrections
          </Button>
        )
      }
    >
      {table && (
        <Choices
          key={JSON.stringify(table)}
          table={table}
          options={options}
          disabled={disabled}
          onOptions={onOptions}
        />
      )}
      {sideTables.map((side) => (
        <details className="import-side" key={`${side.place} ${side.holds}`} open={side.holds !== ""}>
          <summary>
            <Name>{side.place ?? ""}</Name>: <span className="muted">{HOLDS[side.holds ?? ""]}</span>
          </summary>
          <RoleTable
            key={JSON.stringify(side)}
            table={side}
            offers={SIDE_ROLES}
            disabled={disabled}
            onApply={(roles, row) => onOptions(sideOptions(side, options, roles, row))}
          />
        </details>
      ))}
    </Card>
  );
}

function Choices({
  table,
  options,
  disabled,
  onOptions,
}: { table: TableView } & Pick<Props, "options" | "disabled" | "onOptions">) {
  const [layout, setLayout] = useState<Layout>(table.layout ?? "choices");
  const ignored = options.ignore_rows?.join(", ") ?? "";
  const [rows, setRows] = useState(ignored);

  function chooseSheet(sheet: string) {
    const named = mainOptions(table, layout, [], options);
    const cleared = Object.fromEntries(Object.keys(named).map((key) => [key, undefined]));
    onOptions({ ...cleared, header_row: undefined, ignore_rows: undefined, sheet });
  }

  return (
    <RoleTable
      table={table}
      offers={mainRoles(layout, table.roles)}
      disabled={disabled}
      changed={layout !== (table.layout ?? "choices")}
      edited={rows !== ignored}
      onApply={(roles, row) =>
        onOptions({
          ignore_rows: rows.trim() ? [rows.trim()] : undefined,
          ...(roles && mainOptions(table, layout, roles, options)),
          ...(row !== undefined && { header_row: row }),
        })
      }
      fields={
        <>
          {table.sheets.length > 1 && (
            <Field label="Sheet">
              <select
                value={table.sheet ?? ""}
                disabled={disabled}
                onChange={(event) => chooseSheet(event.target.value)}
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
          <Field label="Rows to leave out">
            <input
              value={rows}
              placeholder="e.g. 2, 10:12"
              size={10}
              onChange={(event) => setRows(event.target.value)}
            />
          </Field>
        </>
      }
    />
  );
}
