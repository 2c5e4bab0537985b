import { keepPreviousData } from "@tanstack/react-query";
import { SearchX } from "lucide-react";
import { useState } from "react";
import {
  useApi,
  type Theory,
  type TheoryAgent,
  type TheoryGroup,
  type TheoryJob,
  type TheoryPicture,
} from "@/api";
import {
  Card,
  DataTable,
  Empty,
  Figure,
  Loaded,
  Name,
  SearchBox,
  Segmented,
  Stats,
  Table,
  Term,
  type Column,
} from "@/components";
import { formatNumber, plural, useDebounced, useParam } from "@/lib";
import { SETTLED } from "../api";
import { NameList, NameOr } from "../parts";
import { LevelsPicture } from "./LevelsPicture";

interface Props {
  path: string;
  version: number;
  theory: Theory;
}

const MEANINGS = {
  even: "Some maximum matching leaves it out, or leaves a seat empty.",
  odd: "Always matched, and always to an even vertex.",
  unreachable: "Always matched, within this class.",
};

export function LevelsCard({ theory, ruled }: { theory: Theory; ruled: boolean }) {
  const { levels, admitted_pairs, rounds, root_level, out_level, endless } = theory;
  return (
    <Card
      title="Levels"
      description={`The least levels${rounds ? `, reached in ${plural(rounds, "round")},` : ""} admit ${formatNumber(admitted_pairs ?? 0)} of the ${plural(theory.pairs, "pair")}.`}
    >
      <Stats
        items={levels.map(({ level, jobs, groups }) => ({
          label: `Level ${level}`,
          value: formatNumber(jobs),
          note: `${jobs === 1 ? "job" : "jobs"}${groups ? `, and ${plural(groups, "group")}` : ""}`,
        }))}
      />
      {endless && <p>These levels would go on rising for ever, so no matching is popular.</p>}
      {ruled ? (
        <p className="muted small">
          Under rules, jobs, groups and being unmatched (level {out_level}) hang from one root (level{" "}
          {root_level}). An agent is admitted to an option if moving to any other would gain no more votes
          than it drops levels. Whatever is below its parent’s level must be full, and whatever is above it
          must be at its minimum. A matching is popular if it uses only admitted pairs and meets those loads.
        </p>
      ) : (
        <p className="muted small">
          A job starts at level 0 and rises while it cannot be filled by agents who are admitted to it. An
          agent is admitted to its best options at its highest level, and to its best one level lower if it
          strictly prefers them. Being unmatched is at level 1. A matching is popular if it uses only admitted
          pairs and fills all that must be full.
        </p>
      )}
      {theory.note && <p className="muted small">{theory.note}</p>}
    </Card>
  );
}

export function ClassesCard({ theory }: { theory: Theory }) {
  const columns: Column<Theory["classes"][number]>[] = [
    {
      key: "name",
      header: "Class",
      cell: ({ name }) => (
        <>
          <strong>{name}</strong>
          <div className="muted small">{MEANINGS[name]}</div>
        </>
      ),
    },
    { key: "agents", header: "Agents", align: "end", cell: (row) => formatNumber(row.agents) },
    { key: "jobs", header: "Jobs", align: "end", cell: (row) => formatNumber(row.jobs) },
  ];
  const rows = [...theory.classes].sort((a, b) => a.name.localeCompare(b.name));
  return (
    <Card
      title="Dulmage–Mendelsohn classes"
      description={<>In the graph of first choices, which has {plural(theory.f_jobs, "f-job")}.</>}
    >
      <Table label="Classes" columns={columns} rows={rows} />
    </Card>
  );
}

export function GraphCard({ path, version, theory }: Props) {
  const [text, setText] = useState("");
  const search = useDebounced(text);
  const query = useApi<TheoryPicture>(
    `${path}theory/picture/`,
    { version, search },
    { ...SETTLED, placeholderData: keepPreviousData },
  );
  const levelled = theory.levels.length > 0;
  return (
    <Card
      title={levelled ? "The admitted pairs" : "The graph of first choices"}
      actions={<SearchBox label="Focus on an agent or job" value={text} onChange={setText} />}
    >
      <Loaded query={query}>
        {(picture) =>
          picture.count === 0 ? (
            <Empty icon={SearchX} title={search ? `Nothing matches “${search}”` : "There are no agents"} />
          ) : (
            <Figure
              filename="levels"
              caption={
                <>
                  {picture.count > picture.agents.length &&
                    `The first ${picture.agents.length} of ${plural(picture.count, "agent")}: search to see others. `}
                  Thick lines are in the result.
                  {levelled &&
                    " Solid lines are first choices, and dashed ones the other admitted pairs. A filled square must be full."}
                </>
              }
            >
              {(width) => <LevelsPicture picture={picture} width={width} />}
            </Figure>
          )
        }
      </Loaded>
    </Card>
  );
}

