import { GitBranchPlus, Scale, ShieldCheck, Waves } from "lucide-react";
import { useState } from "react";
import { Link } from "react-router";
import {
  api,
  useAction,
  useApi,
  type AnalysedRun,
  type FragileAgent,
  type Fragility,
  type Version,
} from "@/api";
import {
  Badge,
  Button,
  ButtonLink,
  Card,
  DataTable,
  Empty,
  ErrorNotice,
  Figure,
  Loaded,
  Name,
  PreferenceList,
  Term,
  Verdict,
  type Column,
} from "@/components";
import { formatNumber, ordinal, plural, rankColour, truncate } from "@/lib";
import { compareLink, SETTLED, useAnalysedRun } from "./api";
import { Bars, type Bar } from "./Bars";
import { NoAllocation, useVersionNumber, VersionPicker } from "./parts";

const MOST_BARS = 6;

function bars({ counts, never }: Fragility): Bar[] {
  const shown = counts.slice(0, MOST_BARS).map(({ places, agents }, index) => {
    const rest = index === MOST_BARS - 1 && counts.length > MOST_BARS ? counts.slice(index) : null;
    return {
      label: rest ? `${places} or more` : plural(places, "step"),
      value: rest ? rest.reduce((sum, count) => sum + count.agents, 0) : agents,
      fill: rankColour(index + 1),
    };
  });
  return [...shown, { label: "never", value: never, fill: "var(--line-strong)" }];
}

function Headline({ summary }: { summary: Fragility }) {
  const placed = summary.counts.reduce((sum, { agents }) => sum + agents, summary.never);
  const [first] = summary.counts;
  const sentence = first
    ? `For ${formatNumber(first.agents)} of ${plural(placed, "person")}, moving their place ${plural(first.places, "step")} down their list would end this allocation’s popularity.`
    : "However far one person moved their place down their list, this allocation would stay popular.";
  return (
    <Verdict tone={first ? "neutral" : "good"} icon={first ? Waves : ShieldCheck} sentence={sentence}>
      <p className="muted">
        <Term name="fragility">Fragility</Term> asks what happens if one person has second thoughts, and all
        else stays as it is. A step passes the next place on their list, or a whole <Term name="tie" />.
        {summary.unmatched > 0 && ` It leaves out ${plural(summary.unmatched, "person")} without a place.`}
        {summary.assigned > 0 &&
          ` Assigning ${plural(summary.assigned, "person")} took them out of the vote.`}
      </p>
    </Verdict>
  );
}

/** One click saves the slide as a version, and leads on to the vote that the allocation then loses. */
function SlideAction({ row, run, version }: { row: FragileAgent; run: AnalysedRun; version: number }) {
  const { runId } = useAnalysedRun();
  const { id, instance } = run.versions[version - 1];
  const [made, setMade] = useState<{ id: string; name: string } | null>(null);
  const make = useAction(
    () =>
      api.post<Version>(`versions/${id}/edits/`, {
        name: `${truncate(row.agent, 60)} prefers ${truncate(row.passes ?? "", 60)}`,
        edits: [{ op: "set_list", agent: row.agent, list: row.slid_list }],
      }),
    { refreshes: ["instances/"], onSuccess: setMade },
  );
  if (made && instance) {
    const vote = {
      versions: `${id},${made.id}`,
      model: run.model,
      matching: `run:${runId}`,
      rival: "rival:2",
    };
    return (
      <span className="small" role="status">
        Saved as a version. <Link to={compareLink(instance, vote)}>See the vote</Link>
      </span>
    );
  }
  return (
    <>
      <Button
        size="small"
        variant="quiet"
        icon={GitBranchPlus}
        busy={make.isPending}
        aria-label={`Make a version of ${row.agent}’s change`}
        onClick={() => make.mutate()}
      >
        Make a version
      </Button>
      <ErrorNotice error={make.error} />
    </>
  );
}

