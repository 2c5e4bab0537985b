import { Pencil, Upload } from "lucide-react";
import { Link } from "react-router";
import type { Version } from "@/api";
import { ButtonLink, Card, DataTable, Name, Term, Time, type Column } from "@/components";
import { plural } from "@/lib";
import { useInstance } from "./api";

export function VersionsCard() {
  const { instance, versions, canEdit } = useInstance();
  const base = `/instances/${instance.id}`;
  const columns: Column<Version>[] = [
    {
      key: "name",
      header: "Version",
      cell: (version) => (
        <>
          <strong>
            <Name>{version.name}</Name>
          </strong>
          <div className="muted small">
            {plural(version.agent_count, "person")} · {plural(version.seat_count, "seat")} in{" "}
            {plural(version.job_count, "place")}
            {version.note && ` · ${version.note}`}
          </div>
        </>
      ),
    },
    {
      key: "changes",
      header: "",
      cell: (version) =>
        version.id !== versions[0].id && (
          <Link
            className="small"
            to={`${base}/differences?to=${version.id}`}
            aria-label={`What changed in ${version.name}`}
          >
            What changed
          </Link>
        ),
    },
    {
      key: "number",
      header: "Added",
      sortable: true,
      cell: (version) => (
        <div className="instance-byline">
          <Time value={version.created_at} />
          <div className="muted">{version.author}</div>
        </div>
      ),
    },
  ];
  return (
    <Card
      title="Versions"
      description={
        versions.length === 1 && (
          <>
            Add a <Term name="version" /> if someone may change their mind. A run can then find an allocation
            that holds either way.
          </>
        )
      }
      actions={
        canEdit && (
          <>
            <ButtonLink size="small" icon={Pencil} to={`${base}/edit`}>
              Edit someone’s list
            </ButtonLink>
            <ButtonLink size="small" icon={Upload} to={`${base}/upload`}>
              Upload a newer file
            </ButtonLink>
          </>
        )
      }
    >
      <DataTable
        label="Versions"
        url={`instances/${instance.id}/versions/`}
        ordering="-number"
        pageSize={5}
        rowKey={(version) => version.id}
        columns={columns}
      />
    </Card>
  );
}
