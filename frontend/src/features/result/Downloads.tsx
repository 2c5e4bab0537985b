import { Braces, Download, FileSpreadsheet, FileText, Printer, ShieldCheck } from "lucide-react";
import { apiUrl, type Result } from "@/api";
import { useRunScope } from "@/app/run";
import { DownloadLink, Menu } from "@/components";

export function Downloads({ result }: { result: Result }) {
  const { apiPath, pagePath } = useRunScope();
  const path = `${apiPath}export/`;
  return (
    <Menu variant="primary" icon={Download} label="Download">
      {(result.has_allocation || result.lottery) && (
        <>
          <DownloadLink path={path} params={{ format: "xlsx" }} what="the workbook">
            <FileSpreadsheet aria-hidden /> Excel workbook
          </DownloadLink>
          <DownloadLink path={path} params={{ format: "csv" }} what="the CSV file">
            <FileText aria-hidden /> CSV
          </DownloadLink>
        </>
      )}
      <a href={`${pagePath}/print`} target="_blank" rel="noreferrer">
        <Printer aria-hidden /> Report to print
      </a>
      <DownloadLink path={path} params={{ format: "json" }} what="the JSON file">
        <Braces aria-hidden /> {result.certified || result.lottery ? "JSON with the certificate" : "JSON"}
      </DownloadLink>
      <a href={apiUrl("verifier/")} download>
        <ShieldCheck aria-hidden /> verify.py, to check that file yourself
      </a>
    </Menu>
  );
}
