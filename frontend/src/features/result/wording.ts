import type { Status } from "@/api";
import type { Tone } from "@/components";
import { joinNames, plural } from "@/lib";

export const TONES: Record<Status, Tone> = { found: "good", none: "warn", undecided: "neutral" };

export function versionsText(names: string[]): string {
  return names.length > 3 ? plural(names.length, "version") : joinNames(names);
}

export function factorText(factor: string | null): string {
  return factor === "inf" ? "∞" : (factor ?? "–");
}

/** Never 0% or 100% unless it is exactly so. */
export function percent(part: number, whole: number): string {
  const share = (100 * part) / Math.max(whole, 1);
  if (share > 0 && share < 1) return "<1%";
  return share > 99 && share < 100 ? ">99%" : `${Math.round(share)}%`;
}
