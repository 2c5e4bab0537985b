import { useApi, type Result } from "@/api";
import { Card, Stats, Term } from "@/components";
import { formatNumber } from "@/lib";

/** In place of the levels, where jobs rank: the paper's bound on a stable matching's factor. */
export function StabilityCard({ path, ruled }: { path: string; ruled: boolean }) {
  const stability = useApi<Result>(`${path}result/`).data?.stability;
  return (
    <Card
      title="Ties and the factor"
      description={
        <>
          The paper seeks a <Term name="stable" /> matching whose unpopularity <Term name="factor" /> is at
          most the longest tie, k.
        </>
      }
    >
      {stability && (
        <Stats
          items={[
            { label: "Longest tie, k", value: formatNumber(stability.longest_tie) },
            {
              label: "Exact factor",
              value: stability.factor.replace("inf", "∞"),
              note: stability.within_bound ? "at most k" : "above k",
            },
            ...(stability.price_bound
              ? [{ label: "Auction prices, K", value: formatNumber(stability.price_bound) }]
              : []),
          ]}
        />
      )}
      <p className="muted small">
        With strict lists{ruled && " and no supervisors"} every stable matching is popular; with ties it need
        not be.
        {ruled && " Under supervisors’ totals no bound on the factor is known, so it is only measured."}{" "}
        Levels, r-jobs and hybrid instances belong to the models in which jobs do not rank.
      </p>
    </Card>
  );
}
