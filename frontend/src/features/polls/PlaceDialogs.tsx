import { useState } from "react";
import { api, type Participant, type PollPlace, type Withdrawal } from "@/api";
import { Checkbox, DataTable, Field, FormDialog, Name } from "@/components";
import { slotsOf, usePollAction, type PollProps } from "./api";
import { CountField, RenameField } from "./parts";
import { SlotSeatsFields } from "./SlotFields";

interface Props extends PollProps {
  place: PollPlace;
  onClose: () => void;
}

export function PlaceDialog({ poll, place, onClose }: Props) {
  const [form, setForm] = useState({
    name: place.name,
    description: place.description,
    capacity: place.capacity as number | null,
    slot_seats: place.slot_seats,
    minimum: place.minimum as number | null,
    may_close: place.may_close,
    supervisor: place.supervisor ?? "",
  });
  const set = (changes: Partial<typeof form>) => setForm({ ...form, ...changes });
  const save = usePollAction(() => api.patch(`poll-places/${place.id}/`, form), onClose);
  const hasMinimum = poll.model !== "two-sided";
  const slots = slotsOf(poll);
  const alike = () => Object.fromEntries(slots.map((slot) => [slot, form.capacity ?? place.capacity]));
  return (
    <FormDialog
      title="Change a place"
      submitLabel="Save"
      busy={save.isPending}
      error={save.error}
      onSubmit={save.mutate}
      onClose={onClose}
    >
      <RenameField poll={poll} value={form.name} onChange={(name) => set({ name })} />
      <Field label="Description">
        <textarea
          rows={4}
          value={form.description}
          onChange={({ target }) => set({ description: target.value })}
        />
      </Field>
      {slots.length > 0 && (
        <Checkbox
          label="It runs in some time slots only, or its seats differ"
          checked={form.slot_seats !== null}
          onChange={(differs) =>
            set({ slot_seats: differs ? alike() : null, capacity: form.capacity ?? place.capacity })
          }
        />
      )}
      {form.slot_seats && (
        <SlotSeatsFields
          slots={slots}
          seats={form.slot_seats}
          onChange={(slot_seats) => set({ slot_seats })}
        />
      )}
      <div className="field-pair">
        {!form.slot_seats && (
          <CountField label="Seats" value={form.capacity} onChange={(capacity) => set({ capacity })} />
        )}
        {hasMinimum && (
          <CountField label="Minimum" value={form.minimum} onChange={(minimum) => set({ minimum })} />
        )}
      </div>
      {(Boolean(form.minimum) || place.may_close) && (
        <Checkbox
          label="It may close"
          hint="It then stays empty if it cannot reach its minimum."
          checked={form.may_close}
          onChange={(may_close) => set({ may_close })}
        />
      )}
      <Field label="Supervisor">
        <input value={form.supervisor} onChange={({ target }) => set({ supervisor: target.value })} />
      </Field>
    </FormDialog>
  );
}

export function WithdrawPlaceDialog({
  poll,
  place,
  onWithdrawn,
  onClose,
}: Props & { onWithdrawn: (lists: number) => void }) {
  const withdraw = usePollAction(
    () => api.delete<Withdrawal>(`poll-places/${place.id}/`),
    ({ affected }) => {
      onWithdrawn(affected.length);
      onClose();
    },
  );
  const rankOn = ({ list }: Participant) =>
    list.findIndex((entry) => [entry].flat().includes(place.name)) + 1;
  return (
    <FormDialog
      title={`Withdraw “${place.name}”?`}
      submitLabel="Withdraw"
      danger
      busy={withdraw.isPending}
      error={withdraw.error}
      onSubmit={withdraw.mutate}
      onClose={onClose}
    >
      <p>
        It leaves every list for good, and lower choices move up. Those concerned see a note on their page.
      </p>
      {withdraw.isIdle && (
        <DataTable<Participant>
          label="People who list it"
          url={`polls/${poll.id}/people/`}
          params={{ place: place.id }}
          pageSize={8}
          empty={<p className="muted">Nobody lists it.</p>}
          columns={[
            { key: "name", header: "Person", cell: (row) => <Name>{row.name}</Name> },
            { key: "rank", header: "Rank", align: "end", cell: rankOn },
            { key: "left", header: "Choices left", align: "end", cell: (row) => row.list.flat().length - 1 },
          ]}
        />
      )}
    </FormDialog>
  );
}
