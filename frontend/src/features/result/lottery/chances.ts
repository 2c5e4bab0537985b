import { ordinal, rankColour } from "@/lib";

/** What the server's `shares` stand for, in their order. */
export const BANDS = [
  ...[1, 2, 3, 4].map((rank) => ({ label: `${ordinal(rank)} choice`, fill: rankColour(rank) })),
  { label: "5th or lower", fill: rankColour(5) },
  { label: "Assigned", fill: "var(--line-strong)" },
  { label: "No place", fill: "var(--bad)" },
];

export function outcomeColour(place: string | null, rank: number | null): string {
  return rank ? rankColour(rank) : BANDS[place === null ? 6 : 5].fill;
}
