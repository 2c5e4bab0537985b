import { Library, Play } from "lucide-react";
import { useState, type ReactNode } from "react";
import { useSearchParams } from "react-router";
import { useApi, type Instance, type Model, type Paged, type Version } from "@/api";
import {
  Button,
  Card,
  Checkbox,
  ErrorNotice,
  Field,
  FormDialog,
  Loaded,
  Name,
  NameSearch,
} from "@/components";
import { MODEL_LABELS, useSetParams } from "@/lib";
import { startingOptions, useInstance, useRuns, useStartRun, whyNotTwoSided } from "../../instance/api";
import { useVersions } from "./useVersions";

function OtherInstanceDialog({ onAdd, onClose }: { onAdd: (id: string) => void; onClose: () => void }) {
  const { instance } = useInstance();
  const [other, setOther] = useState<Instance | null>(null);
  const [picked, setPicked] = useState("");
  const [asked, setAsked] = useState(false);
  const query = useApi<Paged<Version>>(other && `instances/${other.id}/versions/`, {
    ordering: "-number",
    page_size: 200,
  });
  const version = picked || query.data?.results[0]?.id;
  return (
    <FormDialog
      title="Compare with another instance"
      submitLabel="Add the version"
      onClose={onClose}
      onSubmit={() => (version ? onAdd(version) : setAsked(true))}
    >
      <div className="stack analysis-roomy">
        <p className="muted">People and places with the same name in both are taken to be the same.</p>
        <Field label="Instance" error={asked && !other && "Choose an instance from the list."}>
          <NameSearch<Instance>
            url="instances/"
            params={{ team: instance.team.id }}
            value={other?.name ?? null}
            onSelect={(_, row) => {
              setOther(row);
              setPicked("");
            }}
          />
        </Field>
        {other && (
          <Loaded query={query}>
            {({ results }) => (
              <Field label="Its version">
                <select value={version} onChange={({ target }) => setPicked(target.value)}>
                  {results.map(({ id, name }) => (
                    <option key={id} value={id}>
                      {name}
                    </option>
                  ))}
                </select>
              </Field>
            )}
          </Loaded>
        )}
      </div>
    </FormDialog>
  );
}

/** Which versions the votes are held in, and who votes. */
export function VersionsCard() {
  const { instance, versions, canEdit } = useInstance();
  const { ids, chosen, model, place } = useVersions();
  const [params] = useSearchParams();
  const setParams = useSetParams();
  const [adding, setAdding] = useState(false);
  const start = useStartRun();
  const others = chosen.filter(({ elsewhere }) => elsewhere);
  const cannotRank = whyNotTwoSided(chosen.flatMap(({ version }) => version ?? []));

  // Baselines and rivals are known by their version's position, and some by the model.
  function change(changes: Record<string, string>) {
    const stale = ["matching", "rival"].filter((key) => /^(baseline|rival):/.test(params.get(key) ?? ""));
    setParams({
      ...Object.fromEntries([...stale, "version", "voters-ordering"].map((key) => [key, null])),
      ...changes,
    });
  }
  function toggle(id: string, on: boolean) {
    const order = [...new Set([...versions.map((version) => version.id), ...ids, id])];
    change({ versions: order.filter((each) => (each === id ? on : ids.includes(each))).join() });
  }
  const box = (id: string, name: string) => (
    <Checkbox
      key={id}
      label={<Name>{name}</Name>}
      checked={ids.includes(id)}
      disabled={ids.join() === id}
      onChange={(on) => toggle(id, on)}
    />
  );
  return (
    <Card className="no-print">
      <div className="row between bottom">
        <fieldset className="grow analysis-versions">
          <legend>Hold the vote in</legend>
          <div className="row">
            {versions.map(({ id, name }) => box(id, name))}
            {others.map(({ id, name, elsewhere }) => box(id, `${elsewhere}: ${name}`))}
            <Button size="small" variant="quiet" icon={Library} onClick={() => setAdding(true)}>
              Another instance
            </Button>
          </div>
        </fieldset>
        <div className="row bottom">
          <Field label="Who votes">
            <select value={model} onChange={({ target }) => change({ model: target.value })}>
              {(Object.keys(MODEL_LABELS) as Model[]).map((each) => (
                <option key={each} value={each} disabled={each === "two-sided" && Boolean(cannotRank)}>
                  {MODEL_LABELS[each]}
                </option>
              ))}
            </select>
          </Field>
          {canEdit && (
            <Button
              icon={Play}
              busy={start.isPending}
              onClick={() =>
                start.mutate({ ...startingOptions(instance), instance: instance.id, versions: ids, model })
              }
            >
              {ids.length > 1 ? "Solve together" : "Solve"}
            </Button>
          )}
        </div>
      </div>
      <Checkbox
        label="A rival must place at least as many people"
        checked={place === "most"}
        onChange={(on) => change({ place: on ? "most" : "any" })}
      />
      <ErrorNotice error={start.error} />
      {adding && (
        <OtherInstanceDialog
          onClose={() => setAdding(false)}
          onAdd={(id) => {
            toggle(id, true);
            setAdding(false);
          }}
        />
      )}
    </Card>
  );
}

/** `useVersions` reads the last run, and asking before that has come would be heavy work wasted. */
export function AfterLastRun({ children }: { children: ReactNode }) {
  return <Loaded query={useRuns(useInstance().instance.id)}>{() => children}</Loaded>;
}
