import { Grid3x3 } from "lucide-react";
import type { AnalysedRun, MatchingEntry } from "@/api";
import { ButtonLink, Loaded } from "@/components";
import { useParam } from "@/lib";
import { useAnalysedRun, useEntries } from "./api";
import { AllocationActions } from "./library/AllocationActions";
import { NoAllocation } from "./parts";
import { HeadToHead } from "./votes/HeadToHead";

/** The rival that beats the result by most or, if none does, a familiar rule. */
function firstRival({ versions }: AnalysedRun): string {
  const margins = versions.map(({ margin }) => margin ?? 0);
  const worst = Math.max(...margins);
  return worst > 0 ? `rival:${margins.indexOf(worst) + 1}` : "baseline:serial-dictatorship:1";
}

export default function VotesTab() {
  const { scope, runId, query } = useAnalysedRun();
  const entries = useEntries(scope);
  const [matching] = useParam("matching", "result");
  const [rival, setRival] = useParam("rival");

  function actions(run: AnalysedRun, listed: MatchingEntry[]) {
    if (run.instance === null) return undefined;
    const versions = run.versions.map(({ id }) => id ?? "");
    const own = {
      path: `instances/${run.instance}/`,
      params: { versions, model: run.model, place: run.place },
    };
    const keyed = listed.map((entry) => (entry.key === "result" ? { ...entry, key: `run:${runId}` } : entry));
    const matrix = new URLSearchParams({ versions: versions.join(), model: run.model, place: run.place });
    return (
      <>
        {run.can_edit && (
          <AllocationActions
            scope={own}
            entries={keyed}
            base={matching === "result" ? `run:${runId}` : matching}
            versionNames={run.versions.map(({ name }) => name)}
            onSaved={setRival}
          />
        )}
        <ButtonLink
          size="small"
          variant="quiet"
          icon={Grid3x3}
          to={`/instances/${run.instance}/matrix?${matrix}`}
        >
          See all allocations at once
        </ButtonLink>
      </>
    );
  }
  return (
    <Loaded query={query}>
      {(run) =>
        run.has_allocation ? (
          <Loaded query={entries}>
            {({ results }) => (
              <div className="stack loose">
                <HeadToHead
                  scope={scope}
                  entries={results}
                  versionNames={run.versions.map(({ name }) => name)}
                  matching={matching}
                  rival={rival || firstRival(run)}
                  actions={actions(run, results)}
                />
              </div>
            )}
          </Loaded>
        ) : (
          <NoAllocation goal={run.goal} />
        )
      }
    </Loaded>
  );
}
