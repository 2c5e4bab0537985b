import { Play, Save, X } from "lucide-react";
import { useRef, useState } from "react";
import { useNavigate } from "react-router";
import { api, refresh, useAction, type Version } from "@/api";
import { Button, Card, Checkbox, ErrorNotice, Field, IconButton, Name, PreferenceList } from "@/components";
import { formatNumber, plural, truncate, useSetParams } from "@/lib";
import { MOST_VERSIONS, startingOptions, startRun, useInstance } from "../instance/api";
import { RuleList } from "../instance/Rules";
import { EMPTY, isEmpty, sideOf, subjectOf, withoutEdit, type Edit } from "./draft";
import { NOUNS, type Editing } from "./editing";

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

/** What an edit does, as words that follow its subject's name. */
function effectOf(edit: Edit): string {
  switch (edit.op) {
    case "set_list":
      return "’s new list";
    case "set_ranking":
    case "set_group_ranking":
      return "’s new ranking";
    case "set_capacity":
    case "set_group_capacity":
      return edit.capacity ? ` takes ${formatNumber(edit.capacity)}` : " closed";
    case "set_minimum":
    case "set_group_minimum":
      return edit.minimum ? ` needs ${formatNumber(edit.minimum)}` : " has no minimum";
    case "set_may_close":
      return edit.may_close ? " may close" : " must run";
    case "set_weight":
      return ` has priority ${edit.weight}`;
    case "set_assigned":
      return edit.job === null ? " is not assigned" : ` is assigned to ${truncate(edit.job, 80)}`;
    case "set_group":
      return edit.group === null ? " leaves its group" : ` joins ${truncate(edit.group, 80)}`;
    case "add_agent":
    case "add_job":
    case "add_group":
      return " added";
    case "remove_agent":
    case "remove_job":
    case "remove_group":
      return " removed";
  }
}

function EditSummary({ edit }: { edit: Edit }) {
  const setParams = useSetParams();
  const side = NOUNS[sideOf(edit)];
  const name = <Name>{subjectOf(edit)}</Name>;
  return (
    <div className="grow">
      {side === "group" ? (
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
      {effectOf(edit)}
      {"list" in edit && (
        <div>
          <PreferenceList list={edit.list} limit={5} />
        </div>
      )}
    </div>
  );
}

function suggestedName(edits: Edit[]): string {
  return edits.length === 1
    ? truncate(subjectOf(edits[0]), 80) + effectOf(edits[0])
    : plural(edits.length, "change");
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
    const started = await startRun({
      ...(run?.options ?? startingOptions(instance)),
      ...rules,
      instance: instance.id,
      versions,
    });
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
