import { keepPreviousData } from "@tanstack/react-query";
import { SearchX } from "lucide-react";
import { useEffect, useEffectEvent, useState, type ReactNode } from "react";
import { useSearchParams } from "react-router";
import { useApi, type ApiOptions, type Paged, type Params } from "@/api";
import { useDebounced, useSetParams } from "@/lib";
import { SearchBox } from "./Field";
import { Empty, ErrorState, Loading } from "./States";
import { Pager, Table, type TableProps } from "./Table";

interface Props<Row> extends Omit<TableProps<Row>, "rows" | "onOrder"> {
  /** A route that answers {count, results} and takes page, page_size, search and ordering. */
  url: string;
  params?: Params;
  /** Options for useApi, such as `body` or `refetchInterval`. */
  query?: ApiOptions<Paged<Row>>;
  /** The search box's label; leave it out for no search. */
  search?: string;
  /** Keep search, order and page in the page's URL, under keys with this prefix ("" for none). */
  urlKey?: string;
  pageSize?: number;
  /** Filters, beside the search box. */
  toolbar?: ReactNode;
  empty?: ReactNode;
}

type View = Record<"search" | "ordering" | "page", string>;

function useView(urlKey: string | undefined): [View, (changes: Partial<View>) => void] {
  const [params] = useSearchParams();
  const setParams = useSetParams();
  const [view, setView] = useState<View>(() => {
    const read = (key: string) => (urlKey === undefined ? "" : (params.get(urlKey + key) ?? ""));
    return { search: read("search"), ordering: read("ordering"), page: read("page") };
  });
  function change(changes: Partial<View>) {
    setView({ ...view, ...changes });
    if (urlKey === undefined) return;
    setParams(Object.fromEntries(Object.entries(changes).map(([key, value]) => [urlKey + key, value])));
  }
  return [view, change];
}

/** A table that the server pages, searches and sorts, with its loading, empty and error states. */
export function DataTable<Row>(props: Props<Row>) {
  const {
    url,
    params,
    query: options,
    search: searchLabel,
    urlKey,
    pageSize = 25,
    toolbar,
    empty,
    ...table
  } = props;
  const [view, change] = useView(urlKey);
  const search = useDebounced(view.search);
  const ordering = view.ordering || table.ordering;
  // A table that starts descending flips to ascending, since "unsorted" would look the same.
  const unsorted = ordering === table.ordering ? (ordering ?? "").replace(/^-/, "") : "";

  // A page number only holds for the list on which it was chosen.
  const list = JSON.stringify([url, params, options?.body]);
  const [pagedList, setPagedList] = useState(list);
  const page = pagedList === list ? Math.max(1, Math.trunc(Number(view.page)) || 1) : 1;
  const query = useApi<Paged<Row>>(
    url,
    { ...params, search, ordering, page, page_size: pageSize },
    { placeholderData: keepPreviousData, ...options },
  );
  const pastTheEnd = page > 1 && !query.isFetching && !query.data?.results.length;
  const restart = useEffectEvent(() => {
    setPagedList(list);
    if (view.page) change({ page: "" });
  });
  useEffect(() => {
    if (pagedList !== list || pastTheEnd) restart();
  }, [pagedList, list, pastTheEnd]);

  function content() {
    if (query.error && !query.data) return <ErrorState error={query.error} retry={query.refetch} />;
    if (!query.data) return <Loading />;
    if (query.data.count === 0) {
      if (search) return <Empty icon={SearchX} title={`Nothing matches “${search}”`} />;
      return empty ?? <Empty title="Nothing here yet" />;
    }
    return (
      <>
        <Table
          {...table}
          rows={query.data.results}
          ordering={ordering}
          onOrder={(next) => change({ ordering: next || unsorted, page: "" })}
        />
        <Pager
          page={page}
          pageSize={pageSize}
          count={query.data.count}
          onPage={(next) => change({ page: next > 1 ? String(next) : "" })}
        />
      </>
    );
  }
  return (
    <div className="stack tight" aria-busy={query.isPlaceholderData || search !== view.search}>
      {(searchLabel || toolbar) && (
        <div className="row between no-print">
          {searchLabel && (
            <SearchBox
              label={searchLabel}
              value={view.search}
              onChange={(text) => change({ search: text, page: "" })}
            />
          )}
          {toolbar && <div className="row">{toolbar}</div>}
        </div>
      )}
      {content()}
    </div>
  );
}
