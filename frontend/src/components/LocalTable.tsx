import { SearchX } from "lucide-react";
import { useState } from "react";
import { searchAndSort } from "@/lib/rows";
import { SearchBox } from "./Field";
import { Empty } from "./States";
import { Pager, Table, type TableProps } from "./Table";

interface Props<Row> extends Omit<TableProps<Row>, "ordering" | "onOrder"> {
  /** By column key, the text that the column is searched and sorted by. */
  texts: Record<string, (row: Row) => string>;
  /** The search box's label. It shows once there is more than a page. */
  search: string;
  pageSize?: number;
}

/** A table of rows in hand, paged, searched and sorted in the browser. */
export function LocalTable<Row>({ texts, search, pageSize = 12, rows, columns, ...table }: Props<Row>) {
  const [view, setView] = useState({ wanted: "", ordering: "", page: 1 });
  const found = searchAndSort(rows, texts, view.wanted, view.ordering);
  const page = Math.min(view.page, Math.max(1, Math.ceil(found.length / pageSize)));
  return (
    <div className="stack tight">
      {(rows.length > pageSize || view.wanted) && (
        <div className="row no-print">
          <SearchBox
            label={search}
            value={view.wanted}
            onChange={(text) => setView({ ...view, wanted: text, page: 1 })}
          />
        </div>
      )}
      {found.length ? (
        <Table
          {...table}
          columns={columns.map((column) => ({ ...column, sortable: column.key in texts }))}
          rows={found.slice((page - 1) * pageSize, page * pageSize)}
          ordering={view.ordering}
          onOrder={(ordering) => setView({ ...view, ordering, page: 1 })}
        />
      ) : (
        <Empty icon={SearchX} title={`Nothing matches “${view.wanted}”`} />
      )}
      <Pager
        page={page}
        pageSize={pageSize}
        count={found.length}
        onPage={(next) => setView({ ...view, page: next })}
      />
    </div>
  );
}
