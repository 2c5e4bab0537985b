import { CircleHelp, Hourglass, Pin, Scale, Shuffle, XCircle } from "lucide-react";
import { useState } from "react";
import { Link, useNavigate } from "react-router";
import {
  api,
  useAction,
  useApi,
  type AnalysedRun,
  type Assignment,
  type HeadToHead,
  type Paged,
  type PersonRow,
  type Run,
  type WhyNot,
} from "@/api";
import {
  Badge,
  Button,
  ButtonLink,
  Card,
  Empty,
  ErrorNotice,
  Field,
  Loaded,
  Name,
  NameSearch,
  Term,
  Verdict,
} from "@/components";
import { ordinal, useParam, useSetParams } from "@/lib";
import { SETTLED, useAnalysedRun, type Scope } from "./api";
import { NoAllocation } from "./parts";
import { ChainsCard } from "./votes/ChainsCard";
import { VotersCard, type Words } from "./votes/VotersCard";

const LOOKS = {
  holds: { tone: "good" },
  possible: { tone: "info", icon: Shuffle },
  impossible: { tone: "neutral", icon: XCircle },
  undecided: { tone: "warn", icon: Hourglass },
} as const;
const PRICE: Words = {
  for: { mark: <Badge tone="warn">pays</Badge>, filter: "Pays" },
  against: { mark: <Badge tone="good">gains</Badge>, filter: "Gains" },
  abstain: { mark: <Badge>same</Badge> },
};
const CHOICES_SHOWN = 24;

function Choices({
  scope,
  agent,
  job,
  onPick,
}: {
  scope: Scope;
  agent: string;
  job: string;
  onPick: (job: string) => void;
}) {
  const query = useApi<Paged<Assignment>>(
    `${scope.path}why-not/names/`,
    { search: agent, page_size: 5 },
    SETTLED,
  );
  const row = query.data?.results.find(({ name }) => name === agent);
  if (!row) return null;
  const choices = row.list.flatMap((tie, index) => [tie].flat().map((name) => ({ name, rank: index + 1 })));
  return (
    <fieldset>
      <legend>
        <Name>{agent}</Name>’s choices
      </legend>
      <div className="row analysis-choices">
        {choices.slice(0, CHOICES_SHOWN).map(({ name, rank }) => (
          <Button key={name} size="small" aria-pressed={name === job} onClick={() => onPick(name)}>
            <span className="muted">{ordinal(rank)}</span> <Name>{name}</Name>
            {name === row.job && <strong className="analysis-got">✓ got it</strong>}
          </Button>
        ))}
        {choices.length > CHOICES_SHOWN && <span className="muted small">Search above for the rest.</span>}
        {choices.length === 0 && <span className="muted">None were given.</span>}
      </div>
    </fieldset>
  );
}

/** The people who did worst, each with the question that they are likely to ask. */
function LikelyQuestions({ scope }: { scope: Scope }) {
  const query = useApi<Paged<PersonRow>>(
    `${scope.path}rows/`,
    { show: "voting", ordering: "-rank", page_size: 6 },
    SETTLED,
  );
  const rows = query.data?.results.filter((row) => row.ranks[0] !== 1 && row.choices.length > 0) ?? [];
  if (rows.length === 0) return <Empty icon={CircleHelp} title="Choose the person who asks" />;
  return (
    <Card title="Most likely to ask" description="The people who are furthest from their first choice.">
      <ul className="analysis-questions">
        {rows.map(({ person, leftover, ranks: [rank], choices: [first] }) => (
          <li key={person}>
            <Link to={`?${new URLSearchParams({ agent: person, job: first.place })}`} preventScrollReset>
              Why didn’t <Name>{person}</Name> get <Name>{first.place}</Name>?
            </Link>
            <span className="muted small">
              {rank
                ? `Got their ${ordinal(rank)} choice`
                : leftover === null
                  ? "Got no place"
                  : "Got a leftover seat"}
            </span>
          </li>
        ))}
      </ul>
    </Card>
  );
}

