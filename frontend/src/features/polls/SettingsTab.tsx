import { LockOpen, Trash2 } from "lucide-react";
import { useState, type FormEvent } from "react";
import { useNavigate } from "react-router";
import { api, useAction } from "@/api";
import { Button, Card, ErrorNotice, FormDialog } from "@/components";
import { isClosed, usePollAction, type PollProps } from "./api";
import { ChoiceFields, DateFields, NameFields, settingsOf, TimeField, type Settings } from "./SettingsFields";

export function SettingsTab({ poll }: PollProps) {
  return (
    <div className="with-aside">
      <SettingsForm poll={poll} />
      <div className="stack loose">
        {isClosed(poll) && <ReopenCard poll={poll} />}
        {poll.role === "owner" && <DeleteCard poll={poll} />}
      </div>
    </div>
  );
}

function SettingsForm({ poll }: PollProps) {
  // Only what was changed here is sent, so a teammate’s changes to the rest are kept.
  const [changes, setChanges] = useState<Partial<Settings>>({});
  const settings = { ...settingsOf(poll), ...changes };
  const { opens_at, closes_at } = settings;
  const save = usePollAction(async () => {
    await api.patch(`polls/${poll.id}/`, changes.time_zone ? { ...changes, opens_at, closes_at } : changes);
  });
  const fields = {
    settings,
    onChange(more: Partial<Settings>) {
      save.reset();
      setChanges({ ...changes, ...more });
    },
  };
  function submit(event: FormEvent) {
    event.preventDefault();
    save.mutate(undefined, { onSuccess: () => setChanges({}) });
  }
  return (
    <Card title="Settings" description="Lists that are already saved stay as they are.">
      <form className="stack" onSubmit={submit}>
        <NameFields {...fields} />
        <ChoiceFields {...fields} />
        {!isClosed(poll) && <DateFields {...fields} />}
        <ErrorNotice error={save.error} />
        <div className="row">
          <Button type="submit" variant="primary" busy={save.isPending}>
            Save
          </Button>
          <span role="status">{save.isSuccess && "Saved."}</span>
        </div>
      </form>
    </Card>
  );
}

function ReopenCard({ poll }: PollProps) {
  const navigate = useNavigate();
  const [closesAt, setClosesAt] = useState<string | null>(null);
  const reopen = usePollAction(
    () => api.post(`polls/${poll.id}/reopen/`, { closes_at: closesAt }),
    () => navigate(`/polls/${poll.id}`),
  );
  return (
    <Card title="Open it again" description="The same links work, and everyone can change their list.">
      <TimeField
        label="Closes"
        hint={`${poll.time_zone} time. Empty: when you close it.`}
        value={closesAt}
        onChange={setClosesAt}
      />
      <ErrorNotice error={reopen.error} />
      <Button icon={LockOpen} busy={reopen.isPending} onClick={() => reopen.mutate()}>
        Reopen the poll
      </Button>
    </Card>
  );
}

function DeleteCard({ poll }: PollProps) {
  const navigate = useNavigate();
  const [asking, setAsking] = useState(false);
  const remove = useAction(() => api.delete(`polls/${poll.id}/`), { onSuccess: () => navigate("/polls") });
  return (
    <Card title="Delete" description="Its people, addresses, links and lists go with it.">
      <Button variant="danger" icon={Trash2} onClick={() => setAsking(true)}>
        Delete the poll
      </Button>
      <FormDialog
        open={asking}
        title="Delete this poll for good?"
        submitLabel="Delete"
        danger
        busy={remove.isPending}
        error={remove.error}
        onSubmit={remove.mutate}
        onClose={() => setAsking(false)}
      >
        <p>Every link stops working. It does not go to the bin, and this cannot be undone.</p>
        {poll.instance && (
          <p>The instance that it made stays in the library, with the names and lists in it.</p>
        )}
      </FormDialog>
    </Card>
  );
}
