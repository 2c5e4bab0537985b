const natural = new Intl.Collator(undefined, { numeric: true, sensitivity: "base" });

/** The rows with `search` in any of their `texts`, sorted by the text that `ordering` names ("-name" descends). */
export function searchAndSort<Row>(
  rows: Row[],
  texts: Record<string, (row: Row) => string>,
  search: string,
  ordering: string,
): Row[] {
  const wanted = search.trim().toLowerCase();
  const found = rows.filter((row) =>
    Object.values(texts).some((text) => text(row).toLowerCase().includes(wanted)),
  );
  if (!ordering) return found;
  const text = texts[ordering.replace(/^-/, "")];
  const sign = ordering.startsWith("-") ? -1 : 1;
  return found.sort((one, other) => sign * natural.compare(text(one), text(other)));
}
