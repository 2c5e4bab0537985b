/** The part of the run form that asks for several places a person. */
import { X } from "lucide-react";
import { useState } from "react";
import { useApi, type OwnNumbers, type RoundOptions } from "@/api";
import { Button, Checkbox, Choices, Field, IconButton, Name, NameSearch } from "@/components";
import { plural } from "@/lib";

const MOST_ROUNDS = 100;
const LISTED = 12;

const ALL_ALIKE = { seats: {}, absent: {} };

export const TIME_SLOTS: RoundOptions = {
  each: null,
  wanted: {},
  slots: [],
  same_twice: false,
  ...ALL_ALIKE,
};
export const PLACES_EACH: RoundOptions = { ...TIME_SLOTS, each: 2 };

export function hasSlots({ each, wanted }: RoundOptions): boolean {
  return each === null && Object.keys(wanted).length === 0;
}

/** What is sent for so many versions: several are time slots under their own names. */
export function roundsFor(rounds: RoundOptions, versions: number): RoundOptions {
  return { ...rounds, slots: versions > 1 ? [] : rounds.slots };
}

interface Props {
  rounds: RoundOptions;
  versions: string[];
  onChange: (rounds: RoundOptions | null) => void;
}

export function RoundFields({ rounds, versions, onChange }: Props) {
  const slots = hasSlots(rounds);
  const set = (changes: Partial<RoundOptions>) => onChange({ ...rounds, ...changes });
  return (
    <>
      <Choices
        legend="What does each person get?"
        value={slots ? "slots" : "each"}
        onChange={(kind) => onChange({ one: null, each: PLACES_EACH, slots: TIME_SLOTS }[kind])}
        options={[
          { value: "one", label: "One place" },
          { value: "each", label: "Several places", hint: "Such as three courses, all different." },
          { value: "slots", label: "A place in each time slot", hint: "Each has its own seats." },
        ]}
      />
      {slots ? (
        <>
          <SlotFields named={versions.length <= 1} rounds={rounds} onChange={onChange} />
          <Differences rounds={rounds} onDrop={() => set(ALL_ALIKE)} />
        </>
      ) : (
        <>
          <Field label="Places each">
            <Count least={1} value={rounds.each ?? 1} onChange={(each) => set({ each })} />
          </Field>
          <Exceptions
            version={versions[0]}
            rounds={rounds}
            onChange={(wanted) => set({ each: rounds.each ?? 1, wanted: Object.fromEntries(wanted) })}
          />
        </>
      )}
    </>
  );
}

/** Seats by time slot and absences, which an earlier run brings with it from a poll. */
function Differences({ rounds, onDrop }: { rounds: RoundOptions; onDrop: () => void }) {
  const [places, people] = [rounds.seats, rounds.absent].map((each) => Object.keys(each).length);
  const kept = [
    places > 0 && `seats by time slot for ${plural(places, "place")}`,
    people > 0 && `the absences of ${plural(people, "person")}`,
  ].filter(Boolean);
  if (kept.length === 0) return null;
  return (
    <div className="row">
      <span className="muted small">From the earlier run: {kept.join(", and ")}.</span>
      <Button size="small" onClick={onDrop}>
        Make all time slots alike
      </Button>
    </div>
  );
}

/** With `named`, the time slots are typed in, and share one set of lists. */
export function SlotFields({ named, rounds, onChange }: Omit<Props, "versions"> & { named: boolean }) {
  const [typed, setTyped] = useState(rounds.slots.join("\n"));
  function type(text: string) {
    setTyped(text);
    onChange({ ...rounds, slots: text.split("\n").filter((name) => name.trim()) });
  }
  return (
    <>
      {named && (
        <Field label="Time slots" hint="One a line. The same lists serve each, and each has its own seats.">
          <textarea
            required
            rows={3}
            placeholder={"Morning\nAfternoon"}
            value={typed}
            onChange={({ target }) => type(target.value)}
          />
        </Field>
      )}
      <Checkbox
        label="Allow the same place twice"
        checked={rounds.same_twice}
        onChange={(same_twice) => onChange({ ...rounds, same_twice })}
      />
    </>
  );
}

interface CountProps {
  least: number;
  value: number;
  onChange: (value: number) => void;
  id?: string;
  "aria-label"?: string;
}

function Count({ least, value, onChange, ...input }: CountProps) {
  return (
    <input
      {...input}
      className="instance-count"
      type="number"
      required
      min={least}
      max={MOST_ROUNDS}
      value={Number.isNaN(value) ? "" : value}
      onChange={({ target }) => onChange(target.valueAsNumber)}
    />
  );
}

/** People with a number of their own: from a column of the version's file, or one by one. */
function Exceptions(props: {
  version: string;
  rounds: RoundOptions;
  onChange: (wanted: Map<string, number>) => void;
}) {
  const { version, rounds, onChange } = props;
  const wanted = new Map(Object.entries(rounds.wanted));
  const file = useApi<OwnNumbers>(`versions/${version}/own-numbers/`, {}, { staleTime: Infinity });
  const inFile = Object.entries(file.data?.wanted ?? {});
  const [adding, setAdding] = useState(false);
  const used = inFile.length > 0 && inFile.every(([person]) => wanted.has(person));
  const fromFile = new Map(used ? inFile : []);
  // The file's numbers are listed only once they are changed, or the list would have everyone.
  const [opened, setOpened] = useState<string[]>([]);
  const listed = [...wanted].filter(([name, count]) => fromFile.get(name) !== count || opened.includes(name));
  const put = (name: string, count: number) => onChange(new Map(wanted).set(name, count));

  function remove(name: string) {
    const count = fromFile.get(name);
    setOpened(opened.filter((other) => other !== name));
    if (count === undefined) onChange(new Map([...wanted].filter(([other]) => other !== name)));
    else put(name, count);
  }

  return (
    <div className="stack tight">
      {inFile.length > 0 && (
        <Checkbox
          label={
            <>
              Use people’s own numbers, from “<Name>{file.data?.column ?? ""}</Name>”
            </>
          }
          hint={`The file gives one for ${plural(inFile.length, "person")}.`}
          checked={used}
          onChange={(on) => onChange(new Map(on ? [...inFile, ...wanted] : listed))}
        />
      )}
      {file.error && <p className="field-error">{file.error.message}</p>}
      {listed.length > 0 && (
        <ul className="instance-rules plain-list stack tight" aria-label="People with their own number">
          {listed.slice(-LISTED).map(([name, count]) => (
            <li key={name}>
              <span className="grow">
                <Name>{name}</Name>
              </span>
              <Count
                aria-label={`Places for ${name}`}
                least={0}
                value={count}
                onChange={(n) => put(name, n)}
              />
              <IconButton icon={X} label={`Give ${name} the usual number`} onClick={() => remove(name)} />
            </li>
          ))}
          {listed.length > LISTED && <li className="muted">and {listed.length - LISTED} more</li>}
        </ul>
      )}
      {adding ? (
        <NameSearch
          label="Person with their own number"
          placeholder="Who gets another number?"
          url={`versions/${version}/agents/`}
          onSelect={(name) => {
            setOpened([...opened, name]);
            put(name, wanted.get(name) ?? rounds.each ?? 1);
          }}
        />
      ) : (
        <div>
          <Button size="small" onClick={() => setAdding(true)}>
            Give someone another number
          </Button>
        </div>
      )}
    </div>
  );
}
