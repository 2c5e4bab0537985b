import type { Timetable, TimetableBooking, TimetablePerson, TimetablePlace } from "@/api";
import { Card, DataTable, Empty, Name, Segmented, type Column } from "@/components";
import { formatNumber, ordinal, useParam } from "@/lib";
import { FOR_GOOD } from "../result/api";
import { useTimetable } from "./api";

type Show = "all" | "places" | "short";

/** Who has what: by person, or by place and time slot. */
export function BookingsCard({ timetable }: { timetable: Timetable }) {
  const { apiPath } = useTimetable();
  const [asked, setShow] = useParam<Show>("show", "all");
  const options: { value: Show; label: string }[] = [
    { value: "all", label: "By person" },
    { value: "places", label: "By place" },
  ];
  if (timetable.seats_filled < timetable.seats_wanted)
    options.push({ value: "short", label: "Short of a place" });
  const show = options.some(({ value }) => value === asked) ? asked : "all";
  return (
    <Card
      title="The timetable"
      actions={<Segmented label="Rows to show" value={show} options={options} onChange={setShow} />}
    >
      {show === "places" ? (
        <DataTable<TimetablePlace>
          key="places"
          label="Timetable by place"
          url={`${apiPath}places/`}
          query={FOR_GOOD}
          search="Search places"
          urlKey="places_"
          pageSize={10}
          columns={PLACE_COLUMNS}
        />
      ) : (
        <DataTable<TimetablePerson>
          key="people"
          label="Timetable by person"
          url={`${apiPath}people/`}
          params={{ show }}
          query={FOR_GOOD}
          search="Search people"
          urlKey=""
          pageSize={15}
          columns={personColumns(timetable)}
          empty={<Empty title="There is nobody here" />}
        />
      )}
    </Card>
  );
}

function personColumns({ names, slots }: Timetable): Column<TimetablePerson>[] {
  return [
    { key: "person", header: "Person", cell: ({ person }) => <Name>{person}</Name> },
    ...names.map((name, index) => ({
      key: `round-${index}`,
      header: <Name>{name}</Name>,
      cell: ({ rounds }: TimetablePerson) => <Booking booking={rounds[index]} slots={slots} />,
    })),
  ];
}

function Booking({ booking, slots }: { booking: TimetableBooking; slots: boolean }) {
  const { place, rank, leftover, takes_part } = booking;
  if (place === null)
    return takes_part ? <strong>No place</strong> : <span className="muted">{slots ? "Absent" : "–"}</span>;
  return (
    <span className="timetable-booking">
      <Name>{place}</Name>
      <span className="muted small nowrap">
        {leftover ? "not their choice" : rank === null ? "assigned" : `${ordinal(rank)} choice`}
      </span>
    </span>
  );
}

const PLACE_COLUMNS: Column<TimetablePlace>[] = [
  {
    key: "place",
    header: "Place",
    cell: ({ place, slot, filled, seats }) => (
      <div className="timetable-place">
        <strong>
          <Name>{place}</Name>
        </strong>
        {slot !== null && <Name>{slot}</Name>}
        <span className="muted small nowrap">
          {formatNumber(filled)} of {formatNumber(seats)} seats
        </span>
      </div>
    ),
  },
  {
    key: "people",
    header: "People",
    cell: ({ people, filled }) =>
      filled === 0 ? (
        <span className="muted">Nobody</span>
      ) : (
        <ul className="timetable-people plain-list">
          {people.map((person, index) => (
            <li key={index}>
              <Name>{person}</Name>
            </li>
          ))}
          {filled > people.length && (
            <li className="muted">and {formatNumber(filled - people.length)} more, in the downloads</li>
          )}
        </ul>
      ),
  },
];
