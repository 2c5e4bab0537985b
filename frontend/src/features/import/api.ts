import { useRef } from "react";
import { api, queryClient, useAction, useApi, type StoredFile, type TableView, type Upload } from "@/api";
import { useParam } from "@/lib";

export type FileRole = StoredFile["role"];
export type Layout = NonNullable<TableView["layout"]>;
export type ColumnRole = TableView["roles"][number];
export type Options = Record<string, string | number | boolean | (string | object)[] | undefined>;

/** Files replace those of their role, an empty list removes them, and options replace all the options. */
export interface Change {
  files?: Partial<Record<FileRole, File[]>>;
  options?: Options;
}

export const ROLES: FileRole[] = ["preferences", "capacities", "job_preferences"];

export const PASTED: Record<FileRole, string> = {
  preferences: "Pasted text",
  capacities: "Pasted capacities",
  job_preferences: "Pasted rankings",
};

export function isBusy(upload: Upload | undefined): boolean {
  return upload?.state === "queued" || upload?.state === "reading";
}

function asForm({ files = {}, options }: Change, fields: Record<string, string | undefined>): FormData {
  const form = new FormData();
  for (const role of ROLES) {
    for (const file of files[role] ?? []) form.append(role === "preferences" ? "file" : role, file);
    if (files[role]?.length === 0) form.append("remove", role);
  }
  if (options) form.append("options", JSON.stringify(options));
  for (const [key, value] of Object.entries(fields)) if (value) form.append(key, value);
  return form;
}

/** The upload named in the page's URL, so that a reload loses nothing. The first change creates it. */
export function useUpload(destination: { instance?: string; team?: string }) {
  const [id, setId] = useParam("upload");
  const query = useApi<Upload>(
    id ? `uploads/${id}/` : null,
    {},
    { refetchInterval: ({ state }) => (isBusy(state.data) ? 700 : false), staleTime: 5000 },
  );
  const upload = query.data?.state === "saved" ? undefined : query.data;
  // Changes go one after another, so that a file dropped while the first is on its way joins that upload.
  const sending = useRef<Promise<Upload | undefined>>(Promise.resolve(undefined));
  const underWay = useRef(0);
  const change = useAction(
    (next: Change) => {
      const overlaps = underWay.current++ > 0;
      const sent = sending.current.then((earlier) => {
        const target = upload ?? (overlaps ? earlier : undefined);
        return target
          ? api.patch<Upload>(`uploads/${target.id}/`, asForm(next, {}))
          : api.post<Upload>("uploads/", asForm(next, destination));
      });
      sending.current = sent.catch(() => undefined).finally(() => underWay.current--);
      return sent;
    },
    {
      onSuccess: async (changed) => {
        const queryKey = ["api", `uploads/${changed.id}/`, {}, undefined];
        await queryClient.cancelQueries({ queryKey });
        queryClient.setQueryData(queryKey, changed);
        setId(changed.id);
      },
    },
  );
  return { query, upload, change };
}

export function formatSize(bytes: number): string {
  if (bytes < 1000) return `${bytes} bytes`;
  return bytes < 1e6 ? `${Math.round(bytes / 1e3)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}