function agentColumns({ model, note }: Theory): Column<TheoryAgent>[] {
  const unmatched = (agent: TheoryAgent) =>
    agent.may_be_unmatched && agent.admitted?.length ? <span className="muted">, or unmatched</span> : null;
  return [
    {
      key: "name",
      header: "Agent",
      sortable: true,
      cell: (row) => (
        <strong>
          <Name>{row.name}</Name>
        </strong>
      ),
    },
    { key: "dm_class", header: "Class", sortable: true, cell: (row) => row.dm_class },
    { key: "f", header: <Term name="f-job">f-jobs</Term>, cell: (row) => <NameList names={row.f_jobs} /> },
    ...(model === "one-sided" && note === null
      ? [
          {
            key: "r",
            header: <Term name="r-job">r-jobs</Term>,
            cell: (row: TheoryAgent) => <NameList names={row.r_jobs ?? []} otherwise="unmatched" />,
          },
        ]
      : []),
    ...(model === "two-sided"
      ? []
      : [
          {
            key: "admitted",
            header: "Admitted to",
            wideOnly: true,
            cell: (row: TheoryAgent) => (
              <>
                <NameList names={row.admitted ?? []} otherwise="unmatched" />
                {unmatched(row)}
              </>
            ),
          },
        ]),
    {
      key: "holds",
      header: "Holds",
      wideOnly: true,
      cell: (row) => <NameOr name={row.holds} otherwise="nothing" />,
    },
  ];
}

function placeColumns(header: string, levelled: boolean): Column<TheoryGroup>[] {
  const columns: Column<TheoryGroup>[] = [
    {
      key: "name",
      header,
      sortable: true,
      cell: (row) => (
        <strong>
          <Name>{row.name}</Name>
        </strong>
      ),
    },
    {
      key: "capacity",
      header: "Capacity",
      align: "end",
      cell: (row) => (row.capacity ? formatNumber(row.capacity) : "closed"),
    },
    { key: "level", header: "Level", sortable: true, align: "end", cell: (row) => row.level ?? "–" },
    {
      key: "full",
      header: "Must be full",
      cell: (row) =>
        row.must_be_full ? (
          "yes"
        ) : (
          <span className="muted">{row.held_to_minimum ? "no: at its minimum" : "no"}</span>
        ),
    },
  ];
  return levelled ? columns : columns.slice(0, 2);
}

export function TablesCard({ path, version, theory }: Props) {
  const [side, setSide] = useParam("table", "agents");
  const levelled = theory.levels.length > 0;
  const grouped = theory.levels.some(({ groups }) => groups > 0);
  const options = [
    { value: "agents", label: "Agents" },
    { value: "jobs", label: "Jobs" },
    ...(grouped ? [{ value: "groups", label: "Groups" }] : []),
  ];
  const shown = options.find(({ value }) => value === side) ?? options[0];
  const common = {
    label: shown.label,
    url: `${path}theory/${shown.value}/`,
    params: { version },
    query: SETTLED,
    search: `Search ${shown.value}`,
    urlKey: `${shown.value}-`,
    pageSize: 10,
  };
  const jobColumns: Column<TheoryJob>[] = [
    ...placeColumns("Job", levelled),
    { key: "dm_class", header: "Class", sortable: true, cell: (row) => row.dm_class ?? "–" },
    {
      key: "first_choosers",
      header: "f-job of",
      sortable: true,
      align: "end",
      cell: (row) => plural(row.first_choosers, "agent"),
    },
    ...(grouped
      ? [
          {
            key: "group",
            header: "Group",
            wideOnly: true,
            cell: (row: TheoryJob) => <NameOr name={row.group} otherwise="none" />,
          },
        ]
      : []),
  ];
  return (
    <Card
      className="analysis-structure"
      title="One by one"
      actions={<Segmented label="Table" value={shown.value} options={options} onChange={setSide} />}
    >
      {shown.value === "agents" && <DataTable<TheoryAgent> {...common} columns={agentColumns(theory)} />}
      {shown.value === "jobs" && <DataTable<TheoryJob> {...common} columns={jobColumns} />}
      {shown.value === "groups" && (
        <DataTable<TheoryGroup> {...common} columns={placeColumns("Group", true)} />
      )}
    </Card>
  );
}
