import { useState } from "react";
import { api, useAction, type ReadAllocation } from "@/api";
import { Field, FormDialog, Notice } from "@/components";
import { plural } from "@/lib";
import { useSaveAllocation, type SavingProps } from "./saving";

/** Read a file or pasted lines. Whatever had to be repaired is shown before it is saved. */
export function UploadDialog({ scope, onClose, onSaved }: SavingProps) {
  const [name, setName] = useState("");
  const [file, setFile] = useState<File | null>(null);
  const [text, setText] = useState("");
  const save = useSaveAllocation(scope, onSaved);
  const keep = ({ matching }: ReadAllocation) =>
    save.mutate({ name: name.trim() || file?.name || "Uploaded allocation", pairs: matching });
  const read = useAction(
    () => {
      const form = new FormData();
      if (file) form.append("file", file);
      else form.append("text", text);
      return api.post<ReadAllocation>(`${scope.path}allocation-file/`, form);
    },
    { onSuccess: (reading) => reading.repairs.length === 0 && keep(reading) },
  );
  const repairs = read.data?.repairs ?? [];
  return (
    <FormDialog
      title="Upload an allocation"
      submitLabel={repairs.length ? "Save it so" : "Save"}
      busy={read.isPending || save.isPending}
      error={read.error ?? save.error}
      onClose={onClose}
      onSubmit={() => (read.data ? keep(read.data) : read.mutate())}
    >
      <Field
        label="File"
        hint="A spreadsheet or CSV with a column of people and a column of places, or JSON."
      >
        <input
          type="file"
          onChange={({ target }) => {
            setFile(target.files?.[0] ?? null);
            read.reset();
          }}
        />
      </Field>
      <Field
        label="Or paste it"
        hint="One person a line, such as “Ada: Robot”. Leave out anyone without a place."
      >
        <textarea
          rows={5}
          value={text}
          disabled={file !== null}
          required={file === null}
          onChange={({ target }) => {
            setText(target.value);
            read.reset();
          }}
        />
      </Field>
      <Field label="Name">
        <input
          value={name}
          maxLength={200}
          placeholder={file?.name ?? "Uploaded allocation"}
          onChange={({ target }) => setName(target.value)}
        />
      </Field>
      {repairs.length > 0 && (
        <Notice tone="warn" title={`Read with ${plural(repairs.length, "repair")}`}>
          <ul>
            {repairs.slice(0, 20).map(({ message, line }, index) => (
              <li key={index}>
                {line && <strong>Line {line}: </strong>}
                {message}
              </li>
            ))}
            {repairs.length > 20 && <li>and {plural(repairs.length - 20, "other")}</li>}
          </ul>
        </Notice>
      )}
    </FormDialog>
  );
}
