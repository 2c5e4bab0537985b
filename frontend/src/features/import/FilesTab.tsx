import { Upload } from "lucide-react";
import { apiUrl, useApi, type Origin, type StoredFile } from "@/api";
import { ButtonLink, Card, Field, Loaded, Name, Table } from "@/components";
import { useInstance } from "@/features/instance/api";
import { useParam } from "@/lib";
import { formatSize, type FileRole } from "./api";
import { ExportMenu } from "./ExportMenu";
import { RepairsCard } from "./RepairsCard";
import "./import.css";

const HOLDS: Record<FileRole, string> = {
  preferences: "People’s choices",
  capacities: "Capacities",
  job_preferences: "The places’ rankings",
};

/** A version's original files, the repairs made in reading them, and its exports. */
export default function FilesTab() {
  const { instance, versions, canEdit } = useInstance();
  const [chosen, setChosen] = useParam("version");
  const version = versions.find(({ id }) => id === chosen) ?? versions[versions.length - 1];
  const origin = useApi<Origin>(`versions/${version.id}/origin/`);
  return (
    <div className="stack loose">
      <div className="row between bottom">
        <Field label="Version">
          <select value={version.id} onChange={(event) => setChosen(event.target.value)}>
            {versions.map(({ id, name }) => (
              <option key={id} value={id}>
                {name}
              </option>
            ))}
          </select>
        </Field>
        <div className="row no-print">
          <ExportMenu version={version.id} />
          {canEdit && (
            <ButtonLink to={`/instances/${instance.id}/upload`} icon={Upload}>
              Upload a newer export
            </ButtonLink>
          )}
        </div>
      </div>
      <Loaded query={origin}>
        {({ files, report }) => (
          <>
            <Card
              title="Original files"
              description={
                report
                  ? `Kept byte for byte, and understood as ${report.description}.`
                  : "This version was not made from a file."
              }
            >
              {files.length > 0 && (
                <Table<StoredFile>
                  label="Original files"
                  rows={files}
                  columns={[
                    {
                      key: "name",
                      header: "File",
                      cell: ({ id, name }) => (
                        <a href={apiUrl(`original-files/${id}/`)} download>
                          <Name>{name}</Name>
                        </a>
                      ),
                    },
                    { key: "role", header: "Holds", cell: ({ role }) => HOLDS[role] },
                    { key: "size", header: "Size", align: "end", cell: ({ size }) => formatSize(size) },
                  ]}
                />
              )}
              {report?.questions.map(({ key, place, text, answer, choices }) => (
                <p className="small" key={key + place}>
                  <span className="muted">{text}</span> Read as:{" "}
                  {answer
                    ?.map((given) => choices.find(({ value }) => value === given)?.label ?? given)
                    .join(", ")}
                  .
                </p>
              ))}
            </Card>
            {report && (
              <RepairsCard
                url={`versions/${version.id}/repairs/`}
                counts={report.repairs}
                manyFiles={files.length > 1}
              />
            )}
          </>
        )}
      </Loaded>
    </div>
  );
}
