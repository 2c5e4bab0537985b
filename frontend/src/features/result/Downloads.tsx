import { Braces, Download, FileSpreadsheet, FileText, Printer } from "lucide-react";
import { apiUrl, type Result } from "@/api";
import { useRunScope } from "@/app/run";
import { Menu } from "@/components";

export function Downloads({ result }: { result: Result }) {
  const { apiPath } = useRunScope();
  const file = (format: string) => apiUrl(`${apiPath}export/`, { format });
  return (
    <Menu variant="primary" icon={Download} label="Download">
      {result.has_allocation && (
        <>
          <a href={file("xlsx")} download>
            <FileSpreadsheet aria-hidden /> Excel workbook
          </a>
          <a href={file("csv")} download>
            <FileText aria-hidden /> CSV
          </a>
        </>
      )}
      <a href={file("html")} target="_blank" rel="noreferrer">
        <Printer aria-hidden /> Report to print
      </a>
      <a href={file("json")} download>
        <Braces aria-hidden /> {result.certified ? "JSON with the certificate" : "JSON"}
      </a>
    </Menu>
  );
}
