import type { TopOfList } from "@/api";
import { PreferenceList } from "@/components";
import { formatNumber } from "@/lib";

/** The top of someone's list, with the place that they got marked. */
export function TheirList({ list: { choices, listed }, place }: { list: TopOfList; place?: string | null }) {
  const tiers: string[][] = [];
  for (const choice of choices) (tiers[choice.rank - 1] ??= []).push(choice.place);
  return (
    <div className="result-list" title={choices.map(({ rank, place }) => `${rank}. ${place}`).join("\n")}>
      <PreferenceList list={tiers} highlight={place} />
      {listed > choices.length && (
        <span className="muted small nowrap"> +{formatNumber(listed - choices.length)}</span>
      )}
    </div>
  );
}
