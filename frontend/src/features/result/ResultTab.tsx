import type { Result } from "@/api";
import { Card, Figure, Loaded } from "@/components";
import { useParam } from "@/lib";
import { AllocationTable, ClashTable } from "./AllocationTable";
import { useResult, useRun } from "./api";
import { Checks } from "./Checks";
import { ClashCard } from "./ClashCard";
import { Comments } from "./Comments";
import { Figures, Headline } from "./Headline";
import { ChancesCard } from "./lottery/ChancesCard";
import { DrawsCard } from "./lottery/DrawsCard";
import { Method } from "./Method";
import { NextSteps } from "./NextSteps";
import { PictureCard } from "./PictureCard";
import { RankChart } from "./pictures/RankChart";
import { WhatIfButton } from "./WhatIf";

export default function ResultTab() {
  const run = useRun().data;
  return (
    <Loaded query={useResult()}>
      {(result) => (
        <div className="stack loose">
          <Headline result={result}>{run?.can_edit && <NextSteps run={run} result={result} />}</Headline>
          {result.lottery && <DrawsCard result={result} lottery={result.lottery} run={run} />}
          {result.has_allocation && <Allocation result={result} />}
          {result.lottery && <ChancesCard result={result} lottery={result.lottery} />}
          {result.status === "none" && result.clash && <ClashCard result={result} clash={result.clash} />}
          {!result.has_allocation && result.clash && result.clash.people_count > 0 && (
            <ClashTable version={result.clash.versions[0]} names={result.version_names} />
          )}
          <div className="grid wide result-level">
            <Method result={result} />
            {run && <Comments run={run} />}
          </div>
        </div>
      )}
    </Loaded>
  );
}

function Allocation({ result }: { result: Result }) {
  const names = result.version_names;
  const [asked, setVersion] = useParam("version", "1");
  const version = Number(asked) - 1 in names ? Number(asked) - 1 : 0;
  return (
    <>
      <Card
        id="allocation"
        title={
          result.lottery
            ? "The allocation drawn"
            : result.status === "found"
              ? "At a glance"
              : "The allocation that comes closest"
        }
        actions={
          <>
            {names.length > 1 && (
              <label className="result-picker">
                <span className="muted small nowrap">Ranks as in</span>
                <select value={version + 1} onChange={({ target }) => setVersion(target.value)}>
                  {names.map((name, index) => (
                    <option key={index} value={index + 1}>
                      {name}
                    </option>
                  ))}
                </select>
              </label>
            )}
            <WhatIfButton version={version}>What if…</WhatIfButton>
          </>
        }
      >
        <Figures result={result} version={version} />
      </Card>
      <div className="with-aside result-level">
        <PictureCard result={result} version={version} />
        <div className="stack loose">
          <Card title="Ranks obtained">
            <Figure filename="ranks" caption="People, by where their place stands on their own list.">
              {(width) => <RankChart result={result} version={version} width={width} />}
            </Figure>
          </Card>
          <Checks result={result} />
        </div>
      </div>
      <AllocationTable result={result} version={version} />
    </>
  );
}
