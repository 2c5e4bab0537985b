import { Download, Upload } from "lucide-react";
import { useRef } from "react";
import { api, useAction, type ArchiveCounts, type Team } from "@/api";
import { Button, Card, DownloadLink, ErrorNotice, Notice } from "@/components";
import { joinNames, plural } from "@/lib";

export function ArchiveCard({ team }: { team: Team }) {
  const path = `teams/${team.id}/archive/`;
  const chooser = useRef<HTMLInputElement>(null);
  const load = useAction(
    (file: File) => {
      const form = new FormData();
      form.set("file", file);
      return api.post<ArchiveCounts>(path, form, { label: "Importing the archive" });
    },
    { refreshes: ["teams/"] },
  );
  const added = load.data && [
    plural(load.data.instances, "instance"),
    plural(load.data.versions, "version"),
    plural(load.data.runs, "run"),
  ];

  return (
    <Card
      title="Archive"
      description="The whole library in one file, to keep or to take to another server. Importing adds to what is here."
    >
      <div className="stack tight">
        <DownloadLink className="button" path={path} what="the archive">
          <Download aria-hidden /> Download the archive
        </DownloadLink>
        <Button icon={Upload} busy={load.isPending} onClick={() => chooser.current?.click()}>
          Import an archive
        </Button>
      </div>
      <input
        ref={chooser}
        type="file"
        accept=".zip"
        aria-label="Archive file"
        hidden
        onChange={(event) => {
          const file = event.target.files?.[0];
          if (file) load.mutate(file);
          event.target.value = "";
        }}
      />
      {added && <Notice tone="good">Imported {joinNames(added)}.</Notice>}
      <ErrorNotice error={load.error} />
    </Card>
  );
}
