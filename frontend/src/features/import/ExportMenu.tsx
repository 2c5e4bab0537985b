import { Download } from "lucide-react";
import { useState } from "react";
import { ApiError, apiUrl, useAction } from "@/api";
import { Button, Dialog, ErrorNotice, Menu } from "@/components";
import { downloadBlob } from "@/lib";

const FORMATS = { json: "JSON", text: "Plain text", csv: "CSV", preflib: "PrefLib", graphml: "GraphML" };

interface Exported {
  blob: Blob;
  name: string;
  warnings: string[];
}

async function fetchExport(version: string, format: string): Promise<Exported> {
  const response = await fetch(apiUrl(`versions/${version}/export/`, { format }));
  if (!response.ok) {
    const body = (await response.json().catch(() => ({}))) as { detail?: string };
    throw new ApiError(response.status, body.detail ?? "The export failed.");
  }
  const found = /filename(?:\*=utf-8''|=")([^";]+)/i.exec(response.headers.get("Content-Disposition") ?? "");
  return {
    blob: await response.blob(),
    name: decodeURIComponent(found?.[1] ?? "instance"),
    warnings: JSON.parse(response.headers.get("X-Export-Warnings") ?? "[]") as string[],
  };
}

/** Download a version, after a warning if the format cannot hold all of it. */
export function ExportMenu({ version, size }: { version: string; size?: "small" }) {
  const [lossy, setLossy] = useState<Exported | null>(null);
  const start = useAction((format: string) => fetchExport(version, format), {
    onSuccess: (file) => (file.warnings.length ? setLossy(file) : downloadBlob(file.blob, file.name)),
  });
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
      {(lossy || start.error) && (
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
