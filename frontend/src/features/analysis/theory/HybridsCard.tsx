import { Check, Hourglass, X } from "lucide-react";
import { useState } from "react";
import { useApi, type Hybrid, type Hybrids, type Theory } from "@/api";
import {
  Badge,
  Button,
  Card,
  Field,
  Loaded,
  LocalTable,
  Name,
  NameSearch,
  PreferenceList,
  Term,
  type Column,
} from "@/components";
import { useParam } from "@/lib";
import { SETTLED } from "../api";
import { NameOr } from "../parts";

const STATUS = {
  found: (
    <Badge tone="good" icon={Check}>
      Yes
    </Badge>
  ),
  none: <Badge icon={X}>No</Badge>,
  undecided: (
    <Badge tone="warn" icon={Hourglass}>
      Undecided
    </Badge>
  ),
};
const COLUMNS: Column<Hybrid>[] = [
  { key: "job", header: "Forced option", cell: (row) => <NameOr name={row.job} otherwise="unmatched" /> },
  {
    key: "list",
    header: "List in the hybrid",
    cell: (row) => <PreferenceList list={row.list} highlight={row.job} />,
  },
  { key: "status", header: "Popular matching?", cell: (row) => STATUS[row.status] },
];

function Options({ path, agent }: { path: string; agent?: string }) {
  const [seconds, setSeconds] = useState<number>();
  const query = useApi<Hybrids>(`${path}theory/hybrids/`, { agent, time_limit: seconds }, SETTLED);
  return (
    <Loaded query={query} label="Solving the hybrids…">
      {(found) => (
        <>
          <p className="analysis-answer">{found.text}</p>
          <dl className="analysis-lists">
            {found.lists.map(({ name, list }, index) => (
              <div key={index}>
                <dt className="muted small">
                  <Name>{name}</Name>
                </dt>
                <dd>
                  <PreferenceList list={list} />
                </dd>
              </div>
            ))}
          </dl>
          <LocalTable
            label="Hybrid instances"
            search="Search jobs"
            columns={COLUMNS}
            texts={{ job: (row) => row.job ?? "unmatched", status: (row) => row.status }}
            rows={found.options}
          />
          {!seconds && found.options.some(({ status }) => status === "undecided") && (
            <div className="row">
              <Button onClick={() => setSeconds(found.longest_time_limit)}>
                Search for up to {found.longest_time_limit} seconds
              </Button>
            </div>
          )}
        </>
      )}
    </Loaded>
  );
}

export function HybridsCard({ path, theory }: { path: string; theory: Theory }) {
  const [agent, setAgent] = useParam("agent");
  function content() {
    if (theory.hybrids_note) return <p className="muted">{theory.hybrids_note}</p>;
    if (theory.changing_count === 1) return <Options path={path} />;
    return (
      <>
        <div className="grid">
          <Field label="Agent" hint="No list changes in this run, so you can ask what any agent can hold.">
            <NameSearch
              url={`${path}why-not/names/`}
              value={agent}
              onSelect={setAgent}
              onClear={() => setAgent(null)}
            />
          </Field>
        </div>
        {agent && <Options key={agent} path={path} agent={agent} />}
      </>
    );
  }
  return (
    <Card
      title="Hybrid instances"
      description={
        <>
          An agent can hold a job in a <Term name="robust" /> matching exactly when that job’s{" "}
          <Term name="hybrid instance">hybrid</Term> has a popular matching with the pair in it.
        </>
      }
    >
      {content()}
    </Card>
  );
}
