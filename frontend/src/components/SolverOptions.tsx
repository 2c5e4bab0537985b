import type { Prefer, RunOptions } from "@/api";
import { PREFER_LABELS } from "@/lib";
import { Checkbox, Field } from "./Field";
import { Term } from "./Term";

export const USUAL_SECONDS = 10;

interface Props {
  options: RunOptions;
  onChange: (changes: Partial<RunOptions>) => void;
}

/** A seed that can be guessed would let a reader undo hidden names. */
export function randomSeed(): number {
  return crypto.getRandomValues(new Uint32Array(1))[0] >>> 1;
}

export function PlaceMost({ options, onChange }: Props) {
  return (
    <Checkbox
      label="Place as many people as possible"
      hint="Then only allocations that place as many stand in the vote."
      checked={options.place === "most"}
      onChange={(on) => onChange({ place: on ? "most" : "any" })}
    />
  );
}

/** How a run chooses among answers, how long it may search, and its seed. */
export function SolverOptions({ options, onChange }: Props) {
  return (
    <>
      <Checkbox
        label="Give leftover seats to people with no place"
        hint="Afterwards, and marked as not their choice."
        checked={options.leftovers}
        onChange={(leftovers) => onChange({ leftovers })}
      />
      <Field label="Among equally good answers, prefer" hint="Placing the most people always comes first.">
        <select
          value={options.prefer ?? ""}
          onChange={({ target }) => onChange({ prefer: (target.value as Prefer) || null })}
        >
          <option value="">Good ranks, quickly</option>
          {Object.entries(PREFER_LABELS).map(([value, label]) => (
            <option key={value} value={value}>
              {label}
            </option>
          ))}
        </select>
      </Field>
      <div className="field-pair">
        <Field label="Time limit" hint="Seconds of search.">
          <input
            type="number"
            min={0}
            step="any"
            placeholder="Automatic"
            defaultValue={options.until_stalled ? "" : options.time_limit}
            onChange={({ target }) =>
              onChange({
                time_limit: target.value ? target.valueAsNumber : USUAL_SECONDS,
                until_stalled: !target.value,
              })
            }
          />
        </Field>
        <Field
          label="Seed"
          hint={
            <>
              <Term name="seed">Settles ties.</Term>{" "}
              <button type="button" className="link-button" onClick={() => onChange({ seed: randomSeed() })}>
                Use a random one
              </button>
            </>
          }
        >
          <input
            type="number"
            required
            min={0}
            max={2 ** 31 - 1}
            value={Number.isNaN(options.seed) ? "" : options.seed}
            onChange={({ target }) => onChange({ seed: target.valueAsNumber })}
          />
        </Field>
      </div>
      {options.goal === "popular" && (
        <Checkbox
          label="If none is popular, find the least unpopular"
          checked={options.fallback}
          onChange={(fallback) => onChange({ fallback })}
        />
      )}
    </>
  );
}
