import { RotateCcw, Trash2 } from "lucide-react";
import { useState } from "react";
import { api, useAction, useApi, useSession, type Instance, type Paged } from "@/api";
import {
  Button,
  Card,
  DataTable,
  Empty,
  ErrorNotice,
  FormDialog,
  IconButton,
  Page,
  Time,
} from "@/components";
import { plural, useParam } from "@/lib";
import { LIBRARY } from "./api";
import { Entry, TeamFilter } from "./parts";

interface Purge {
  title: string;
  paths: string[];
}

export default function BinPage() {
  const [team, setTeam] = useParam("team");
  const [asked, setAsked] = useState<Purge>();
  const teams = useSession().data?.teams ?? [];
  const binned = useApi<Paged<Instance>>("bin/", { team, page_size: 1000 }).data?.results ?? [];
  const mine = binned.filter(({ role }) => role === "owner");
  const restore = useAction((id: string) => api.post(`bin/${id}/restore/`), { refreshes: LIBRARY });
  const purge = useAction(({ paths }: Purge) => Promise.all(paths.map((path) => api.delete(path))), {
    refreshes: LIBRARY,
    onSuccess: () => setAsked(undefined),
  });

  function ask(question: Purge) {
    purge.reset();
    setAsked(question);
  }
  function askToEmpty() {
    const affected = teams.filter(({ id }) => mine.some((instance) => instance.team.id === id));
    ask({
      title: `Delete ${plural(mine.length, "instance")} for good?`,
      paths: affected.map(({ id }) => `teams/${id}/bin/`),
    });
  }

  return (
    <Page
      title="Bin"
      subtitle="Instances stay here, with their share links switched off, until an owner of the team deletes them for good."
      crumbs={[{ to: "/library", label: "Library" }]}
      actions={
        mine.length > 0 && (
          <Button variant="danger" icon={Trash2} onClick={askToEmpty}>
            Empty the bin
          </Button>
        )
      }
    >
      <ErrorNotice error={restore.error} />
      <Card>
        <DataTable<Instance>
          label="Instances in the bin"
          url="bin/"
          params={{ team }}
          search="Search the bin"
          urlKey=""
          ordering="-binned_at"
          rowKey={(row) => row.id}
          toolbar={<TeamFilter value={team} onChange={setTeam} />}
          empty={<Empty icon={Trash2} title="The bin is empty" />}
          columns={[
            { key: "name", header: "Name", sortable: true, cell: (row) => <Entry instance={row} /> },
            {
              key: "binned_at",
              header: "Deleted",
              sortable: true,
              wideOnly: true,
              cell: (row) => row.binned_at && <Time value={row.binned_at} />,
            },
            {
              key: "actions",
              header: "",
              cell: ({ id, name, role }) => (
                <div className="library-actions no-print">
                  {role !== "viewer" && (
                    <Button
                      icon={RotateCcw}
                      aria-label={`Restore ${name}`}
                      onClick={() => restore.mutate(id)}
                    >
                      Restore
                    </Button>
                  )}
                  {role === "owner" && (
                    <IconButton
                      icon={Trash2}
                      label={`Delete ${name} for good`}
                      onClick={() => ask({ title: `Delete “${name}” for good?`, paths: [`bin/${id}/`] })}
                    />
                  )}
                </div>
              ),
            },
          ]}
        />
      </Card>
      {asked && (
        <FormDialog
          title={asked.title}
          submitLabel="Delete for good"
          danger
          busy={purge.isPending}
          error={purge.error}
          onSubmit={() => purge.mutate(asked)}
          onClose={() => setAsked(undefined)}
        >
          <p>
            Every version, uploaded file, run, comment and share link goes too, as does any other instance’s
            run that used one of those versions. This cannot be undone.
          </p>
        </FormDialog>
      )}
    </Page>
  );
}
