import { Copy, Library, Plus, Trash2 } from "lucide-react";
import { useState } from "react";
import { Link, useLocation, useSearchParams } from "react-router";
import { api, useAction, useApi, useSession, type Instance, type Paged, type Tag } from "@/api";
import {
  ButtonLink,
  Card,
  DataTable,
  Empty,
  ErrorNotice,
  IconButton,
  Name,
  Notice,
  Page,
  Time,
  type Column,
} from "@/components";
import { formatNumber, useSetParams } from "@/lib";
import { LIBRARY } from "./api";
import { CopyDialog } from "./CopyDialog";
import { Entry, TeamFilter } from "./parts";

type Binned = Pick<Instance, "id" | "name">;

function counted(key: "agent_count" | "version_count" | "run_count", header: string): Column<Instance> {
  return { key, header, sortable: true, align: "end", wideOnly: true, cell: (row) => formatNumber(row[key]) };
}

export default function LibraryPage() {
  const [params] = useSearchParams();
  const setParams = useSetParams();
  const team = params.get("team") ?? "";
  const tag = params.get("tag") ?? "";
  const readOnly = useSession().data?.teams.find(({ id }) => id === team)?.role === "viewer";
  const arrived = useLocation().state as { binned?: Binned } | null;
  const [binned, setBinned] = useState(arrived?.binned);
  const [copying, setCopying] = useState<Instance>();
  const bin = useAction((instance: Binned) => api.delete(`instances/${instance.id}/`), {
    refreshes: LIBRARY,
    onSuccess: (_, instance) => setBinned(instance),
  });
  const undo = useAction((instance: Binned) => api.post(`bin/${instance.id}/restore/`), {
    refreshes: LIBRARY,
    onSuccess: () => setBinned(undefined),
  });

  const columns: Column<Instance>[] = [
    { key: "name", header: "Name", sortable: true, cell: (row) => <Entry instance={row} /> },
    counted("agent_count", "People"),
    counted("version_count", "Versions"),
    counted("run_count", "Runs"),
    {
      key: "updated_at",
      header: "Changed",
      sortable: true,
      wideOnly: true,
      cell: (row) => <Time value={row.updated_at} />,
    },
    {
      key: "actions",
      header: "",
      cell: (row) => (
        <div className="library-actions no-print">
          <IconButton icon={Copy} label={`Copy ${row.name}`} onClick={() => setCopying(row)} />
          {row.role !== "viewer" && (
            <IconButton icon={Trash2} label={`Put ${row.name} in the bin`} onClick={() => bin.mutate(row)} />
          )}
        </div>
      ),
    },
  ];
  const add = !readOnly && (
    <ButtonLink to={team ? `/new?team=${team}` : "/new"} variant="primary" icon={Plus}>
      New instance
    </ButtonLink>
  );

  return (
    <Page
      title="Library"
      subtitle="An instance is one allocation problem: people’s choices, their versions, and the runs made on them."
      actions={
        <>
          <ButtonLink to={team ? `/bin?team=${team}` : "/bin"} variant="quiet" icon={Trash2}>
            Bin
          </ButtonLink>
          {add}
        </>
      }
    >
      {binned && (
        <Notice>
          “<Name>{binned.name}</Name>” is in the <Link to="/bin">bin</Link>.{" "}
          <button type="button" className="link-button" onClick={() => undo.mutate(binned)}>
            Undo
          </button>
        </Notice>
      )}
      <ErrorNotice error={bin.error ?? undo.error} />
      <Card>
        <DataTable<Instance>
          label="Instances"
          url="instances/"
          params={{ team, tag }}
          search="Search the library"
          urlKey=""
          ordering="-updated_at"
          rowKey={(row) => row.id}
          columns={columns}
          toolbar={
            <>
              <TagFilter team={team} value={tag} onChange={(tag) => setParams({ tag })} />
              <TeamFilter value={team} onChange={(team) => setParams({ team, tag: null })} />
            </>
          }
          empty={
            <Empty
              icon={Library}
              title={tag ? `Nothing is tagged “${tag}”` : "No instances yet"}
              action={
                !readOnly && (
                  <>
                    <ButtonLink to={team ? `/new?team=${team}` : "/new"}>Upload or paste choices</ButtonLink>
                    <ButtonLink to="/examples">Open an example</ButtonLink>
                  </>
                )
              }
            >
              {readOnly
                ? "What this team’s editors add will appear here."
                : "Start from a form export, a spreadsheet or a few typed lines."}
            </Empty>
          }
        />
      </Card>
      {copying && <CopyDialog instance={copying} onClose={() => setCopying(undefined)} />}
    </Page>
  );
}

function TagFilter({
  team,
  value,
  onChange,
}: {
  team: string;
  value: string;
  onChange: (tag: string) => void;
}) {
  const tags = useApi<Paged<Tag>>("tags/", { team, page_size: 1000 }).data?.results ?? [];
  if (tags.length === 0 && !value) return null;
  return (
    <select
      className="library-filter"
      aria-label="Tag"
      value={value}
      onChange={(event) => onChange(event.target.value)}
    >
      <option value="">All tags</option>
      {value && !tags.some(({ name }) => name === value) && <option>{value}</option>}
      {tags.map(({ name, count }) => (
        <option key={name} value={name}>
          {name} ({count})
        </option>
      ))}
    </select>
  );
}
