import { Search } from "lucide-react";
import { useEffect, useEffectEvent, useId, useState, type KeyboardEvent } from "react";
import { useApi, type Paged, type Params } from "@/api";
import { formatNumber, useDebounced } from "@/lib";
import { Name } from "./Text";

interface Props<Row> {
  /** A paged route that takes `search`, such as `versions/{id}/agents/`. */
  url: string;
  params?: Params;
  /** Rows to offer that the server does not have yet. */
  unsaved?: Row[];
  /** The name in a row; `row.name` by default. */
  nameOf?: (row: Row) => string;
  /** The chosen name. Leave it out for a box that empties after each choice. */
  value?: string | null;
  onSelect: (name: string, row: Row) => void;
  /** Called when the user empties the box. */
  onClear?: () => void;
  /** Needed unless the box is inside a Field. */
  label?: string;
  placeholder?: string;
  id?: string;
}

/** Pick one name among any number, by typing part of it. */
export function NameSearch<Row = { name: string }>(props: Props<Row>) {
  const { url, params, value, onSelect, onClear, label, placeholder, id } = props;
  const nameOf = props.nameOf ?? ((row: Row) => (row as { name: string }).name);
  const listId = useId();
  const [typed, setTyped] = useState<string | null>(null);
  const [open, setOpen] = useState(false);
  const [active, setActive] = useState(0);
  const search = useDebounced(typed ?? "", 150);
  const query = useApi<Paged<Row>>(
    open ? url : null,
    { ...params, search, page_size: 8 },
    { staleTime: 30_000 },
  );
  // Options for older text are never offered, so Enter cannot pick the wrong name.
  const page = open && search === (typed ?? "") ? query.data : undefined;
  // A short name such as "7" may be part of so many others that typing more cannot bring it up.
  const crowded = search !== "" && page !== undefined && page.count > page.results.length;
  const exact = useApi<Paged<Row>>(crowded && url.startsWith("versions/") ? url : null, { name: search });
  const isTyped = (row: Row) => nameOf(row) === search;
  const unsaved = (props.unsaved ?? []).filter((row) =>
    nameOf(row).toLowerCase().includes(search.toLowerCase()),
  );
  const found = page ? [...unsaved, ...page.results] : [];
  const rows = exact.isLoading
    ? []
    : [
        ...(exact.data?.count ? exact.data.results : found).filter(isTyped),
        ...found.filter((row) => !isTyped(row)),
      ];

  // Enter, pressed before the options have come, takes the first of them when they do.
  const [entered, setEntered] = useState(false);
  const takeFirst = useEffectEvent(() => choose(rows[0]));
  const due = entered && rows.length > 0;
  useEffect(() => {
    if (due) takeFirst();
  }, [due]);

  function close() {
    setOpen(false);
    setTyped(null);
    setEntered(false);
    setActive(0);
  }
  function choose(row: Row) {
    close();
    onSelect(nameOf(row), row);
  }
  function onKeyDown(event: KeyboardEvent) {
    if (event.key === "ArrowDown" || event.key === "ArrowUp") {
      if (rows.length) setActive((active + (event.key === "ArrowDown" ? 1 : rows.length - 1)) % rows.length);
      setOpen(true);
    } else if (event.key === "Enter") {
      if (rows[active]) choose(rows[active]);
      else setEntered(Boolean(typed));
    } else if (event.key === "Escape" && open) close();
    else return;
    event.preventDefault();
  }
  function note() {
    if (!page || exact.isLoading) return query.error?.message ?? "Searching…";
    if (rows.length === 0) return "No such name";
    const more = page.count + unsaved.length - rows.length;
    return more > 0 && `${formatNumber(more)} more: type to narrow`;
  }

  return (
    <div className="search-box">
      <Search aria-hidden />
      <input
        id={id}
        role="combobox"
        autoComplete="off"
        aria-label={label}
        aria-autocomplete="list"
        aria-expanded={rows.length > 0}
        aria-controls={listId}
        aria-activedescendant={rows[active] ? `${listId}-${active}` : undefined}
        placeholder={placeholder ?? label ?? "Type a name"}
        value={typed ?? value ?? ""}
        onChange={({ target }) => {
          setTyped(target.value);
          setEntered(false);
          setActive(0);
          setOpen(true);
          if (!target.value) onClear?.();
        }}
        onFocus={({ target }) => target.select()}
        onClick={() => setOpen(true)}
        onBlur={close}
        onKeyDown={onKeyDown}
      />
      <div className="popup" hidden={!open} onMouseDown={(event) => event.preventDefault()}>
        <div id={listId} role="listbox" aria-label="Names found" hidden={rows.length === 0}>
          {rows.map((row, index) => (
            <div
              key={index}
              id={`${listId}-${index}`}
              role="option"
              aria-selected={index === active}
              onClick={() => choose(row)}
            >
              <Name>{nameOf(row)}</Name>
            </div>
          ))}
        </div>
        {open && note() && (
          <div className="popup-note" role="status">
            {note()}
          </div>
        )}
      </div>
    </div>
  );
}
