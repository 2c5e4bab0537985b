import { FileUp, X } from "lucide-react";
import { useRef } from "react";
import type { NewPollPerson, NewPollPlace, Roster } from "@/api";
import { Button, ErrorNotice, Field, LocalTable, Name, Notice, type Column } from "@/components";
import { plural, truncate } from "@/lib";
import { QuestionsCard } from "../import/QuestionsCard";
import { CountField } from "./parts";
import { slotSeatsText } from "./SlotFields";
import type { RosterKind, RosterSource } from "./useRoster";

const HELP = {
  places: {
    label: "List of places",
    hint: "One on each line, or a table with any of: seats, description, minimum, supervisor.",
    example:
      "Place, Seats, Description\nRobot arm, 4, Build an arm that sorts blocks\nRoof garden, 6, Plan and plant the beds",
  },
  people: {
    label: "List of people",
    hint: "One on each line, or a table with any of: email, priority, excluded places.",
    example: "Name, Email\nAda Lee, ada@example.org\nBen Okri, ben@example.org",
  },
};

/** A box and a file button for a list, and below them what was understood. */
export function RosterInput({ source }: { source: RosterSource }) {
  const { kind, file, roster } = source;
  const picker = useRef<HTMLInputElement>(null);
  return (
    <div className="stack" aria-busy={source.busy}>
      {!file && (
        <Field label={HELP[kind].label} hint={HELP[kind].hint}>
          <textarea
            rows={5}
            spellCheck={false}
            placeholder={HELP[kind].example}
            value={source.text}
            onChange={({ target }) => source.setText(target.value)}
          />
        </Field>
      )}
      <div className="row">
        {file ? (
          <>
            <Name>{file.name}</Name>
            <Button size="small" icon={X} onClick={() => source.chooseFile(null)}>
              Remove the file
            </Button>
          </>
        ) : (
          <Button size="small" icon={FileUp} onClick={() => picker.current?.click()}>
            Upload a file of {kind}
          </Button>
        )}
        <input
          ref={picker}
          type="file"
          hidden
          aria-label={`File of ${kind}`}
          onChange={({ target }) => {
            source.chooseFile(target.files?.[0] ?? null);
            target.value = "";
          }}
        />
      </div>
      <ErrorNotice error={source.error} />
      {roster && (
        <QuestionsCard questions={roster.questions} disabled={source.busy} onAnswer={source.answer} />
      )}
      {source.lacksSeats && (
        <CountField
          label="Seats, where the list gives none"
          value={source.seats}
          onChange={source.setSeats}
        />
      )}
      {roster && <RosterPreview kind={kind} roster={roster} />}
    </div>
  );
}

/** A column that shows only if some row has a value for it. */
type Optional<Row> = [header: string, text: (row: Row) => string | number | null | undefined | false];

const placeColumns = (slots: string[]): Optional<NewPollPlace>[] => [
  ["Place", (row) => row.name],
  ["Seats", (row) => (row.slot_seats ? slotSeatsText(row.slot_seats, slots) : String(row.capacity))],
  ["Minimum", (row) => `${row.minimum || ""}${row.may_close ? " (may close)" : ""}`],
  ["Supervisor", (row) => row.supervisor],
  ["Description", (row) => truncate(row.description ?? "", 50)],
];
const PERSON_COLUMNS: Optional<NewPollPerson>[] = [
  ["Person", (row) => row.name],
  ["Email", (row) => row.email],
  ["Priority", (row) => row.priority !== 1 && row.priority],
  ["May not choose", (row) => row.excluded?.join(", ")],
];

export function RosterPreview({ kind, roster }: { kind: RosterKind; roster: Roster }) {
  const { places, people, slots = [], warnings } = roster;
  const seats = places.reduce((sum, { capacity = 1 }) => sum + capacity, 0);
  if (roster[kind].length === 0) return null;
  return (
    <div className="stack tight">
      <strong role="status">
        {kind === "places"
          ? `${plural(places.length, "place")}, ${slots.length ? plural(slots.length, "time slot") : plural(seats, "seat")}`
          : `${plural(people.length, "person")}, ${people.filter(({ email }) => email).length} with an address`}
      </strong>
      {warnings.length > 0 && (
        <Notice tone="warn" title="Please check">
          <ul>
            {warnings.map((warning, index) => (
              <li key={index}>{warning}</li>
            ))}
          </ul>
        </Notice>
      )}
      {kind === "places" ? (
        <Rows kind={kind} rows={places} optional={placeColumns(slots)} />
      ) : (
        <Rows kind={kind} rows={people} optional={PERSON_COLUMNS} />
      )}
    </div>
  );
}

function Rows<Row extends { name: string }>({
  kind,
  rows,
  optional,
}: {
  kind: RosterKind;
  rows: Row[];
  optional: Optional<Row>[];
}) {
  const columns = optional
    .filter(([, text]) => rows.some(text))
    .map(([header, text]): Column<Row> => ({
      key: header,
      header,
      cell: (row) => <bdi>{text(row) || ""}</bdi>,
    }));
  return (
    <LocalTable
      label={`The ${kind} as they were read`}
      search={`Search these ${kind}`}
      pageSize={6}
      rows={rows}
      columns={columns}
      texts={{ [optional[0][0]]: (row) => row.name }}
    />
  );
}
