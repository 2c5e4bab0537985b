import { keepPreviousData } from "@tanstack/react-query";
import { CircleAlert, CircleCheck, LoaderCircle, TriangleAlert } from "lucide-react";
import { useMemo, useState } from "react";
import { Link } from "react-router";
import { useApi, type Goal, type Run, type WhatIfVerdict } from "@/api";
import { Card, Loaded, Name, TallyBar, Term, VoteMark } from "@/components";
import { formatNumber, plural, useDebounced } from "@/lib";
import { useInstance } from "../instance/api";
import { ruleText } from "../instance/Rules";
import type { Editing } from "./editing";

const ICONS = { good: CircleCheck, warn: TriangleAlert, bad: CircleAlert };

/** What becomes of the run's allocation under the draft. */
export function VerdictCard({ run, ...editing }: Editing) {
  const { instance } = useInstance();
  if (run) return <LiveVerdict {...editing} run={run} />;
  return (
    <Card title="No allocation to test yet">
      <p className="muted">
        After a <Link to={`/instances/${instance.id}`}>first run</Link>, this card says whether its allocation
        survives each change as you make it.
      </p>
    </Card>
  );
}

function LiveVerdict({ base, run, draft, rules }: Editing & { run: Run }) {
  const wanted = JSON.stringify({ run: run.id, edits: draft.edits, ...rules });
  const settled = useDebounced(wanted, 120);
  const [asked, ask] = useState(wanted);
  const body = useMemo(() => JSON.parse(asked) as unknown, [asked]);
  const query = useApi<WhatIfVerdict>(
    `versions/${base.id}/what-if/`,
    {},
    { body, staleTime: Infinity, placeholderData: keepPreviousData },
  );
  // One question at a time: a large version takes seconds to check, and a dropped request still costs that.
  if (settled !== asked && !query.isFetching) ask(settled);
  const busy = wanted !== asked || query.isFetching;
  if (!query.data)
    return (
      <Card>
        <Loaded query={query} label="Checking…">
          {() => null}
        </Loaded>
      </Card>
    );

  const [tone, sentence] = [toneOf(query.data, run.goal), query.data.headline];
  const Icon = busy ? LoaderCircle : ICONS[tone];
  return (
    <>
      <section className={`card editor-verdict tone-${tone}`} aria-label="Verdict" aria-busy={busy}>
        <div className="stack tight">
          <p className="eyebrow">
            {draft.edits.length || draft.rules ? "With your changes" : "With no changes"}
          </p>
          <p className="sentence" role="status">
            <Icon className={busy ? "spin" : undefined} aria-hidden /> {sentence}
          </p>
        </div>
        <Evidence verdict={query.data} goal={run.goal} />
      </section>
      <div className={`editor-strip tone-${tone}`} aria-hidden>
        {busy ? "Checking…" : sentence}
      </div>
    </>
  );
}

function toneOf(verdict: WhatIfVerdict, goal: Goal): keyof typeof ICONS {
  if (!verdict.feasible) return "bad";
  const holds = goal === "stable" ? verdict.stable : verdict.popular;
  return holds && verdict.broken_pins.length + verdict.broken_bans.length === 0 ? "good" : "warn";
}

function Evidence({ verdict, goal }: { verdict: WhatIfVerdict; goal: Goal }) {
  const { moves, move_count, blocking_pairs, factor } = verdict;
  const faults = [
    ...verdict.problems,
    ...verdict.broken_pins.map((pair) => ruleText(pair, "pin")),
    ...verdict.broken_bans.map((pair) => ruleText(pair, "ban")),
  ];
  return (
    <>
      {faults.length > 0 && (
        <ul>
          {faults.map((fault, index) => (
            <li key={index}>{fault}</li>
          ))}
        </ul>
      )}
      {verdict.feasible && goal === "stable" && (
        <p>
          It has <Term name="blocking pair">{plural(blocking_pairs ?? 0, "blocking pair")}</Term>, and its{" "}
          <Term name="factor" /> is {factor === "inf" ? "infinite" : factor}.
        </p>
      )}
      {verdict.popular && <p>{verdict.detail}</p>}
      {goal === "stable" && verdict.blocking.length > 0 && (
        <ul className="small" aria-label="Blocking pairs">
          {verdict.blocking.map(([agent, job], index) => (
            <li key={index}>
              <Name>{agent}</Name> and <Name>{job}</Name> would rather have each other
            </li>
          ))}
        </ul>
      )}
      {goal !== "stable" && moves.length > 0 && (
        <>
          <TallyBar
            label={
              <>
                Against its <Term name="rival">strongest rival</Term>
                {verdict.model !== "one-sided" && ", seats’ votes included"}
              </>
            }
            votesFor={verdict.votes_for}
            votesAgainst={verdict.votes_against}
          />
          <ul className="plain-list small editor-moves" aria-label="Moves in the strongest rival">
            {moves.map(({ agent, job, rival_job, vote }) => (
              <li key={agent}>
                <VoteMark side={vote}>
                  <Name>{agent}</Name>
                </VoteMark>
                <span className="visually-hidden"> ({vote})</span> would get{" "}
                <Name>{rival_job ?? "nothing"}</Name> instead of <Name>{job ?? "nothing"}</Name>
              </li>
            ))}
            {move_count > moves.length && (
              <li className="muted">and {formatNumber(move_count - moves.length)} more</li>
            )}
          </ul>
        </>
      )}
    </>
  );
}
