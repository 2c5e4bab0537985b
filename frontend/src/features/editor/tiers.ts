/** A ranked list as tiers of equally liked names, and the moves that the list editor makes on it. */
import type { Ranking } from "@/api";

export type Tiers = string[][];

export function toTiers(list: Ranking): Tiers {
  return list.map((entry) => [entry].flat());
}

export function toRanking(tiers: Tiers): Ranking {
  return tiers.filter((tier) => tier.length > 0).map((tier) => (tier.length === 1 ? tier[0] : tier));
}

/** Whether two lists say the same; the order inside a tie means nothing. */
export function sameRanking(a: Ranking, b: Ranking): boolean {
  const key = (list: Ranking) => JSON.stringify(toTiers(list).map((tier) => tier.toSorted()));
  return key(a) === key(b);
}

/** Leaves an emptied tier in place, so that tier numbers still hold. */
export function without(tiers: Tiers, name: string): Tiers {
  return tiers.map((tier) => tier.filter((other) => other !== name));
}

/** Give a name a rank of its own, just above tier `index`. */
export function placeBefore(tiers: Tiers, name: string, index: number): Tiers {
  return without(tiers, name).toSpliced(Math.max(index, 0), 0, [name]);
}

export function tieWith(tiers: Tiers, name: string, index: number): Tiers {
  return without(tiers, name).map((tier, position) => (position === index ? [...tier, name] : tier));
}

/** One step up (-1) or down (1): out of its tie if it is in one, else past its neighbour. */
export function step(tiers: Tiers, name: string, direction: -1 | 1): Tiers {
  const index = tiers.findIndex((tier) => tier.includes(name));
  const past = tiers[index].length > 1 ? 0 : direction;
  return placeBefore(tiers, name, index + past + (direction === 1 ? 1 : 0));
}

/** Untie a tied name, or tie a lone one with the rank above it (below, for the first). */
export function toggleTie(tiers: Tiers, name: string): Tiers {
  const index = tiers.findIndex((tier) => tier.includes(name));
  if (tiers[index].length > 1) return step(tiers, name, tiers[index][0] === name ? -1 : 1);
  return tiers.length > 1 ? tieWith(tiers, name, index === 0 ? 1 : index - 1) : tiers;
}
