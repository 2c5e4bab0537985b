import { getCoreRowModel, useReactTable, type SortingState } from "@tanstack/react-table";
import { ArrowDown, ArrowUp, ChevronLeft, ChevronRight, ChevronsUpDown } from "lucide-react";
import type { ReactNode } from "react";
import { formatNumber } from "@/lib";
import { IconButton } from "./Button";

export interface Column<Row> {
  /** Also the server's `ordering` value, if the column is sortable. */
  key: string;
  header: ReactNode;
  cell: (row: Row) => ReactNode;
  sortable?: boolean;
  align?: "end" | "center";
  /** Left out at phone width. */
  wideOnly?: boolean;
}

export interface TableProps<Row> {
  /** The table's accessible name. */
  label: string;
  columns: Column<Row>[];
  rows: Row[];
  rowKey?: (row: Row) => string;
  rowClass?: (row: Row) => string | undefined;
  /** "name" or "-name". */
  ordering?: string;
  onOrder?: (ordering: string) => void;
}

/** The rows given, as they are. For anything with a row a person, see DataTable. */
export function Table<Row>({
  label,
  columns,
  rows,
  rowKey,
  rowClass,
  ordering = "",
  onOrder,
}: TableProps<Row>) {
  const sorting: SortingState = ordering
    ? [{ id: ordering.replace(/^-/, ""), desc: ordering[0] === "-" }]
    : [];
  const table = useReactTable({
    data: rows,
    columns: columns.map(({ key, sortable }) => ({
      id: key,
      accessorFn: (row: Row) => row,
      enableSorting: Boolean(sortable && onOrder),
    })),
    getRowId: rowKey,
    getCoreRowModel: getCoreRowModel(),
    manualSorting: true,
    manualPagination: true,
    enableMultiSort: false,
    sortDescFirst: false,
    state: { sorting },
    onSortingChange: (update) => {
      const [next] = typeof update === "function" ? update(sorting) : update;
      onOrder?.(next ? `${next.desc ? "-" : ""}${next.id}` : "");
    },
  });
  const classes = columns.map(({ align, wideOnly }) =>
    [align && `align-${align}`, wideOnly && "wide-only"].filter(Boolean).join(" "),
  );

  return (
    <div className="table-scroll" role="group" aria-label={`${label}, scrollable`} tabIndex={0}>
      <table className="table" aria-label={label}>
        <thead>
          <tr>
            {table.getAllColumns().map((column, index) => {
              const sorted = column.getIsSorted();
              const Arrow = sorted ? { asc: ArrowUp, desc: ArrowDown }[sorted] : ChevronsUpDown;
              return (
                <th
                  key={column.id}
                  scope="col"
                  className={classes[index]}
                  aria-sort={sorted ? (`${sorted}ending` as const) : undefined}
                >
                  {column.getCanSort() ? (
                    <button type="button" className="table-sort" onClick={column.getToggleSortingHandler()}>
                      {columns[index].header}
                      <Arrow className={sorted ? undefined : "unsorted"} aria-hidden />
                    </button>
                  ) : (
                    columns[index].header || <span className="visually-hidden">Actions</span>
                  )}
                </th>
              );
            })}
          </tr>
        </thead>
        <tbody>
          {table.getRowModel().rows.map(({ id, original }) => (
            <tr key={id} className={rowClass?.(original)}>
              {columns.map((column, index) => (
                <td key={column.key} className={classes[index]}>
                  {column.cell(original)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

interface PagerProps {
  page: number;
  pageSize: number;
  count: number;
  onPage: (page: number) => void;
}

/** Shows nothing when everything fits on one page. */
export function Pager({ page, pageSize, count, onPage }: PagerProps) {
  const pages = Math.ceil(count / pageSize);
  if (pages <= 1) return null;
  return (
    <div className="pager row between">
      <span role="status">
        {formatNumber((page - 1) * pageSize + 1)}–{formatNumber(Math.min(page * pageSize, count))} of{" "}
        {formatNumber(count)}
      </span>
      <div className="row no-print">
        <IconButton
          icon={ChevronLeft}
          label="Previous page"
          disabled={page <= 1}
          onClick={() => onPage(page - 1)}
        />
        <span>
          Page {formatNumber(page)} of {formatNumber(pages)}
        </span>
        <IconButton
          icon={ChevronRight}
          label="Next page"
          disabled={page >= pages}
          onClick={() => onPage(page + 1)}
        />
      </div>
    </div>
  );
}
