import type { RoundOptions } from "@/api";
import { Field, Name } from "@/components";
import { joinNames } from "@/lib";
import { hasSlots, PLACES_EACH, SlotFields, TIME_SLOTS } from "../instance/RoundFields";
import { CountField } from "./parts";

const KINDS: Record<string, RoundOptions | null> = { one: null, each: PLACES_EACH, slots: TIME_SLOTS };

interface Props {
  rounds: RoundOptions | null;
  /** The list of places has named the time slots. */
  slotsGiven?: boolean;
  onChange: (rounds: RoundOptions | null) => void;
}

/** Whether a poll is for one place a person, several, or one in each time slot. */
export function RoundsField({ rounds, slotsGiven, onChange }: Props) {
  if (rounds && slotsGiven) {
    return (
      <>
        <p>
          Each person gets a place for each of <Name>{joinNames(rounds.slots)}</Name>, as in the list of
          places.
        </p>
        <SlotFields named={false} rounds={rounds} onChange={onChange} />
      </>
    );
  }
  const kind = rounds === null ? "one" : hasSlots(rounds) ? "slots" : "each";
  return (
    <>
      <Field label="Each person gets">
        <select value={kind} onChange={({ target }) => onChange(KINDS[target.value])}>
          <option value="one">One place</option>
          <option value="each">Several places</option>
          <option value="slots">A place in each time slot</option>
        </select>
      </Field>
      {rounds && kind === "each" && (
        <CountField
          label="Places each"
          min={1}
          value={rounds.each || null}
          onChange={(each) => onChange({ ...rounds, each: each ?? 0 })}
        />
      )}
      {rounds && kind === "slots" && <SlotFields named rounds={rounds} onChange={onChange} />}
    </>
  );
}
