import { Play, Save, X } from "lucide-react";
import { useRef, useState } from "react";
import { useNavigate } from "react-router";
import { api, refresh, useAction, type Version } from "@/api";
import { Button, Card, Checkbox, ErrorNotice, Field, IconButton, Name, PreferenceList } from "@/components";
import { formatNumber, plural, truncate, useSetParams } from "@/lib";
import { MOST_VERSIONS, startRun, useInstance } from "../instance/api";
import { RuleList } from "../instance/Rules";
import { EMPTY, isEmpty, subjectOf, withoutEdit, type Edit } from "./draft";
import type { Editing } from "./Panels";

const KINDS = {
  set_list: "Choices of",
  set_ranking: "Ranking by",
  set_capacity: "Place",
  set_group_capacity: "Group",
};

type Props = Editing & { onDone: (version: Version | null, ran: boolean) => void };

/** The draft's edits and rules, and saving them. */
export function ChangesCard(props: Props) {
  const { draft, rules, change } = props;
  const { canEdit } = useInstance();
  return (
    <Card
      title="Your changes"
      actions={
        !isEmpty(draft) && (
          <Button size="small" variant="quiet" onClick={() => change(EMPTY)}>
            Discard all
          </Button>
        )
      }
    >
      {isEmpty(draft) && (
        <p className="muted">None yet. Your draft stays in this browser until you save or discard it.</p>
      )}
      {draft.edits.length > 0 && (
        <ul className="plain-list stack tight" aria-label="Edits">
          {draft.edits.map((edit) => (
            <li key={`${edit.op} ${subjectOf(edit)}`} className="editor-change">
              <EditSummary edit={edit} />
              <IconButton
                icon={X}
                label={`Discard the change to ${subjectOf(edit)}`}
                onClick={() => change(withoutEdit(draft, edit))}
              />
            </li>
          ))}
        </ul>
      )}
      {rules.pins.length + rules.bans.length > 0 && (
        <RuleList rules={rules} onChange={(rules) => change({ ...draft, rules })} />
      )}
      {!isEmpty(draft) &&
        (canEdit ? (
          <SaveForm {...props} />
        ) : (
          <p className="muted small">As a viewer you can try changes, but not save them.</p>
        ))}
    </Card>
  );
}

function EditSummary({ edit }: { edit: Edit }) {
  const setParams = useSetParams();
  const side = edit.op === "set_list" ? "person" : "place";
  const name = <Name>{subjectOf(edit)}</Name>;
  return (
    <div className="grow">
      <span className="muted">{KINDS[edit.op]} </span>
      {edit.op === "set_group_capacity" ? (
        name
      ) : (
        <button
          type="button"
          className="link-button"
          onClick={() => setParams({ side, [side]: subjectOf(edit) })}
        >
          {name}
        </button>
      )}
      {"list" in edit ? (
        <div>
          <PreferenceList list={edit.list} limit={5} />
        </div>
      ) : edit.capacity ? (
        ` takes up to ${formatNumber(edit.capacity)}`
      ) : (
        " is closed"
      )}
    </div>
  );
}

function suggestedName(edits: Edit[]): string {
  const [edit] = edits;
  if (edits.length !== 1) return plural(edits.length, "change");
  const subject = truncate(subjectOf(edit), 80);
  if ("list" in edit) return `${subject}’s new list`;
  return edit.capacity ? `${subject} takes ${edit.capacity}` : `${subject} closed`;
}

function SaveForm({ base, run, draft, rules, onDone }: Props) {
  const { instance } = useInstance();
  const navigate = useNavigate();
  const [name, setName] = useState("");
  const { edits } = draft;
  // A change of mind is a doubt to be robust against. A new capacity, or a cure for "none", replaces the old.
  const isDoubt = edits.every((edit) => "list" in edit) && (!run || run.summary?.status === "found");
  const [chosen, setKeepEarlier] = useState<boolean | null>(null);
  const keepEarlier = chosen ?? isDoubt;
  const earlier = [...new Set([...(run?.versions.map(({ id }) => id) ?? []), base.id])].slice(
    1 - MOST_VERSIONS,
  );

  // If the version is saved and the run is then refused, trying again must not save it twice.
  const made = useRef<{ edits: Edit[]; version: Version }>(null);
  async function saveVersion(): Promise<Version | null> {
    if (edits.length === 0) return null;
    if (made.current?.edits !== edits) {
      const version = await api.post<Version>(`versions/${base.id}/edits/`, {
        name: name || suggestedName(edits),
        edits,
      });
      made.current = { edits, version };
      await refresh(`instances/${instance.id}/`);
    }
    return made.current.version;
  }

  const save = useAction(async (rerun: boolean) => {
    const version = await saveVersion();
    if (!rerun) return onDone(version, false);
    const versions = version ? [...(keepEarlier ? earlier : []), version.id] : earlier;
    const started = await startRun({ ...run?.options, ...rules, instance: instance.id, versions });
    await navigate(`/runs/${started.id}`);
    onDone(version, true);
  });
  const busy = (rerun: boolean) => ({
    busy: save.isPending && save.variables === rerun,
    disabled: save.isPending,
  });

  return (
    <div className="stack no-print">
      <hr />
      {edits.length > 0 && (
        <>
          <Field label="Name of the new version">
            <input
              value={name}
              maxLength={200}
              placeholder={suggestedName(edits)}
              onChange={(event) => setName(event.target.value)}
            />
          </Field>
          <Checkbox
            label={`Run with ${earlier.length === 1 ? `“${base.name}”` : `the ${earlier.length} earlier versions`} too`}
            hint="The allocation must then hold with and without these changes."
            checked={keepEarlier}
            onChange={setKeepEarlier}
          />
        </>
      )}
      <ErrorNotice error={save.error} />
      <div className="stack tight">
        <Button variant="primary" icon={Play} {...busy(true)} onClick={() => save.mutate(true)}>
          {edits.length ? "Save and run" : "Run with these rules"}
        </Button>
        {edits.length > 0 && (
          <Button icon={Save} {...busy(false)} onClick={() => save.mutate(false)}>
            Save as a version
          </Button>
        )}
      </div>
    </div>
  );
}
