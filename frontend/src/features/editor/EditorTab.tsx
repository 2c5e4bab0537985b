import { Redo2, Undo2 } from "lucide-react";
import { useEffect, useEffectEvent, useState } from "react";
import { Link, useSearchParams } from "react-router";
import { useSession, type Run, type Version } from "@/api";
import { Button, Card, Field, Loaded, Name, Notice, Segmented } from "@/components";
import { formatDate, MODEL_LABELS, plural, useParam, useSetParams } from "@/lib";
import { useInstance, useRun, useRuns } from "../instance/api";
import { VersionSelect } from "../instance/VersionSelect";
import { ChangesCard } from "./ChangesCard";
import { draftKey, isEmpty, readHistory, storeDraft, useDraft } from "./draft";
import { PersonPanel } from "./PersonPanel";
import { PlacePanel } from "./PlacePanel";
import { VerdictCard } from "./VerdictCard";
import "./editor.css";

export default function EditorTab() {
  const { instance, versions } = useInstance();
  const user = useSession().data?.user?.id ?? "";
  const [wantedVersion, setVersion] = useParam("version");
  const [wantedRun, setRun] = useParam("run");
  const [saved, setSaved] = useState<Version | null>(null);
  const [resumed] = useState(() =>
    versions.findLast(({ id }) => !isEmpty(readHistory(draftKey(user, id)).present)),
  );
  const runsQuery = useRuns(instance.id, "finished");
  const runs = runsQuery.data?.results.filter((run) => run.has_allocation) ?? [];
  const runQuery = useRun(wantedRun || runs[0]?.id);
  const base = versions.find(({ id }) => id === wantedVersion) ?? resumed ?? versions[versions.length - 1];

  const editor = (run?: Run) => (
    <Editor
      key={base.id}
      base={base}
      run={run}
      keyFor={(version) => draftKey(user, version)}
      onSaved={(version) => {
        setSaved(version);
        setVersion(version.id);
      }}
    />
  );
  return (
    <div className="stack loose">
      <div className="editor-choices no-print">
        <VersionSelect label="Start from" value={base.id} onChange={setVersion} />
        {runQuery.data && (
          <Field label="Allocation to test">
            <select value={runQuery.data.id} onChange={(event) => setRun(event.target.value)}>
              {(runs.some(({ id }) => id === runQuery.data.id) ? runs : [...runs, runQuery.data]).map(
                (run) => (
                  <option key={run.id} value={run.id}>
                    {`${formatDate(run.created_at)} · ${MODEL_LABELS[run.model]} · ${plural(run.versions.length, "version")}`}
                  </option>
                ),
              )}
            </select>
          </Field>
        )}
      </div>
      {saved?.id === base.id && (
        <Notice tone="good">
          Saved as “<Name>{saved.name}</Name>”. You can{" "}
          <Link to={`/instances/${instance.id}/differences?to=${saved.id}`}>see what changed</Link>
          {readHistory(draftKey(user, saved.id)).present.rules ? (
            ". Your pins and bans are still in the draft, to run from here."
          ) : (
            <>
              , or <Link to={`/instances/${instance.id}`}>run it</Link>.
            </>
          )}
        </Notice>
      )}
      <Loaded query={runsQuery}>
        {() => (wantedRun || runs.length ? <Loaded query={runQuery}>{editor}</Loaded> : editor())}
      </Loaded>
    </div>
  );
}

interface EditorProps {
  base: Version;
  run?: Run;
  keyFor: (version: string) => string;
  onSaved: (version: Version) => void;
}

function Editor({ base, run, keyFor, onSaved }: EditorProps) {
  const { draft, stored, change, undo, redo, forget } = useDraft(keyFor(base.id));
  const [params] = useSearchParams();
  const setParams = useSetParams();
  const side = params.get("side") ?? (params.has("place") ? "place" : "person");
  const rules = draft.rules ?? { pins: run?.options.pins ?? [], bans: run?.options.bans ?? [] };
  const editing = { base, run, draft, rules, change };

  const onKeyDown = useEffectEvent((event: KeyboardEvent) => {
    const typing = event.target instanceof HTMLInputElement && event.target.type !== "radio";
    const key = event.key.toLowerCase();
    if (typing || !(event.ctrlKey || event.metaKey) || (key !== "z" && key !== "y")) return;
    event.preventDefault();
    (key === "y" || event.shiftKey ? redo : undo)?.();
  });
  useEffect(() => {
    const listener = (event: KeyboardEvent) => onKeyDown(event);
    addEventListener("keydown", listener);
    return () => removeEventListener("keydown", listener);
  }, []);

  function saved(version: Version | null, ran: boolean) {
    // A version holds no pins or bans, so until a run has them they stay in a draft.
    if (version && !ran) storeDraft(keyFor(version.id), { edits: [], rules: draft.rules });
    forget();
    if (version && !ran) onSaved(version);
  }

  return (
    <div className="with-aside">
      <Card>
        <div className="row between no-print">
          <Segmented
            label="What to edit"
            value={side}
            onChange={(side) => setParams({ side })}
            options={[
              { value: "person", label: "A person" },
              { value: "place", label: "A place" },
            ]}
          />
          <div className="row">
            <Button size="small" icon={Undo2} disabled={!undo} onClick={undo}>
              Undo
            </Button>
            <Button size="small" icon={Redo2} disabled={!redo} onClick={redo}>
              Redo
            </Button>
          </div>
        </div>
        {side === "place" ? <PlacePanel {...editing} /> : <PersonPanel {...editing} />}
      </Card>
      <div className="stack editor-aside">
        <VerdictCard {...editing} />
        {!stored && (
          <Notice tone="warn">This browser could not store the draft, so a reload would lose it.</Notice>
        )}
        <ChangesCard {...editing} onDone={saved} />
      </div>
    </div>
  );
}
