import type { Poll, PollSettingsRequest } from "@/api";
import { Checkbox, Field } from "@/components";
import { ownTimeZone } from "./api";
import { CountField } from "./parts";
import { RoundsField } from "./RoundsField";

/** Times are as on the poll’s own clock, without an offset, which is how the server reads them. */
export interface Settings extends Required<Omit<PollSettingsRequest, "min_choices" | "rounds">> {
  rounds: Poll["rounds"];
  min_choices: number | null;
}

export function settingsOf(poll?: Poll): Settings {
  return {
    name: poll?.name ?? "",
    description: poll?.description ?? "",
    time_zone: poll?.time_zone ?? ownTimeZone(),
    opens_at: poll?.opens_at?.slice(0, 16) ?? null,
    closes_at: poll?.closes_at?.slice(0, 16) ?? null,
    min_choices: poll?.min_choices ?? 1,
    max_choices: poll?.max_choices ?? null,
    allow_ties: poll?.allow_ties ?? false,
    rounds: poll?.rounds ?? null,
  };
}

interface Props {
  settings: Settings;
  onChange: (changes: Partial<Settings>) => void;
}

export function NameFields({ settings, onChange }: Props) {
  return (
    <>
      <Field label="Name of the poll">
        <input
          required
          maxLength={200}
          value={settings.name}
          onChange={({ target }) => onChange({ name: target.value })}
        />
      </Field>
      <Field label="Note to participants" hint="Optional. It stands above their list.">
        <textarea
          rows={2}
          value={settings.description}
          onChange={({ target }) => onChange({ description: target.value })}
        />
      </Field>
    </>
  );
}

export function ChoiceFields({ settings, slotsGiven, onChange }: Props & { slotsGiven?: boolean }) {
  return (
    <>
      <RoundsField
        rounds={settings.rounds}
        slotsGiven={slotsGiven}
        onChange={(rounds) => onChange({ rounds })}
      />
      <div className="field-pair">
        <CountField
          label="Fewest choices"
          value={settings.min_choices}
          onChange={(min_choices) => onChange({ min_choices })}
        />
        <CountField
          label="Most choices"
          min={1}
          none="No limit"
          value={settings.max_choices}
          onChange={(max_choices) => onChange({ max_choices })}
        />
      </div>
      <Checkbox
        label="Allow ties"
        hint="People may give places the same rank."
        checked={settings.allow_ties}
        onChange={(allow_ties) => onChange({ allow_ties })}
      />
    </>
  );
}

interface TimeProps {
  label: string;
  hint: string;
  value: string | null;
  onChange: (value: string | null) => void;
}

export function TimeField({ label, hint, value, onChange }: TimeProps) {
  return (
    <Field label={label} hint={hint}>
      <input
        type="datetime-local"
        value={value ?? ""}
        onChange={({ target }) => onChange(target.value || null)}
      />
    </Field>
  );
}

export function DateFields({ settings, onChange }: Props) {
  const zones = new Set([settings.time_zone, "UTC", ...Intl.supportedValuesOf("timeZone")]);
  return (
    <div className="grid poll-dates">
      <TimeField
        label="Opens"
        hint="Empty: at once."
        value={settings.opens_at}
        onChange={(opens_at) => onChange({ opens_at })}
      />
      <TimeField
        label="Closes"
        hint="Empty: when you close it."
        value={settings.closes_at}
        onChange={(closes_at) => onChange({ closes_at })}
      />
      <Field label="Time zone">
        <select value={settings.time_zone} onChange={({ target }) => onChange({ time_zone: target.value })}>
          {[...zones].sort().map((zone) => (
            <option key={zone}>{zone}</option>
          ))}
        </select>
      </Field>
    </div>
  );
}
