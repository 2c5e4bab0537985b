import { Fragment, useState } from "react";
import { api, ApiError, useAction, type Instance } from "@/api";
import { Button, ErrorNotice, Field, Notice } from "@/components";
import { LIBRARY, type Details } from "./api";
import "./library.css";

type Key = keyof Details;
type Typed = Record<Key, string>;

const LABELS: Typed = { name: "Name", description: "Description", tags: "Tags" };
const KEYS = Object.keys(LABELS) as Key[];

function typed({ name, description, tags }: Details): Typed {
  return { name, description, tags: tags.join(", ") };
}

function differences(one: Typed, other: Typed): Key[] {
  return KEYS.filter((key) => one[key] !== other[key]);
}

/**
 * Saves the fields that differ from `base`. If someone saved meanwhile, their changes to other fields
 * are kept, and a field that both changed is given back as a clash with nothing saved.
 */
async function save(base: Instance, draft: Typed): Promise<{ latest: Instance; clashes: Key[] }> {
  const path = `instances/${base.id}/`;
  const mine = differences(typed(base), draft);
  const tags = draft.tags.split(",").flatMap((tag) => tag.trim() || []);
  const changes = Object.fromEntries(mine.map((key) => [key, key === "tags" ? tags : draft[key]]));
  const patch = ({ revision }: Instance) => api.patch<Instance>(path, { ...changes, revision });
  try {
    return { latest: await patch(base), clashes: [] };
  } catch (error) {
    if (!(error instanceof ApiError && error.code === "stale")) throw error;
    const latest = await api.get<Instance>(path);
    const theirs = differences(typed(base), typed(latest));
    const clashes = differences(draft, typed(latest)).filter(
      (key) => mine.includes(key) && theirs.includes(key),
    );
    return { latest: clashes.length ? latest : await patch(latest), clashes };
  }
}

export function DetailsForm({ instance }: { instance: Instance }) {
  const [base, setBase] = useState(instance);
  const [edits, setEdits] = useState<Partial<Typed>>({});
  const [clashes, setClashes] = useState<Key[]>([]);
  const draft = { ...typed(base), ...edits };
  const changed = differences(typed(base), draft);
  const saving = useAction(() => save(base, draft), {
    refreshes: LIBRARY,
    onSuccess: ({ latest, clashes }) => {
      setBase(latest);
      setClashes(clashes);
      setEdits(clashes.length ? Object.fromEntries(changed.map((key) => [key, draft[key]])) : {});
    },
  });

  function bind(key: Key) {
    return {
      value: draft[key],
      readOnly: instance.role === "viewer",
      onChange: (event: { target: { value: string } }) => setEdits({ ...edits, [key]: event.target.value }),
    };
  }
  function takeTheirs() {
    setEdits(Object.fromEntries(Object.entries(edits).filter(([key]) => !clashes.includes(key as Key))));
    setClashes([]);
    saving.reset();
  }

  return (
    <form
      className="stack"
      onSubmit={(event) => {
        event.preventDefault();
        saving.mutate();
      }}
    >
      <Field label={LABELS.name}>
        <input required maxLength={200} {...bind("name")} />
      </Field>
      <Field label={LABELS.description}>
        <textarea rows={4} maxLength={10_000} {...bind("description")} />
      </Field>
      <Field label={LABELS.tags} hint="Separated by commas, such as: 2026, final year">
        <input {...bind("tags")} />
      </Field>
      {clashes.length > 0 && (
        <Notice
          tone="warn"
          title="Someone else saved while you were editing. Yours is not saved yet. Theirs says:"
        >
          <dl className="library-theirs">
            {clashes.map((key) => (
              <Fragment key={key}>
                <dt>{LABELS[key]}</dt>
                <dd>{typed(base)[key] || "(empty)"}</dd>
              </Fragment>
            ))}
          </dl>
        </Notice>
      )}
      <ErrorNotice error={saving.error} />
      {instance.role !== "viewer" && (
        <div className="row">
          <Button type="submit" variant="primary" busy={saving.isPending} disabled={changed.length === 0}>
            {clashes.length ? "Save mine instead" : "Save"}
          </Button>
          {clashes.length > 0 && <Button onClick={takeTheirs}>Keep theirs</Button>}
          <span className="muted" role="status">
            {saving.isSuccess && changed.length === 0 && "Saved."}
          </span>
        </div>
      )}
    </form>
  );
}
