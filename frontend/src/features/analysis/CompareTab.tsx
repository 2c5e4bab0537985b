import { Loaded } from "@/components";
import { useParam, useSetParams } from "@/lib";
import { useInstance } from "../instance/api";
import { useEntries } from "./api";
import { AllocationActions } from "./library/AllocationActions";
import { useVersions } from "./library/useVersions";
import { AfterLastRun, VersionsCard } from "./library/VersionsCard";
import { HeadToHead } from "./votes/HeadToHead";

export default function CompareTab() {
  return (
    <AfterLastRun>
      <Comparison />
    </AfterLastRun>
  );
}

function Comparison() {
  const { canEdit } = useInstance();
  const { scope, names } = useVersions();
  const query = useEntries(scope);
  const setParams = useSetParams();
  const [chosen] = useParam("matching");
  const [rival] = useParam("rival");
  return (
    <div className="stack loose">
      <VersionsCard />
      <Loaded query={query}>
        {({ results }) => {
          const matching = chosen || results[0].key;
          return (
            <HeadToHead
              scope={scope}
              entries={results}
              versionNames={names}
              matching={matching}
              rival={rival || (results.find(({ key }) => key !== matching) ?? results[0]).key}
              actions={
                canEdit && (
                  <AllocationActions
                    scope={scope}
                    entries={results}
                    versionNames={names}
                    base={matching}
                    onSaved={(key) => setParams({ matching, rival: key })}
                  />
                )
              }
            />
          );
        }}
      </Loaded>
    </div>
  );
}