function Price({ scope, rival, pagePath }: { scope: Scope; rival: string; pagePath: string }) {
  const pair = { ...scope, params: { matching: "result", rival } };
  const query = useApi<HeadToHead>(`${scope.path}votes/`, pair.params, SETTLED);
  const link = (
    <ButtonLink size="small" icon={Scale} to={`${pagePath}/votes?${new URLSearchParams({ rival })}`}>
      See the whole vote
    </ButtonLink>
  );
  return (
    <Loaded query={query}>
      {(votes) => (
        <>
          <VotersCard
            scope={pair}
            votes={votes}
            title="Who gains and who pays"
            words={PRICE}
            actions={link}
          />
          <ChainsCard scope={pair} votes={votes} />
        </>
      )}
    </Loaded>
  );
}

/** A new run like this one, with one more pin. */
function Insist({ agent, job, children }: { agent: string; job: string; children: string }) {
  const { scope } = useAnalysedRun();
  const navigate = useNavigate();
  const rerun = useAction(
    async () => {
      const { options } = await api.get<Run>(scope.path);
      return api.post<Run>(`${scope.path}retry/`, { pins: [...options.pins, [agent, job]], fallback: true });
    },
    { onSuccess: (run) => navigate(`/runs/${run.id}`) },
  );
  return (
    <div className="row no-print">
      <Button size="small" icon={Pin} busy={rerun.isPending} onClick={() => rerun.mutate()}>
        {children}
      </Button>
      <ErrorNotice error={rerun.error} />
    </div>
  );
}

function Reply({ run, agent, job }: { run: AnalysedRun; agent: string; job: string }) {
  const { scope, pagePath } = useAnalysedRun();
  const [seconds, setSeconds] = useState<number>();
  const { can_edit: canEdit, goal } = run;
  const query = useApi<WhyNot>(`${scope.path}why-not/`, { agent, job, time_limit: seconds });
  return (
    <Loaded query={query} label="Searching all allocations…">
      {({ answer, cause, out_of_time, situation, verdict, alternative, longest_time_limit }) => (
        <>
          <Verdict {...LOOKS[answer]} sentence={situation}>
            {verdict && <p className="analysis-answer">{verdict}</p>}
            {out_of_time && !seconds && (
              <div className="row">
                <Button onClick={() => setSeconds(longest_time_limit)}>
                  Search for up to {longest_time_limit} seconds
                </Button>
              </div>
            )}
            {canEdit &&
              goal !== "lottery" &&
              (answer === "possible" || (cause === "goal" && goal === "popular")) && (
                <Insist agent={agent} job={job}>
                  {answer === "possible"
                    ? "Run again with this pair pinned"
                    : "Pin it anyway, and find the least unpopular allocation"}
                </Insist>
              )}
          </Verdict>
          {alternative && <Price scope={scope} rival={alternative} pagePath={pagePath} />}
        </>
      )}
    </Loaded>
  );
}

export default function WhyTab() {
  const { scope, query } = useAnalysedRun();
  const [agent] = useParam("agent");
  const [job, setJob] = useParam("job");
  const setParams = useSetParams();
  const names = `${scope.path}why-not/names/`;
  return (
    <Loaded query={query}>
      {(run) =>
        run.has_allocation ? (
          <div className="stack loose">
            <Card
              title="“Why didn’t I get it?”"
              description={
                <>
                  See who has a place, and whether any other{" "}
                  {run.goal === "lottery" ? (
                    "draw"
                  ) : (
                    <>
                      <Term name={run.goal} /> allocation
                    </>
                  )}
                  {run.binds_rivals && " under the same rules"}
                  {run.has_rules && " with this run’s pins and bans"} would have given it to the person who
                  asks.
                </>
              }
            >
              <div className="grid">
                <Field label="Person">
                  <NameSearch
                    url={names}
                    value={agent}
                    onSelect={(name) => setParams({ agent: name })}
                    onClear={() => setParams({ agent: null })}
                  />
                </Field>
                <Field label="Place">
                  <NameSearch
                    url={names}
                    params={{ side: "jobs" }}
                    value={job}
                    onSelect={setJob}
                    onClear={() => setJob(null)}
                  />
                </Field>
              </div>
              {agent && <Choices scope={scope} agent={agent} job={job} onPick={setJob} />}
            </Card>
            {agent && job ? (
              <Reply key={JSON.stringify([agent, job])} run={run} agent={agent} job={job} />
            ) : agent ? (
              <Empty icon={CircleHelp} title="Now choose the place that they wanted" />
            ) : (
              <LikelyQuestions scope={scope} />
            )}
          </div>
        ) : (
          <NoAllocation goal={run.goal} />
        )
      }
    </Loaded>
  );
}
