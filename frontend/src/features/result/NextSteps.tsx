import { Dices, Hourglass, type LucideIcon } from "lucide-react";
import type { RerunRequest, Result, Run } from "@/api";
import { Button, ErrorNotice } from "@/components";
import { plural } from "@/lib";
import { ChangeAndRun } from "./ChangeAndRun";
import { useRetry } from "./RunAgain";

const LONGER = 6;
const LONGEST_OFFERED = 600;

interface Step {
  label: string;
  changes: RerunRequest;
  icon?: LucideIcon;
  title?: string;
}

function without<Rule>(rules: Rule[], dropped: Rule[]): Rule[] {
  const keys = new Set(dropped.map((rule) => JSON.stringify(rule)));
  return rules.filter((rule) => !keys.has(JSON.stringify(rule)));
}

/** The runs worth trying after this result, the most useful first. */
function stepsAfter({ options }: Run, result: Result): Step[] {
  const noted = (kind: Result["notes"][number]["kind"]) => result.notes.some((note) => note.kind === kind);
  const blamed = result.status === "none" ? result.clash : null;
  const seconds = Math.min(LONGEST_OFFERED, Math.max(10, Math.ceil(options.time_limit * LONGER)));
  const steps: Step[] = [];
  // Stability may forbid placing everyone, so the same goal again could leave out the same people.
  const stable = result.goal === "stable";
  if (noted("unplaced"))
    steps.push(
      stable
        ? { label: "Find a popular one that places more", changes: { goal: "popular", place: "most" } }
        : { label: "Place as many people as possible", changes: { place: "most" } },
    );
  if (
    (stable || !noted("unplaced")) &&
    result.has_allocation &&
    !result.lottery &&
    !options.leftovers &&
    result.placed < result.people &&
    result.free_seats
  )
    steps.push({ label: "Give leftover seats to those with no place", changes: { leftovers: true } });
  if (blamed && blamed.pins.length + blamed.bans.length > 0) {
    const changes = { pins: without(options.pins, blamed.pins), bans: without(options.bans, blamed.bans) };
    steps.push({ label: "Run without the rules that cause it", changes });
  }
  if (result.goal === "popular" && !result.has_allocation && !options.fallback)
    steps.push({ label: "Find the least unpopular allocation", changes: { fallback: true } });
  if (noted("lottery")) steps.push({ label: "See the lottery", icon: Dices, changes: { goal: "lottery" } });
  const provedLeast = result.worst_margin !== null && result.worst_margin === result.lower_bound;
  if ((result.time_limited || result.stalled) && !provedLeast && seconds > options.time_limit)
    steps.push({
      label: "Search longer",
      title: `For up to ${plural(seconds, "second")}`,
      icon: Hourglass,
      changes: { time_limit: seconds },
    });
  return steps;
}

/** What an editor can do about an answer that is not the last word. */
export function NextSteps({ run, result }: { run: Run; result: Result }) {
  const retry = useRetry(run);
  const steps = stepsAfter(run, result);
  const seats = result.extra_seats?.changes ?? [];
  if (steps.length + seats.length === 0) return null;
  return (
    <>
      <div className="row no-print">
        {steps.map(({ label, changes, ...look }) => (
          <Button key={label} {...look} disabled={retry.isPending} onClick={() => retry.mutate(changes)}>
            {label}
          </Button>
        ))}
        {seats.length > 0 && (
          <ChangeAndRun run={run} changes={seats} versionName="Extra seats">
            Add the seats and run
          </ChangeAndRun>
        )}
      </div>
      <ErrorNotice error={retry.error} />
    </>
  );
}
