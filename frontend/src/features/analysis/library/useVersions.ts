import { useQueries } from "@tanstack/react-query";
import { api, type Instance, type Model, type PlaceOption, type Version } from "@/api";
import { MODEL_LABELS, useParam } from "@/lib";
import { useInstance, useRuns } from "../../instance/api";
import { SETTLED, type Scope } from "../api";

const DEFAULT_VERSIONS = 4;

export interface Chosen {
  id: string;
  name: string;
  /** The name of its instance, if that is not this one. */
  elsewhere?: string;
  version?: Version;
}

async function foreign(id: string): Promise<Chosen> {
  const version = await api.get<Version>(`versions/${encodeURIComponent(id)}/`);
  const instance = await api.get<Instance>(`instances/${version.instance}/`);
  return { id, name: version.name, elsewhere: instance.name, version };
}

/** The versions, the model and `place` in the URL. Versions of other instances may be among them. */
export function useVersions() {
  const { instance, versions } = useInstance();
  const [listed] = useParam("versions");
  const [asked] = useParam<Model>("model", instance.model);
  const model = Object.hasOwn(MODEL_LABELS, asked) ? asked : instance.model;
  // Until the user says otherwise, allocations are judged as the last run was.
  const usual = useRuns(instance.id).data?.results[0]?.place ?? "any";
  const place: PlaceOption = useParam("place", usual as string)[0] === "most" ? "most" : "any";
  const ids = listed
    ? [...new Set(listed.split(","))]
    : versions.slice(-DEFAULT_VERSIONS).map(({ id }) => id);
  const others = ids.filter((id) => !versions.some((version) => version.id === id));
  const found = useQueries({
    queries: others.map((id) => ({
      queryKey: ["analysis-version", id],
      queryFn: () => foreign(id),
      ...SETTLED,
    })),
  });
  const chosen = ids.map((id): Chosen => {
    const version = versions.find((each) => each.id === id);
    return version
      ? { id, name: version.name, version }
      : (found[others.indexOf(id)].data ?? { id, name: "Another version", elsewhere: "…" });
  });
  const names = chosen.map(({ name, elsewhere }) =>
    others.length ? `${elsewhere ?? instance.name}: ${name}` : name,
  );
  const scope: Scope = { path: `instances/${instance.id}/`, params: { versions: ids, model, place } };
  return { ids, chosen, names, model, place, scope };
}
