import { Trash2 } from "lucide-react";
import { useState } from "react";
import { api, useAction, type MatchingEntry } from "@/api";
import { Button, Field, FormDialog, Name } from "@/components";
import { LISTS } from "./saving";

/** Rename or delete a saved allocation. */
export function SavedDialog({ entry, onClose }: { entry: MatchingEntry; onClose: () => void }) {
  const path = `matchings/${entry.key.replace("saved:", "")}/`;
  const [name, setName] = useState(entry.name);
  const [deleting, setDeleting] = useState(false);
  const after = { refreshes: LISTS, onSuccess: onClose };
  const rename = useAction(() => api.put(path, { name }), after);
  const remove = useAction(() => api.delete(path), after);
  if (deleting) {
    return (
      <FormDialog
        danger
        title="Delete this allocation?"
        submitLabel="Delete for good"
        busy={remove.isPending}
        error={remove.error}
        onClose={onClose}
        onSubmit={() => remove.mutate()}
      >
        <p>
          “<Name>{entry.name}</Name>” cannot be brought back. Versions and results stay as they are.
        </p>
      </FormDialog>
    );
  }
  return (
    <FormDialog
      title="Saved allocation"
      submitLabel="Rename"
      busy={rename.isPending}
      error={rename.error}
      onClose={onClose}
      onSubmit={() => rename.mutate()}
    >
      <Field label="Name" hint={entry.note}>
        <input required maxLength={200} value={name} onChange={({ target }) => setName(target.value)} />
      </Field>
      <div className="row">
        <Button size="small" icon={Trash2} onClick={() => setDeleting(true)}>
          Delete
        </Button>
      </div>
    </FormDialog>
  );
}
