import { ExternalLink, Mail, RefreshCw, Trash2, X } from "lucide-react";
import { useState } from "react";
import {
  api,
  ApiError,
  useAction,
  useApi,
  type PollBallot,
  type Participant,
  type PollLink,
  type Ranking,
} from "@/api";
import {
  Button,
  CopyButton,
  Dialog,
  ErrorNotice,
  Field,
  FormDialog,
  Loaded,
  Name,
  NameSearch,
  Notice,
  PreferenceList,
} from "@/components";
import { Ranker } from "../ballot/Ranker";
import { isClosed, POLLS, slotsOf, usePollAction, type PollProps } from "./api";
import { useMailing } from "./LinksCard";
import { CountField, RenameField } from "./parts";
import { AbsenceFields } from "./SlotFields";

interface Props extends PollProps {
  row: Participant;
  onClose: () => void;
}

export function OnBehalfDialog({ row, onClose }: Props) {
  const path = `poll-people/${row.id}/ballot/`;
  const query = useApi<PollBallot>(path, {}, { gcTime: 0, refetchOnReconnect: false });
  const [list, setList] = useState<Ranking>();
  const save = usePollAction(async (ballot: PollBallot) => {
    try {
      await api.put(path, { list: list ?? ballot.list, revision: ballot.revision });
    } catch (error) {
      await query.refetch();
      throw error;
    }
  }, onClose);
  const overtaken = save.error instanceof ApiError && save.error.code === "stale";
  return (
    <FormDialog
      wide
      title={`Enter a list for ${row.name}`}
      submitLabel={overtaken ? "Save over it" : "Save on their behalf"}
      busy={save.isPending}
      error={overtaken ? null : save.error}
      onSubmit={() => query.data && save.mutate(query.data)}
      onClose={onClose}
    >
      <p className="muted">It is marked as entered by an organiser, here and on their page.</p>
      <Loaded query={query}>
        {(ballot) => (
          <>
            <Ranker ballot={ballot} list={list ?? ballot.list} onChange={setList} title="Their list" />
            {overtaken && (
              <Notice tone="bad" title="Not saved: their list has changed meanwhile, to this">
                <PreferenceList list={ballot.list} />
              </Notice>
            )}
          </>
        )}
      </Loaded>
    </FormDialog>
  );
}

export function LinkDialog({ poll, row, onClose }: Props) {
  const path = `poll-people/${row.id}/link/`;
  const link = useApi<PollLink>(path, {}, { body: {}, gcTime: 0 });
  const [replacing, setReplacing] = useState(false);
  const replace = useAction(() => api.post(path, { replace: true }), {
    refreshes: [...POLLS, path],
    onSuccess: () => setReplacing(false),
  });
  const mailing = useMailing(poll, onClose);
  const theirTurn = row.side === "person" ? !isClosed(poll) : poll.state === "ranking";
  const kind = theirTurn ? "invitation" : poll.publication && row.side === "person" ? "result" : null;
  if (replacing) {
    return (
      <FormDialog
        title="Replace this link?"
        submitLabel="Replace"
        danger
        busy={replace.isPending}
        error={replace.error}
        onSubmit={replace.mutate}
        onClose={() => setReplacing(false)}
      >
        <p>The old one stops working at once, and they will need the new one. Their list is kept.</p>
      </FormDialog>
    );
  }
  return (
    <Dialog title={`Link of ${row.name}`} onClose={onClose}>
      <Loaded query={link}>
        {({ url }) => (
          <>
            <Field
              label={replace.isSuccess ? "New link" : "Link"}
              hint="Whoever has it can read and change their list."
            >
              <input readOnly value={url} onFocus={({ target }) => target.select()} />
            </Field>
            <div className="row">
              <CopyButton text={url} />
              <a className="button" href={url} target="_blank" rel="noreferrer">
                <ExternalLink aria-hidden /> Open
              </a>
              {poll.mail_enabled && row.email && kind && (
                <Button
                  icon={Mail}
                  busy={mailing.isPending}
                  onClick={() => mailing.mutate({ kind, to: [row.id] })}
                >
                  Mail it
                </Button>
              )}
              <Button variant="danger" icon={RefreshCw} onClick={() => setReplacing(true)}>
                Replace
              </Button>
            </div>
            <ErrorNotice error={mailing.error} />
          </>
        )}
      </Loaded>
    </Dialog>
  );
}

