import { useQuery } from "@tanstack/react-query";
import { useEffect } from "react";
import { useSearchParams } from "react-router";
import { apiUrl, prepareFile } from "@/api";
import { useRunScope } from "@/app/run";
import { Loaded, Loading, Page } from "@/components";

const PREPARING = "Preparing the report";

/**
 * Waits for a report to print, and then gives way to it. A browser shows nothing while it waits for a page,
 * and a large report takes a worker many seconds. With `by` in the query it is a timetable's.
 */
export default function PrintPage() {
  const by = useSearchParams()[0].get("by");
  const path = `${useRunScope().apiPath}${by ? "timetable/" : ""}export/`;
  const params = { format: "html", by };
  const url = apiUrl(path, params);
  const query = useQuery({
    queryKey: ["print", url],
    queryFn: ({ signal }) => prepareFile(path, { params, signal, label: PREPARING }).then(() => true),
  });
  useEffect(() => {
    if (query.data) location.replace(url);
  }, [query.data, url]);
  return (
    <Page narrow title="Report to print">
      <Loaded query={query} label={`${PREPARING}…`}>
        {() => <Loading label="Opening it…" />}
      </Loaded>
    </Page>
  );
}
