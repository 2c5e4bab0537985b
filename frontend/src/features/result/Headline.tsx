import { CircleHelp, Scale } from "lucide-react";
import type { ComponentProps, ReactNode } from "react";
import type { Model, Result } from "@/api";
import { Badge, Name, Stats, Term, Verdict, type Tone } from "@/components";
import { formatNumber, ordinal, plural } from "@/lib";
import { factorText, percent, TONES } from "./wording";

const ICONS = { found: undefined, none: Scale, undecided: CircleHelp };

const PEOPLE_VOTE =
  "Put two allocations side by side. Each person votes for the one that gives them the better place, and abstains if it makes no difference.";
const VOTING: Record<Model, string> = {
  "one-sided": `${PEOPLE_VOTE} The vote is worked out from their lists: nobody is asked.`,
  "indifferent-jobs": `${PEOPLE_VOTE} Each seat votes too, for being filled.`,
  "two-sided": `${PEOPLE_VOTE} Each seat votes too, for the person whom its place ranks higher.`,
};

const UNDER_RULES =
  " Both must keep your rules. A person with priority casts more votes, and an assigned person none.";

/** The answer in a sentence. */
export function Headline({ result, children }: { result: Result; children?: ReactNode }) {
  const { status } = result;
  // These two methods find that no allocation exists at all, before any vote.
  const voted = !["rules", "bounds"].includes(result.method.name);
  const voting = VOTING[result.model] + (result.has_rules ? UNDER_RULES : "");
  return (
    <Verdict tone={toneOf(result)} icon={ICONS[status]} sentence={result.headline}>
      <p>
        {result.detail} {voted && <Term definition={voting}>How does the vote work?</Term>}
      </p>
      {status === "undecided" && result.reason && <p>{result.reason}</p>}
      {result.notes.map(({ kind, text }) => (
        <p key={kind}>
          {text} {kind === "closed" && <ClosedPlaces result={result} />}
          {kind === "extra_seats" && result.extra_seats?.text}
        </p>
      ))}
      {children}
    </Verdict>
  );
}

/** The names behind a note. The server's sentences hold none. */
function ClosedPlaces({ result: { closed, closed_count } }: { result: Result }) {
  return (
    <span className="result-closed">
      {closed.map((name) => (
        <Badge key={name}>
          <Name>{name}</Name>
        </Badge>
      ))}
      {closed_count > closed.length && `and ${formatNumber(closed_count - closed.length)} more`}
    </span>
  );
}

/** The least unpopular allocation is something to use, and no failure. Nor is a lottery that is nearly popular. */
function toneOf({ status, has_allocation, lottery }: Result): Tone {
  return (status === "none" && has_allocation) || lottery?.popular === false ? "info" : TONES[status];
}

function placedNote({ people, placed, assigned_count, leftover_count }: Result): string {
  const without = people - placed - leftover_count;
  const parts = [
    (placed === people ? "everyone" : `of ${formatNumber(people)}`) +
      (assigned_count ? `, with ${formatNumber(assigned_count)} assigned` : ""),
    leftover_count &&
      `${formatNumber(leftover_count)} more in ${leftover_count === 1 ? "a leftover seat" : "leftover seats"}`,
    without && `${formatNumber(without)} without`,
  ];
  return parts.filter(Boolean).join("; ");
}

/** The allocation's headline figures in one version. */
export function Figures({ result, version }: { result: Result; version: number }) {
  const { people, placed, stability, worst_margin, lower_bound } = result;
  const { rank_counts, mean_rank, worst_rank } = result.reports[version];
  const first = rank_counts[0] ?? 0;
  const items: ComponentProps<typeof Stats>["items"] = [
    {
      label: "People placed",
      value: formatNumber(placed),
      note: placedNote(result),
    },
    {
      label: "Got their first choice",
      value: formatNumber(first),
      note: `${percent(first, people)} of everyone`,
    },
    {
      label: <Term name="rank">Average rank</Term>,
      value: mean_rank === null ? "–" : mean_rank.toFixed(2),
      note: "1 is best",
    },
    { label: "Lowest choice given", value: worst_rank ? ordinal(worst_rank) : "–" },
  ];
  if (stability) {
    items.push({
      label: <Term name="factor">Factor</Term>,
      value: factorText(stability.factor),
      note: `${stability.within_bound ? "≤" : ">"} k = ${formatNumber(stability.longest_tie)}, the longest tie`,
    });
  } else if (result.lottery) {
    const margin = Math.max(...result.reports.map((report) => report.margin ?? 0));
    items.push({
      label: <Term name="margin">This draw’s margin</Term>,
      value: plural(margin, "vote"),
      note: margin ? "a draw need not be popular" : "popular itself",
    });
  } else if (worst_margin !== null) {
    items.push({
      label: <Term name="margin">Worst defeat</Term>,
      value: plural(worst_margin, "vote"),
      note:
        worst_margin === lower_bound ? (
          "proved the least possible"
        ) : (
          <>
            <Term name="lower bound" /> {formatNumber(lower_bound ?? 0)}
          </>
        ),
    });
  }
  return <Stats items={items} />;
}
