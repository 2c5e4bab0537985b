import { Braces, Download, FileSpreadsheet, FileText, Printer } from "lucide-react";
import { useRunScope } from "@/app/run";
import { DownloadLink, Menu } from "@/components";
import { useTimetable } from "./api";

const VIEWS = [
  ["people", "by person"],
  ["places", "by place"],
] as const;

export function TimetableDownloads() {
  const { apiPath, query } = useTimetable();
  const { wholePath } = useRunScope();
  const path = `${apiPath}export/`;
  return (
    <Menu variant="primary" icon={Download} label="Download">
      {query.data?.status === "found" && (
        <>
          <DownloadLink path={path} params={{ format: "xlsx" }} what="the workbook">
            <FileSpreadsheet aria-hidden /> Excel workbook, with both lists
          </DownloadLink>
          {VIEWS.map(([by, words]) => (
            <DownloadLink key={by} path={path} params={{ format: "csv", by }} what="the CSV file">
              <FileText aria-hidden /> CSV {words}
            </DownloadLink>
          ))}
        </>
      )}
      {VIEWS.map(([by, words]) => (
        <a key={by} href={`${wholePath}/print?by=${by}`} target="_blank" rel="noreferrer">
          <Printer aria-hidden /> Print {words}
        </a>
      ))}
      <DownloadLink path={path} params={{ format: "json" }} what="the JSON file">
        <Braces aria-hidden /> JSON
      </DownloadLink>
    </Menu>
  );
}
