import { Hourglass } from "lucide-react";
import type { Result, Run } from "@/api";
import { Button, Card, ErrorNotice, Figure, Loaded } from "@/components";
import { plural, useParam } from "@/lib";
import { AllocationTable, ClashTable } from "./AllocationTable";
import { useResult, useRun } from "./api";
import { Checks } from "./Checks";
import { ClashCard } from "./ClashCard";
import { Comments } from "./Comments";
import { Figures, Headline } from "./Headline";
import { Method } from "./Method";
import { PictureCard } from "./PictureCard";
import { RankChart } from "./pictures/RankChart";
import { useRetry } from "./RunAgain";
import { WhatIfButton } from "./WhatIf";

const LONGER = 6;
const LONGEST_OFFERED = 600;

export default function ResultTab() {
  const run = useRun().data;
  return (
    <Loaded query={useResult()}>
      {(result) => (
        <div className="stack loose">
          <Headline result={result}>{run?.can_edit && <NextSteps run={run} result={result} />}</Headline>
          {result.status === "none" && result.clash && <ClashCard result={result} clash={result.clash} />}
          {result.has_allocation && <Allocation result={result} />}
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

function without<Rule>(rules: Rule[], dropped: Rule[]): Rule[] {
  const keys = new Set(dropped.map((rule) => JSON.stringify(rule)));
  return rules.filter((rule) => !keys.has(JSON.stringify(rule)));
}

/** What an editor can do about an answer that is not the last word. */
function NextSteps({ run, result }: { run: Run; result: Result }) {
  const retry = useRetry(run);
  const seconds = Math.min(LONGEST_OFFERED, Math.max(10, Math.ceil(run.options.time_limit * LONGER)));
  const longer = result.time_limited && seconds > run.options.time_limit;
  const fallback = result.goal === "popular" && !result.has_allocation && !run.options.fallback;
  const blamed = result.status === "none" ? result.clash : null;
  const ruled = blamed && blamed.pins.length + blamed.bans.length > 0;
  const unplaced = result.notes.some(({ kind }) => kind === "unplaced");
  const leftovers =
    result.has_allocation &&
    !run.options.leftovers &&
    !unplaced &&
    result.placed < result.people &&
    result.free_seats > 0;
  if (!unplaced && !leftovers && !longer && !fallback && !ruled) return null;
  return (
    <>
      <div className="row no-print">
        {unplaced && (
          <Button
            variant="primary"
            disabled={retry.isPending}
            onClick={() => retry.mutate({ place: "most" })}
          >
            Place as many people as possible
          </Button>
        )}
        {leftovers && (
          <Button disabled={retry.isPending} onClick={() => retry.mutate({ leftovers: true })}>
            Give leftover seats to those with no place
          </Button>
        )}
        {ruled && (
          <Button
            disabled={retry.isPending}
            onClick={() =>
              retry.mutate({
                pins: without(run.options.pins, blamed.pins),
                bans: without(run.options.bans, blamed.bans),
              })
            }
          >
            Run without the rules that cause it
          </Button>
        )}
        {fallback && (
          <Button disabled={retry.isPending} onClick={() => retry.mutate({ fallback: true })}>
            Find the least unpopular allocation
          </Button>
        )}
        {longer && (
          <Button
            icon={Hourglass}
            disabled={retry.isPending}
            onClick={() => retry.mutate({ time_limit: seconds })}
          >
            Search for up to {plural(seconds, "second")}
          </Button>
        )}
        {longer && result.status !== "undecided" && (
          <span className="small">This search was cut short, so a longer one may do better.</span>
        )}
      </div>
      <ErrorNotice error={retry.error} />
    </>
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
        title={result.status === "found" ? "At a glance" : "The allocation that comes closest"}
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
