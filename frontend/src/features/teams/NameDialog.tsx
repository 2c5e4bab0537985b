import type { UseMutationResult } from "@tanstack/react-query";
import { useState } from "react";
import { Field, FormDialog } from "@/components";

interface Props {
  title: string;
  label: string;
  submitLabel: string;
  initial?: string;
  hint?: string;
  action: Pick<UseMutationResult<unknown, Error, string>, "isPending" | "error"> & {
    mutate: (name: string) => void;
    reset: () => void;
  };
  onClose: () => void;
}

/** Asks for one name and gives it to `action`. */
export function NameDialog({ label, hint, initial = "", action, onClose, ...dialog }: Props) {
  const [name, setName] = useState(initial);
  return (
    <FormDialog
      {...dialog}
      busy={action.isPending}
      error={action.error}
      onSubmit={() => action.mutate(name)}
      onClose={() => {
        action.reset();
        onClose();
      }}
    >
      <Field label={label} hint={hint}>
        <input required value={name} onChange={(event) => setName(event.target.value)} />
      </Field>
    </FormDialog>
  );
}
