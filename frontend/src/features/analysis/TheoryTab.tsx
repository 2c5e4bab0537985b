import { Link } from "react-router";
import { useApi, type AnalysedRun, type Theory } from "@/api";
import { Loaded } from "@/components";
import { SETTLED, useAnalysedRun, type Scope } from "./api";
import { useVersionNumber, VersionPicker } from "./parts";
import { CasesCard } from "./theory/CasesCard";
import { HybridsCard } from "./theory/HybridsCard";
import { StabilityCard } from "./theory/StabilityCard";
import { ClassesCard, GraphCard, LevelsCard, TablesCard } from "./theory/StructureCards";

function Structure({ run, scope }: { run: AnalysedRun; scope: Scope }) {
  const [version, setVersion] = useVersionNumber(run.versions.length);
  const query = useApi<Theory>(`${scope.path}theory/`, { version }, SETTLED);
  return (
    <div className="stack loose">
      <div className="row between">
        <p className="muted analysis-intro">
          Here people are <em>agents</em>, places are <em>jobs</em> and an allocation is a <em>matching</em>.
          {run.has_rules && " The run’s pins and bans play no part."} The <Link to="/examples">examples</Link>{" "}
          show each of the paper’s problems and corrections.
        </p>
        <VersionPicker names={run.versions.map(({ name }) => name)} value={version} onChange={setVersion} />
      </div>
      <Loaded query={query} label="Raising the levels…">
        {(theory) => (
          <>
            <div className="grid wide">
              {run.model === "two-sided" ? (
                <StabilityCard path={scope.path} ruled={run.binds_rivals} />
              ) : (
                <LevelsCard theory={theory} ruled={run.binds_rivals} />
              )}
              <ClassesCard theory={theory} />
            </div>
            {run.model === "one-sided" && run.versions.length > 1 && (
              <CasesCard scope={scope} hasResult={run.has_allocation} />
            )}
            {run.model !== "two-sided" && <HybridsCard path={scope.path} theory={theory} />}
            <GraphCard path={scope.path} version={version} theory={theory} />
            <TablesCard path={scope.path} version={version} theory={theory} />
          </>
        )}
      </Loaded>
    </div>
  );
}

export default function TheoryTab() {
  const { scope, query } = useAnalysedRun();
  return <Loaded query={query}>{(run) => <Structure run={run} scope={scope} />}</Loaded>;
}
