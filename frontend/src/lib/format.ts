const numbers = new Intl.NumberFormat("en", { maximumFractionDigits: 2 });
const ordinals = new Intl.PluralRules("en", { type: "ordinal" });
const lists = new Intl.ListFormat("en-GB");
const SUFFIXES: Partial<Record<Intl.LDMLPluralRule, string>> = { one: "st", two: "nd", few: "rd" };

/** 12345.678 → "12,345.68" */
export function formatNumber(value: number): string {
  return numbers.format(value);
}

/** plural(3, "place") → "3 places"; plural(1, "person") → "1 person"; plural(2, "person") → "2 people" */
export function plural(count: number, one: string, many = one === "person" ? "people" : `${one}s`): string {
  return `${formatNumber(count)} ${count === 1 ? one : many}`;
}

/** 2 → "2nd" */
export function ordinal(rank: number): string {
  return `${rank}${SUFFIXES[ordinals.select(rank)] ?? "th"}`;
}

/** ["a", "b", "c"] → "a, b and c" */
export function joinNames(names: string[]): string {
  return lists.format(names);
}

export function formatDate(iso: string): string {
  return new Date(iso).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
}

/** "5 minutes ago" or "in 3 days"; a plain date beyond a week. */
export function formatRelative(iso: string): string {
  const minutes = (new Date(iso).getTime() - Date.now()) / 60_000;
  const relative = new Intl.RelativeTimeFormat("en", { numeric: "auto" });
  if (Math.abs(minutes) < 1) return "just now";
  if (Math.abs(minutes) < 60) return relative.format(Math.trunc(minutes), "minute");
  if (Math.abs(minutes) < 1440) return relative.format(Math.trunc(minutes / 60), "hour");
  if (Math.abs(minutes) < 7 * 1440) return relative.format(Math.round(minutes / 1440), "day");
  return new Date(iso).toLocaleDateString(undefined, { dateStyle: "medium" });
}

/** Shorten a name for a picture, where text cannot wrap. */
export function truncate(text: string, length: number): string {
  const letters = [...text];
  return letters.length > length ? `${letters.slice(0, length - 1).join("")}…` : text;
}

/** The colour of a rank obtained, counted from 1. */
export function rankColour(rank: number): string {
  return `var(--rank-${Math.min(rank, 5)})`;
}
