import { LoaderCircle, SearchX, Settings2 } from "lucide-react";
import { useState } from "react";
import { Link } from "react-router";
import type { MatchingEntry, Standing } from "@/api";
import {
  Card,
  Empty,
  IconButton,
  Loaded,
  Name,
  Pager,
  SearchBox,
  Table,
  Term,
  Time,
  type Column,
} from "@/components";
import { formatNumber, plural, truncate, useParam } from "@/lib";
import { useInstance } from "../instance/api";
import { compareLink, useEntries } from "./api";
import { AllocationActions } from "./library/AllocationActions";
import { CellBadge } from "./library/CellBadge";
import { SavedDialog } from "./library/SavedDialog";
import { useStandings, type Row } from "./library/standings";
import { useVersions } from "./library/useVersions";
import { AfterLastRun, VersionsCard } from "./library/VersionsCard";
import { useVersionNumber, VersionPicker } from "./parts";

const PAGE = 15;
const FIGURES = [
  ["size", "Placed"],
  ["first_choices", "First choices"],
  ["mean_rank", "Average rank"],
  ["blocking_pairs", "Blocking pairs"],
] as const;

/** The number behind a column: a figure in the chosen version, or the margin in a version's own column. */
function figure(standing: Standing | undefined, key: string, version: number): number | null {
  if (key === "size") return standing?.size ?? null;
  if (key === "first_choices" || key === "mean_rank" || key === "blocking_pairs") {
    return standing?.versions[version - 1][key] ?? null;
  }
  return standing?.versions[Number(key) - 1]?.margin ?? null;
}

function sorted(rows: Row[], ordering: string, version: number): Row[] {
  const [key, sign] = ordering.startsWith("-") ? [ordering.slice(1), -1] : [ordering, 1];
  return [...rows].sort((a, b) => {
    if (key === "name") return sign * a.entry.name.localeCompare(b.entry.name, undefined, { numeric: true });
    const [x, y] = [a, b].map((row) => figure(row.standing, key, version));
    return x === null || y === null ? Number(x === null) - Number(y === null) : sign * (x - y);
  });
}

/** The answer first: which of these rows hold up everywhere. */
function Finding({ rows, partial }: { rows: Row[]; partial: boolean }) {
  if (rows.length === 0 || rows.some((row) => !row.standing))
    return (
      <p className="analysis-answer muted">
        {rows.some((row) => !row.standing && !row.error) && "Checking…"}
      </p>
    );
  const holding = rows.filter((row) => row.standing?.versions.every((cell) => cell.popular));
  const among = `of the ${plural(rows.length, "allocation")}${partial ? " on this page" : ""}`;
  const where = (rows[0].standing?.versions.length ?? 1) > 1 ? " in every version" : "";
  return (
    <p className="analysis-answer">
      {holding.length === 1 ? (
        <>
          One {among} is popular{where}:{" "}
          <strong>
            <Name>{holding[0].entry.name}</Name>
          </strong>
          .
        </>
      ) : (
        `${holding.length || "None"} ${among} ${holding.length ? "are" : "is"} popular${where}.`
      )}
    </p>
  );
}

