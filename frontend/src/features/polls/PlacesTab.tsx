import { Pencil, Plus, Trash2 } from "lucide-react";
import { useState, type ReactNode } from "react";
import { Link } from "react-router";
import type { Poll, PollPlace } from "@/api";
import { Button, Card, DataTable, IconButton, Name, Notice, type Column } from "@/components";
import { formatNumber, plural } from "@/lib";
import { AddDialog } from "./AddDialog";
import { canEdit, paceOf, slotsOf, type PollProps } from "./api";
import { PlaceDialog, WithdrawPlaceDialog } from "./PlaceDialogs";
import { slotSeatsText } from "./SlotFields";

type Open = { dialog: "add" } | { dialog: "edit" | "withdraw"; place: PollPlace };

export function PlacesTab({ poll }: PollProps) {
  const [open, setOpen] = useState<Open | null>(null);
  const [affected, setAffected] = useState(0);
  const close = () => setOpen(null);
  const actions = (place: PollPlace) => (
    <div className="poll-actions no-print">
      <IconButton
        icon={Pencil}
        label={`Change ${place.name}`}
        onClick={() => setOpen({ dialog: "edit", place })}
      />
      <IconButton
        icon={Trash2}
        label={`Withdraw ${place.name}`}
        onClick={() => setOpen({ dialog: "withdraw", place })}
      />
    </div>
  );
  return (
    <Card
      title="Places"
      actions={
        canEdit(poll) && (
          <Button icon={Plus} onClick={() => setOpen({ dialog: "add" })}>
            Add places
          </Button>
        )
      }
    >
      {affected > 0 && (
        <Notice tone="warn">
          The place has left {plural(affected, "list")}.{" "}
          <Link to={`/polls/${poll.id}/people?show=affected`}>See whose</Link>
        </Notice>
      )}
      <DemandTable poll={poll} search="Search places" actions={canEdit(poll) ? actions : undefined} />
      {open?.dialog === "add" && <AddDialog poll={poll} kind="places" onClose={close} />}
      {open?.dialog === "edit" && <PlaceDialog poll={poll} place={open.place} onClose={close} />}
      {open?.dialog === "withdraw" && (
        <WithdrawPlaceDialog poll={poll} place={open.place} onWithdrawn={setAffected} onClose={close} />
      )}
    </Card>
  );
}

interface TableProps extends PollProps {
  ordering?: string;
  pageSize?: number;
  search?: string;
  actions?: (place: PollPlace) => ReactNode;
}

export function DemandTable({ poll, actions, ...table }: TableProps) {
  const columns: Column<PollPlace>[] = [
    { key: "name", header: "Place", sortable: true, cell: (place) => <About poll={poll} place={place} /> },
    {
      key: "first",
      header: "First choices",
      sortable: true,
      cell: (place) => <Demand first={place.first} capacity={seatsOf(poll, place)} />,
    },
    {
      key: "listed",
      header: "On a list",
      sortable: true,
      align: "end",
      wideOnly: true,
      cell: (place) => formatNumber(place.listed),
    },
  ];
  if (actions)
    columns.push({ key: "actions", header: <span className="visually-hidden">Actions</span>, cell: actions });
  return (
    <DataTable<PollPlace>
      label="Places and the demand for them"
      url={`polls/${poll.id}/places/`}
      query={{ refetchInterval: paceOf(poll), refetchOnWindowFocus: true }}
      rowKey={(place) => place.id}
      columns={columns}
      {...table}
    />
  );
}

function About({ poll, place }: PollProps & { place: PollPlace }) {
  const facts = [
    place.slot_seats && slotSeatsText(place.slot_seats, slotsOf(poll)),
    place.supervisor !== place.name && place.supervisor,
    place.minimum > 0 && `needs ${place.minimum}`,
    place.may_close && "may close",
  ].filter(Boolean);
  return (
    <div className="poll-cell">
      <Name>{place.name}</Name>
      {facts.length > 0 && <span className="muted small">{facts.join(" · ")}</span>}
    </div>
  );
}

/** Over all the time slots, since a first choice can be had in any of them. */
function seatsOf(poll: Poll, { capacity, slot_seats }: PollPlace): number {
  if (slot_seats) return Object.values(slot_seats).reduce((sum, seats) => sum + seats, 0);
  return capacity * Math.max(slotsOf(poll).length, 1);
}

/** The bar’s whole length is the seats, or the demand if that is more; the excess then has its own colour. */
function Demand({ first, capacity }: { first: number; capacity: number }) {
  const share = (count: number) => ({ width: `${(100 * count) / Math.max(first, capacity, 1)}%` });
  return (
    <div className="poll-demand">
      <span className="poll-bar" aria-hidden>
        <span style={share(Math.min(first, capacity))} />
        <span className="poll-excess" style={share(Math.max(first - capacity, 0))} />
      </span>
      <span className={first > capacity ? "poll-over" : undefined}>
        {formatNumber(first)} for {plural(capacity, "seat")}
      </span>
    </div>
  );
}
