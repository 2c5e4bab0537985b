import { Play } from "lucide-react";
import { useState, type FormEvent } from "react";
import { useSearchParams } from "react-router";
import type { Goal, Run, RunOptions, Version } from "@/api";
import {
  Button,
  Card,
  Checkbox,
  Choices,
  ErrorNotice,
  Loading,
  ManualLink,
  ModelQuestions,
  Name,
  randomSeed,
  PlaceMost,
  SolverOptions,
} from "@/components";
import {
  MOST_VERSIONS,
  startingOptions,
  useInstance,
  useRun,
  useRuns,
  useStartRun,
  whyNotTwoSided,
} from "./api";
import { hasSlots, PLACES_EACH, RoundFields, roundsFor, TIME_SLOTS } from "./RoundFields";
import { RuleAdder, RuleList } from "./Rules";
import { VersionSelect } from "./VersionSelect";

const POPULAR = {
  value: "popular",
  label: "Popular",
  hint: "No other allocation wins a vote against it.",
} as const;
const STABLE = {
  value: "stable",
  label: "Stable",
  hint: "No person and place would both rather have each other.",
} as const;
const LOTTERY = {
  value: "lottery",
  label: "Drawn by lottery",
  hint: "First see everyone’s chances, then draw.",
} as const;

/** The run form, which starts from the options of the last run. */
export function RunCard() {
  const { instance } = useInstance();
  const runs = useRuns(instance.id);
  const last = useRun(runs.data?.results[0]?.id);
  const loading = !runs.isFetchedAfterMount || last.isLoading;
  return (
    <Card
      title="Find an allocation"
      className="no-print"
      description={<ManualLink to="choosing">What should I choose?</ManualLink>}
    >
      {loading ? <Loading /> : <RunForm last={last.data} />}
    </Card>
  );
}

/** The last run's versions and all that came after it. */
function startingVersions(versions: Version[], last: Run | undefined): string[] {
  const newer = versions.filter(
    (version) => !last || new Date(version.created_at) > new Date(last.created_at),
  );
  return [...(last?.versions ?? []), ...newer].map(({ id }) => id).slice(-MOST_VERSIONS);
}

function RunForm({ last }: { last: Run | undefined }) {
  const { instance, versions } = useInstance();
  const [params] = useSearchParams();
  // After reading a file's time slots, the import page says here how many of the last versions they are.
  const slots = Number(params.get("slots"));
  const slotVersions = slots > 1 ? versions.slice(-slots).map(({ id }) => id) : undefined;
  const [ticked, setTicked] = useState(() => slotVersions ?? startingVersions(versions, last));
  const [options, setOptions] = useState<RunOptions>(
    // The last run's seed is kept, unless it is only the API's default.
    () =>
      last
        ? { ...last.options, seed: last.options.seed || randomSeed() }
        : {
            ...startingOptions(instance),
            goal: [STABLE, LOTTERY].find(({ value }) => value === params.get("goal"))?.value ?? "popular",
          },
  );
  const [rounds, setRounds] = useState(slotVersions ? TIME_SLOTS : options.rounds);
  const start = useStartRun();
  const set = (changes: Partial<RunOptions>) => setOptions({ ...options, ...changes });

  const borrowed = last?.versions.filter((version) => version.instance !== instance.id) ?? [];
  const offered = [...versions, ...borrowed];
  const all = offered.map(({ id }) => id).filter((id) => ticked.includes(id));
  const oneVersion = rounds !== null && !hasSlots(rounds);
  const chosen = oneVersion ? [all.at(-1) ?? versions[versions.length - 1].id] : all;
  const obstacle = whyNotTwoSided(
    chosen.length ? versions.filter(({ id }) => chosen.includes(id)) : versions,
  );
  const model = obstacle && options.model === "two-sided" ? "one-sided" : options.model;
  const other = model === "two-sided" ? STABLE : LOTTERY;
  const goals = rounds && other === LOTTERY ? [POPULAR] : [POPULAR, other];
  const goal = goals.find(({ value }) => value === options.goal)?.value ?? "popular";
  const hasRules = options.pins.length + options.bans.length > 0;

  function submit(event: FormEvent) {
    event.preventDefault();
    const asked = { model, goal, rounds: rounds && roundsFor(rounds, chosen.length) };
    start.mutate({ ...options, ...asked, instance: instance.id, versions: chosen });
  }

  return (
    <form
      className="stack"
      onSubmit={submit}
      onInvalid={(event) => event.currentTarget.querySelector("details")?.setAttribute("open", "")}
    >
      <ModelQuestions value={model} onChange={(model) => set({ model })} twoSidedUnavailable={obstacle} />
      {goals.length > 1 && (
        <Choices<Goal>
          legend={rounds ? "What should each round be?" : "What should the allocation be?"}
          value={goal}
          onChange={(goal) => set({ goal })}
          options={goals}
        />
      )}
      {rounds && <RoundFields rounds={rounds} versions={chosen} onChange={setRounds} />}
      <PlaceMost options={options} onChange={set} />
      {oneVersion && versions.length > 1 && (
        <VersionSelect label="From which version?" value={chosen[0]} onChange={(id) => setTicked([id])} />
      )}
      {!oneVersion && offered.length > 1 && (
        <fieldset>
          <legend>{rounds ? "Which versions are the time slots?" : "In which versions must it hold?"}</legend>
          <div className="instance-ticks stack tight">
            {offered.map(({ id, name }) => (
              <Checkbox
                key={id}
                label={<Name>{name}</Name>}
                checked={ticked.includes(id)}
                onChange={(on) => setTicked(on ? [...ticked, id] : ticked.filter((other) => other !== id))}
              />
            ))}
          </div>
        </fieldset>
      )}
      {hasRules && (
        <div className="stack tight">
          <h3>Pins and bans</h3>
          <RuleList rules={options} onChange={set} />
        </div>
      )}
      {!rounds && (
        <div>
          <button type="button" className="link-button" onClick={() => setRounds(PLACES_EACH)}>
            Several places each, or time slots?
          </button>
        </div>
      )}
      <details>
        <summary>More options</summary>
        <div className="stack">
          <SolverOptions options={{ ...options, goal }} onChange={set} />
          <RuleAdder version={chosen.at(-1) ?? versions[0].id} rules={options} onChange={set} />
        </div>
      </details>
      <ErrorNotice error={start.error} />
      {chosen.length === 0 && <p className="field-error">Choose at least one version.</p>}
      <Button
        type="submit"
        variant="primary"
        size="large"
        icon={Play}
        busy={start.isPending}
        disabled={chosen.length === 0}
      >
        Run
      </Button>
    </form>
  );
}
