import { useApi, type Case, type Cases, type ChangedAgent, type Options } from "@/api";
import {
  Badge,
  Card,
  Field,
  Loaded,
  LocalTable,
  Name,
  PreferenceList,
  Table,
  Term,
  type Column,
} from "@/components";
import { plural, useParam } from "@/lib";
import { SETTLED, useEntries, type Scope } from "../api";
import { NameList, NameOr } from "../parts";
import { EntrySelect } from "../votes/EntrySelect";

const CASES = {
  "1a": "new f-job; holds the r-job",
  "1b": "new f-job; holds the f-job",
  "2a": "same f-job; holds the r-job",
  "2b": "same f-job; holds the f-job",
};

const AFFECTED: Column<ChangedAgent>[] = [
  { key: "agent", header: "Agent", cell: (row) => <Name>{row.agent}</Name> },
  {
    key: "before",
    header: "r before",
    cell: (row) => <NameList names={row.before.r_jobs ?? []} otherwise="unmatched" />,
  },
  {
    key: "after",
    header: "r after",
    cell: (row) => <NameList names={row.after.r_jobs ?? []} otherwise="unmatched" />,
  },
  { key: "holds", header: "Holds", cell: (row) => <NameOr name={row.holds} otherwise="nothing" /> },
];

function ChangeView({ change, before, after }: { change: Case; before: string; after: string }) {
  const columns: Column<Options & { name: string }>[] = [
    { key: "name", header: "Version", cell: (row) => <Name>{row.name}</Name> },
    {
      key: "list",
      header: (
        <>
          <Name>{change.agent}</Name>’s list
        </>
      ),
      cell: (row) => <PreferenceList list={row.list} highlight={change.holds} />,
    },
    { key: "f", header: "f", cell: (row) => <NameList names={row.f_jobs} /> },
    { key: "r", header: "r", cell: (row) => <NameList names={row.r_jobs ?? []} otherwise="unmatched" /> },
  ];
  const paper = change.paper_says_popular;
  return (
    <div className="stack">
      <ul className="analysis-cases" aria-label="The four cases">
        {Object.entries(CASES).map(([name, meaning]) => (
          <li key={name} aria-current={name === change.case || undefined}>
            <strong>
              Case {name}
              {name === change.case && " ✓"}
            </strong>
            <span className="small">{meaning}</span>
          </li>
        ))}
      </ul>
      <p>{change.text}</p>
      <Table
        label={`Before and after, ${after}`}
        columns={columns}
        rows={[
          { ...change.before, name: before },
          { ...change.after, name: after },
        ]}
      />
      <div className="row">
        <Badge tone={change.popular_after ? "good" : "warn"}>
          {change.popular_after ? "Popular afterwards" : "Not popular afterwards"}
        </Badge>
        {paper !== null && (
          <Badge tone={paper === change.popular_after ? "neutral" : "bad"}>
            The paper’s condition {paper === change.popular_after ? "agrees" : "is wrong here"}
          </Badge>
        )}
        {change.new_f_jobs.length > 0 && (
          <span className="small">
            Now an f-job: <NameList names={change.new_f_jobs} />.
          </span>
        )}
        {change.former_f_jobs.length > 0 && (
          <span className="small">
            No longer an f-job: <NameList names={change.former_f_jobs} />.
          </span>
        )}
      </div>
      {change.affected_count > 0 && (
        <>
          <p className="muted">
            That changes the r-job of {plural(change.affected_count, "other agent")}, which the paper’s
            conditions overlook.
            {change.affected_count > change.affected.length &&
              ` These are the first ${change.affected.length}.`}
          </p>
          <LocalTable
            label={`Other agents, ${after}`}
            search="Search agents and jobs"
            columns={AFFECTED}
            texts={{ agent: (row) => row.agent, holds: (row) => row.holds ?? "" }}
            rows={change.affected}
          />
        </>
      )}
    </div>
  );
}

/** The paper's cases 1a to 2b, for any matching and each version in which one list differs from the first. */
export function CasesCard({ scope, hasResult }: { scope: Scope; hasResult: boolean }) {
  const [matching, setMatching] = useParam("matching", hasResult ? "result" : "baseline:rank-maximal:1");
  const entries = useEntries(scope);
  const query = useApi<Cases>(`${scope.path}theory/cases/`, { matching }, SETTLED);
  return (
    <Card
      title="f-jobs and r-jobs, before and after"
      description={
        <>
          In a popular matching every agent holds an <Term name="f-job" /> or an <Term name="r-job" />, and
          the contested f-jobs are full. One agent’s change of mind can move both.
        </>
      }
    >
      <div className="grid">
        <Field label="Matching to follow">
          <EntrySelect entries={entries.data?.results ?? []} value={matching} onPick={setMatching} />
        </Field>
      </div>
      <Loaded query={query}>
        {({ versions }) =>
          versions.map(({ before, after, note, change }, index) => (
            <section className="stack tight" key={index}>
              <h3>
                <Name>{before}</Name> → <Name>{after}</Name>
              </h3>
              {change ? (
                <ChangeView change={change} before={before} after={after} />
              ) : (
                <p className="muted">{note}</p>
              )}
            </section>
          ))
        }
      </Loaded>
    </Card>
  );
}