function columns(run: AnalysedRun, version: number): Column<FragileAgent>[] {
  const all: Column<FragileAgent>[] = [
    {
      key: "agent",
      header: "Person",
      sortable: true,
      cell: (row) => (
        <>
          <strong>
            <Name>{row.agent}</Name>
          </strong>
          <div className="analysis-narrow-only muted small">
            has <Name>{row.job}</Name>
          </div>
        </>
      ),
    },
    {
      key: "job",
      header: "Has",
      wideOnly: true,
      sortable: true,
      cell: (row) => (
        <>
          <Name>{row.job}</Name>
          <div className="muted small nowrap">{ordinal(row.rank)} choice</div>
        </>
      ),
    },
    {
      key: "places",
      header: "Slide",
      sortable: true,
      cell: ({ places, passes }) =>
        places === null || passes === null ? (
          <Badge tone="good">never</Badge>
        ) : (
          <>
            <Badge tone="warn">{plural(places, "step")}</Badge>
            <div className="muted small">
              below <Name>{passes}</Name>
            </div>
          </>
        ),
    },
    {
      key: "list",
      header: "Their list after the slide",
      wideOnly: true,
      cell: (row) =>
        row.slid_list ? (
          <PreferenceList list={row.slid_list} highlight={row.job} limit={6} />
        ) : (
          <span className="muted small">No slide ends it</span>
        ),
    },
    {
      key: "make",
      header: "",
      align: "end",
      cell: (row) => row.slid_list && <SlideAction row={row} run={run} version={version} />,
    },
  ];
  return run.can_edit ? all : all.slice(0, -1);
}

function Measured({ run, version }: { run: AnalysedRun; version: number }) {
  const { scope } = useAnalysedRun();
  const query = useApi<Fragility>(`${scope.path}fragility/`, { version }, SETTLED);
  return (
    <Loaded query={query} label="Trying every slide…">
      {(summary) => (
        <>
          <Headline summary={summary} />
          <Card title="The most fragile first">
            {summary.counts.length > 0 && (
              <Figure
                filename="fragility"
                caption="People, by how far their place must slide before another allocation wins a vote."
              >
                {(width) => (
                  <Bars title="People by fragility" bars={bars(summary)} width={Math.min(width, 720)} />
                )}
              </Figure>
            )}
            <DataTable<FragileAgent>
              label="Fragility of each person"
              url={`${scope.path}fragility/agents/`}
              params={{ version }}
              query={SETTLED}
              search="Search people and places"
              urlKey=""
              ordering="places"
              pageSize={15}
              rowKey={(row) => row.agent}
              columns={columns(run, version)}
              empty={<Empty title="Nobody has a place" />}
            />
          </Card>
        </>
      )}
    </Loaded>
  );
}

function Versions({ run }: { run: AnalysedRun }) {
  const { pagePath } = useAnalysedRun();
  const popular = run.versions.findIndex(({ margin }) => margin === 0) + 1;
  const [version, setVersion] = useVersionNumber(run.versions.length, popular || 1);
  const { margin, name } = run.versions[version - 1];
  return (
    <div className="stack loose">
      {run.versions.length > 1 && (
        <div className="row">
          <span className="muted">Starting from</span>
          <VersionPicker
            names={run.versions.map((each) => each.name)}
            value={version}
            onChange={setVersion}
          />
        </div>
      )}
      {margin === 0 ? (
        <Measured key={version} run={run} version={version} />
      ) : (
        <Verdict
          tone="warn"
          sentence={
            <>
              This allocation is already not popular in <Name>{name}</Name>.
            </>
          }
        >
          <p className="muted">
            Another beats it by {plural(margin ?? 0, "vote")} as things stand, so there is no{" "}
            <Term name="fragility" /> to measure.
          </p>
          <div className="row">
            <ButtonLink icon={Scale} to={`${pagePath}/votes?rival=rival:${version}`}>
              See what beats it
            </ButtonLink>
          </div>
        </Verdict>
      )}
    </div>
  );
}

export default function FragilityTab() {
  const { query } = useAnalysedRun();
  return (
    <Loaded query={query}>
      {(run) => (run.has_allocation ? <Versions run={run} /> : <NoAllocation goal={run.goal} />)}
    </Loaded>
  );
}
