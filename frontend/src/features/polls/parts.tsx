import type { PollRow } from "@/api";
import { Badge, Field, Notice, type Tone } from "@/components";
import type { PollProps } from "./api";
import "./polls.css";

const STATES: Record<PollRow["state"], [string, Tone]> = {
  scheduled: ["Not open yet", "neutral"],
  open: ["Open", "good"],
  ranking: ["Supervisors are ranking", "info"],
  closed: ["Closed", "neutral"],
};

export function StateBadge({ state }: Pick<PollRow, "state">) {
  const [label, tone] = STATES[state];
  return <Badge tone={tone}>{label}</Badge>;
}

export function Warnings({ warnings }: { warnings: string[] }) {
  return warnings.map((warning) => (
    <Notice key={warning} tone="warn">
      {warning}
    </Notice>
  ));
}

interface RenameProps extends PollProps {
  value: string;
  onChange: (name: string) => void;
}

/** The name of a person or a place. */
export function RenameField({ poll, value, onChange }: RenameProps) {
  return (
    <Field label="Name" hint={poll.version && "Names are fixed once the poll has closed."}>
      <input
        required
        disabled={poll.version !== null}
        value={value}
        onChange={({ target }) => onChange(target.value)}
      />
    </Field>
  );
}

interface CountProps {
  label: string;
  hint?: string;
  value: number | null;
  min?: number;
  max?: number;
  /** What an empty box means. Without it, a number is required. */
  none?: string;
  onChange: (value: number | null) => void;
}

export function CountField({ label, hint, value, min = 0, max, none, onChange }: CountProps) {
  return (
    <Field label={label} hint={hint}>
      <input
        type="number"
        min={min}
        max={max}
        required={!none}
        placeholder={none}
        value={value ?? ""}
        onChange={({ target }) => onChange(target.value === "" ? null : target.valueAsNumber)}
      />
    </Field>
  );
}
