import type { ComponentProps, MouseEvent } from "react";
import { ApiError, apiUrl, CANCELLED, fetchFile, showFailure, type Params } from "@/api";
import { downloadBlob } from "@/lib";

interface DownloadLinkProps extends ComponentProps<"a"> {
  path: string;
  params?: Params;
  /** What the file is, to follow "Preparing": "the workbook". */
  what: string;
}

/** A link to a file that the server makes. A long wait, or a refusal, shows in the `WaitTray`. */
export function DownloadLink({ path, params, what, children, ...rest }: DownloadLinkProps) {
  async function download(event: MouseEvent) {
    event.preventDefault();
    try {
      const file = await fetchFile(path, { params, label: `Preparing ${what}` });
      downloadBlob(file.blob, file.name);
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      if (error.code !== CANCELLED) showFailure(`Could not download ${what}`, error.message);
    }
  }
  return (
    <a href={apiUrl(path, params)} download onClick={download} {...rest}>
      {children}
    </a>
  );
}
