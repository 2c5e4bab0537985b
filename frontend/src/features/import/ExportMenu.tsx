import { Download } from "lucide-react";
import { useState } from "react";
import { ApiError, CANCELLED, fetchFile, useAction } from "@/api";
import { Button, Dialog, ErrorNotice, Menu } from "@/components";
import { downloadBlob } from "@/lib";

const FORMATS = { json: "JSON", text: "Plain text", csv: "CSV", preflib: "PrefLib", graphml: "GraphML" };

interface Exported {
  blob: Blob;
  name: string;
  warnings: string[];
}

async function fetchExport(version: string, format: string): Promise<Exported> {
  const file = await fetchFile(`versions/${version}/export/`, {
    params: { format },
    label: "Preparing the export",
  });
  return { ...file, warnings: JSON.parse(file.headers.get("X-Export-Warnings") ?? "[]") as string[] };
}

/** Download a version, after a warning if the format cannot hold all of it. */
export function ExportMenu({ version, size }: { version: string; size?: "small" }) {
  const [lossy, setLossy] = useState<Exported | null>(null);
  const start = useAction((format: string) => fetchExport(version, format), {
    onSuccess: (file) => (file.warnings.length ? setLossy(file) : downloadBlob(file.blob, file.name)),
  });
  const cancelled = start.error instanceof ApiError && start.error.code === CANCELLED;
  function close() {
    setLossy(null);
    start.reset();
  }
  return (
    <>
      <Menu label={start.isPending ? "Exporting…" : "Export"} icon={Download} size={size}>
        {Object.entries(FORMATS).map(([format, label]) => (
          <button type="button" key={format} onClick={() => start.mutate(format)}>
            {label}
          </button>
        ))}
      </Menu>
      {(lossy || (start.error && !cancelled)) && (
        <Dialog title={lossy ? "This format leaves something out" : "No export was made"} onClose={close}>
          <ErrorNotice error={start.error} />
          {lossy && (
            <>
              <ul>
                {lossy.warnings.map((warning) => (
                  <li key={warning}>{warning}</li>
                ))}
              </ul>
              <p className="muted">JSON and plain text hold everything.</p>
              <div className="row end">
                <Button onClick={close}>Cancel</Button>
                <Button
                  variant="primary"
                  onClick={() => {
                    downloadBlob(lossy.blob, lossy.name);
                    close();
                  }}
                >
                  Download anyway
                </Button>
              </div>
            </>
          )}
        </Dialog>
      )}
    </>
  );
}