function Matrix({ entries }: { entries: MatchingEntry[] }) {
  const { instance, canEdit } = useInstance();
  const { scope, ids, names, model } = useVersions();
  const [version, setVersion] = useVersionNumber(ids.length);
  const [ordering, setOrdering] = useParam("ordering");
  const [search, setSearch] = useState("");
  const [asked, setPage] = useState(1);
  const [managed, setManaged] = useState<MatchingEntry | null>(null);

  const listed = entries.filter(
    (entry) =>
      (entry.version ?? version) === version &&
      `${entry.name} ${entry.note}`.toLowerCase().includes(search.toLowerCase()),
  );
  const page = Math.min(asked, Math.max(1, Math.ceil(listed.length / PAGE)));
  const cut = <T,>(items: T[]) => items.slice((page - 1) * PAGE, page * PAGE);
  const standings = useStandings(scope, ordering ? listed : cut(listed));
  const rows = ordering ? cut(sorted(standings, ordering, version)) : standings;

  function verdict({ entry, standing, error }: Row, index: number) {
    if (error) return index === 0 && <span className="field-error">{error.message}</span>;
    if (!standing)
      return <LoaderCircle className="spin muted" role="img" aria-hidden={false} aria-label="Checking" />;
    const cell = standing.versions[index];
    const vote = { versions: ids.join(), model, matching: entry.key, rival: `rival:${index + 1}` };
    return (
      <Link
        className="analysis-cell"
        to={compareLink(instance.id, vote)}
        title={cell.problems[0] ?? `Unpopularity factor ${cell.factor}`}
      >
        <CellBadge cell={cell} />
        <span className="visually-hidden">
          : {entry.name} in {names[index]}
        </span>
      </Link>
    );
  }
  const columns: Column<Row>[] = [
    {
      key: "name",
      header: "Allocation",
      sortable: true,
      cell: ({ entry }) => (
        <div className="analysis-entry">
          <div className="grow">
            {entry.kind === "result" ? (
              <Link to={`/runs/${entry.key.replace("run:", "")}`}>
                <Name>{entry.name}</Name>
              </Link>
            ) : (
              <Name>{entry.name}</Name>
            )}
            <div className="muted small analysis-note">
              {entry.note} {entry.created_at && <Time value={entry.created_at} />}
            </div>
          </div>
          {canEdit && entry.key.startsWith("saved:") && entry.instance === instance.id && (
            <IconButton
              size="small"
              icon={Settings2}
              label={`Rename or delete ${entry.name}`}
              onClick={() => setManaged(entry)}
            />
          )}
        </div>
      ),
    },
    ...names.map((name, index) => ({
      key: String(index + 1),
      header: truncate(name, 40),
      sortable: true,
      cell: (row: Row) => verdict(row, index),
    })),
    ...FIGURES.filter(([key]) => key !== "blocking_pairs" || model === "two-sided").map(([key, header]) => ({
      key,
      header,
      sortable: true,
      align: "end" as const,
      cell: ({ standing }: Row) => {
        const value = figure(standing, key, version);
        return value === null
          ? standing && "–"
          : key === "mean_rank"
            ? value.toFixed(2)
            : formatNumber(value);
      },
    })),
  ];
  return (
    <Card
      title="Every allocation in every version"
      description={
        <>
          Each cell says whether the allocation is <Term name="popular" /> there, or{" "}
          <Term name="margin">by how much</Term> its strongest <Term name="rival" /> beats it. Choose a cell
          to see that vote.
        </>
      }
      actions={
        canEdit && (
          <AllocationActions scope={scope} entries={entries} versionNames={names} base={entries[0].key} />
        )
      }
    >
      <Finding rows={rows} partial={rows.length < listed.length} />
      <div className="row between no-print">
        <SearchBox label="Search allocations" value={search} onChange={setSearch} />
        {names.length > 1 && (
          <div className="row">
            <span className="muted small">Figures and simpler rules from</span>
            <VersionPicker
              label="Figures and simpler rules from"
              names={names}
              value={version}
              onChange={setVersion}
            />
          </div>
        )}
      </div>
      <div aria-busy={rows.some((row) => !row.standing && !row.error)} className="analysis-matrix">
        {rows.length ? (
          <Table
            label="Allocations and versions"
            columns={columns}
            rows={rows}
            rowKey={(row) => row.entry.key}
            ordering={ordering}
            onOrder={setOrdering}
          />
        ) : (
          <Empty icon={SearchX} title={`Nothing matches “${search}”`} />
        )}
      </div>
      <Pager page={page} pageSize={PAGE} count={listed.length} onPage={setPage} />
      <p className="muted small">
        The average <Term name="rank" /> is that of the people who have a place.{" "}
        <Term name="blocking pair">Blocking pairs</Term> are counted{" "}
        {model === "two-sided" ? "because" : "only where"} places rank people.
      </p>
      {managed && <SavedDialog entry={managed} onClose={() => setManaged(null)} />}
    </Card>
  );
}

export default function MatrixTab() {
  return (
    <AfterLastRun>
      <Standings />
    </AfterLastRun>
  );
}

function Standings() {
  const query = useEntries(useVersions().scope);
  return (
    <div className="stack loose">
      <VersionsCard />
      <Loaded query={query}>{({ results }) => <Matrix entries={results} />}</Loaded>
    </div>
  );
}