export function ParticipantDialog({ poll, row, onClose }: Props) {
  const { name, email, excluded, absent, capacity } = row;
  const [form, setForm] = useState({
    name,
    email,
    excluded,
    absent,
    capacity,
    priority: row.priority as number | null,
    minimum: row.minimum as number | null,
  });
  const set = (changes: Partial<typeof form>) => setForm({ ...form, ...changes });
  const [withdrawing, setWithdrawing] = useState(false);
  const save = usePollAction(() => api.patch(`poll-people/${row.id}/`, form), onClose);
  const withdraw = usePollAction(() => api.delete(`poll-people/${row.id}/`), onClose);
  const isPerson = row.side === "person";
  const hasRules = poll.model !== "two-sided";
  if (withdrawing) {
    return (
      <FormDialog
        key="withdraw"
        title={`Withdraw ${name}?`}
        submitLabel="Withdraw"
        danger
        busy={withdraw.isPending}
        error={withdraw.error}
        onSubmit={withdraw.mutate}
        onClose={() => setWithdrawing(false)}
      >
        <p>
          Their address, link and list are deleted from the poll for good. Versions already made keep them.
        </p>
      </FormDialog>
    );
  }
  return (
    <FormDialog
      title={`Change ${name}`}
      submitLabel="Save"
      busy={save.isPending}
      error={save.error}
      onSubmit={save.mutate}
      onClose={onClose}
    >
      <RenameField poll={poll} value={form.name} onChange={(name) => set({ name })} />
      <Field
        label="Email"
        hint={row.mails.length > 0 && "A new address ends a link that was mailed to the old one."}
      >
        <input type="email" value={form.email} onChange={({ target }) => set({ email: target.value })} />
      </Field>
      {isPerson && hasRules && (
        <CountField
          label="Priority"
          hint="How many votes they cast."
          min={1}
          max={100}
          value={form.priority}
          onChange={(priority) => set({ priority })}
        />
      )}
      {isPerson ? (
        <>
          {slotsOf(poll).length > 0 && (
            <AbsenceFields
              slots={slotsOf(poll)}
              absent={form.absent}
              onChange={(absent) => set({ absent })}
            />
          )}
          <Exclusions poll={poll} names={form.excluded} onChange={(excluded) => set({ excluded })} />
          <div className="row">
            <Button variant="danger" size="small" icon={Trash2} onClick={() => setWithdrawing(true)}>
              Withdraw from the poll
            </Button>
          </div>
        </>
      ) : (
        <div className="field-pair">
          <CountField
            label="Most people in all"
            none="No limit"
            value={form.capacity}
            onChange={(capacity) => set({ capacity })}
          />
          {hasRules && (
            <CountField label="Minimum" value={form.minimum} onChange={(minimum) => set({ minimum })} />
          )}
        </div>
      )}
    </FormDialog>
  );
}

function Exclusions({
  poll,
  names,
  onChange,
}: PollProps & { names: string[]; onChange: (names: string[]) => void }) {
  return (
    <div className="stack tight">
      <Field label="May not choose" hint="These leave their list, and are never given to them as leftovers.">
        <NameSearch
          url={`polls/${poll.id}/places/`}
          placeholder="Add a place"
          onSelect={(name) => onChange([...new Set([...names, name])])}
        />
      </Field>
      <div className="row">
        {names.map((name) => (
          <Button
            key={name}
            size="small"
            icon={X}
            aria-label={`Allow ${name}`}
            onClick={() => onChange(names.filter((other) => other !== name))}
          >
            <Name>{name}</Name>
          </Button>
        ))}
      </div>
    </div>
  );
}
