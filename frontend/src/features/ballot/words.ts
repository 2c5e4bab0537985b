import type { PollBallot } from "@/api";
import { plural } from "@/lib/format";

/** What this ballot ranks. */
export function nounOf({ side }: PollBallot): "place" | "person" {
  return side === "person" ? "place" : "person";
}

/** "Rank 2 to 5 places." */
export function demandOf(ballot: PollBallot): string {
  const { min_choices: least, max_choices: most } = ballot;
  if (ballot.side === "supervisor")
    return "Rank those who chose you. Any that you leave out share the last rank.";
  if (most === null)
    return least > 1 ? `Rank at least ${least} places.` : "Rank the places that you would take.";
  if (least === most) return `Rank ${plural(most, "place")}.`;
  return least > 1 ? `Rank ${least} to ${most} places.` : `Rank up to ${plural(most, "place")}.`;
}

/** In the reader’s own time zone, which it names. */
export function clockTime(iso: string): string {
  const day = { weekday: "short", day: "numeric", month: "short", year: "numeric" } as const;
  return new Date(iso).toLocaleString(undefined, {
    ...day,
    hour: "numeric",
    minute: "2-digit",
    timeZoneName: "short",
  });
}
