import type { Ranking } from "@/api";
import { toTiers } from "../editor/tiers";

/** A whole list, to read. */
export function PlainList({ list }: { list: Ranking }) {
  if (list.length === 0) return <p className="muted">It is empty.</p>;
  return (
    <ol>
      {toTiers(list).map((tier, index) => (
        <li key={index} dir="auto">
          {tier.join(" = ")}
        </li>
      ))}
    </ol>
  );
}
