/** What differs by time slot for one place or one person. Only polls with time slots show these. */
import { Checkbox, Name } from "@/components";
import { CountField } from "./parts";

export type SlotSeats = Record<string, number>;

/** When a place runs, such as “Monday: 12, Friday: 8”. */
export function slotSeatsText(seats: SlotSeats, slots: string[]): string {
  const counts = new Map(Object.entries(seats));
  const running = slots.filter((slot) => counts.get(slot));
  return running.map((slot) => `${slot}: ${counts.get(slot)}`).join(", ") || "in no time slot";
}

interface SeatsProps {
  slots: string[];
  seats: SlotSeats;
  onChange: (seats: SlotSeats) => void;
}

export function SlotSeatsFields({ slots, seats, onChange }: SeatsProps) {
  const counts = new Map(Object.entries(seats));
  function put(slot: string, count: number | null) {
    if (count === null) counts.delete(slot);
    else counts.set(slot, count);
    onChange(Object.fromEntries(counts));
  }
  return (
    <div className="field-pair poll-slot-seats">
      {slots.map((slot) => (
        <CountField
          key={slot}
          label={`Seats for ${slot}`}
          none="Not on offer"
          value={counts.get(slot) ?? null}
          onChange={(count) => put(slot, count)}
        />
      ))}
    </div>
  );
}

interface AbsenceProps {
  slots: string[];
  absent: string[];
  onChange: (absent: string[]) => void;
}

export function AbsenceFields({ slots, absent, onChange }: AbsenceProps) {
  return (
    <fieldset>
      <legend>Away for</legend>
      <div className="row">
        {slots.map((slot) => (
          <Checkbox
            key={slot}
            label={<Name>{slot}</Name>}
            checked={absent.includes(slot)}
            onChange={(away) =>
              onChange(slots.filter((each) => (each === slot ? away : absent.includes(each))))
            }
          />
        ))}
      </div>
    </fieldset>
  );
}
