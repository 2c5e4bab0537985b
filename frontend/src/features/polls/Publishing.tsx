import { EyeOff, Mail, Megaphone } from "lucide-react";
import { useState } from "react";
import { Link } from "react-router";
import { api, useApi, type PollMove, type PublishingPreview } from "@/api";
import {
  Button,
  Checkbox,
  FormDialog,
  Loading,
  LocalTable,
  Name,
  Time,
  Verdict,
  type Column,
} from "@/components";
import { plural, useParam } from "@/lib";
import { canEdit, usePollAction, type PollProps } from "./api";
import { useMailing } from "./LinksCard";
import { Warnings } from "./parts";

function placeColumn(key: "before" | "after", header: string): Column<PollMove> {
  return {
    key,
    header,
    cell: ({ [key]: place }) =>
      place === null ? <span className="muted">No place</span> : <Name>{place}</Name>,
  };
}

export function Moves({ moves }: { moves: PollMove[] }) {
  if (moves.length === 0) return <p>Nobody’s place changes.</p>;
  return (
    <div className="stack tight">
      <p>The place of {plural(moves.length, "person")} changes:</p>
      <LocalTable
        label="People whose place changes"
        search="Search these people"
        pageSize={8}
        rows={moves}
        texts={{ name: (move) => move.name }}
        columns={[
          { key: "name", header: "Person", cell: (move) => <Name>{move.name}</Name> },
          placeColumn("before", "From"),
          placeColumn("after", "To"),
        ]}
      />
    </div>
  );
}

/** Open while the URL names a run to `publish`. */
export function PublishDialog({ poll }: PollProps) {
  const [run, setRun] = useParam("publish");
  return run && canEdit(poll) ? <Confirmation poll={poll} run={run} onClose={() => setRun(null)} /> : null;
}

function Confirmation({ poll, run, onClose }: PollProps & { run: string; onClose: () => void }) {
  // The draw that was shown is the one published, even if someone draws again meanwhile.
  const query = useApi<PublishingPreview>(`polls/${poll.id}/publish/`, { run }, { gcTime: 0 });
  const preview = query.data;
  const [mail, setMail] = useState(true);
  const canMail = poll.mail_enabled && preview !== undefined && preview.to_mail > 0;
  const publish = usePollAction(
    () =>
      api.post(`polls/${poll.id}/publish/`, { run, draw: preview?.draw ?? undefined, mail: mail && canMail }),
    onClose,
  );
  return (
    <FormDialog
      title="Publish this allocation?"
      submitLabel="Publish"
      busy={publish.isPending || query.isPending}
      error={publish.error ?? query.error}
      onSubmit={() => preview && publish.mutate()}
      onClose={onClose}
    >
      {query.isPending && <Loading />}
      {preview && (
        <>
          <p>
            {plural(preview.placed, "person")} will see their place
            {preview.unplaced > 0 && `, and ${preview.unplaced} that they have none`}. Nobody sees anyone
            else’s.
          </p>
          <Warnings warnings={preview.warnings} />
          {!preview.first && <Moves moves={preview.moves} />}
          {canMail && (
            <Checkbox
              label={`Tell ${plural(preview.to_mail, "person")} by mail`}
              hint="Only those for whom it is news."
              checked={mail}
              onChange={setMail}
            />
          )}
        </>
      )}
    </FormDialog>
  );
}

export function Published({ poll }: PollProps) {
  const [asking, setAsking] = useState<"withdraw" | "mail" | null>(null);
  const done = () => setAsking(null);
  const withdraw = usePollAction(() => api.delete(`polls/${poll.id}/publish/`), done);
  const mailing = useMailing(poll, done);
  const { publication, people_progress: people } = poll;
  if (!publication) return null;
  return (
    <Verdict icon={Megaphone} sentence="The result is published.">
      <p>
        Each person’s link shows their place in <Link to={`/runs/${publication.run}`}>this allocation</Link>
        {publication.seed && `, as drawn with the seed “${publication.seed}”`}. Published by{" "}
        <Name>{publication.author}</Name>, <Time value={publication.created_at} />.
      </p>
      {canEdit(poll) && (
        <div className="row no-print">
          {poll.mail_enabled && people.with_address > 0 && (
            <Button icon={Mail} onClick={() => setAsking("mail")}>
              Mail everyone
            </Button>
          )}
          <Button icon={EyeOff} onClick={() => setAsking("withdraw")}>
            Withdraw the result
          </Button>
        </div>
      )}
      <FormDialog
        open={asking === "withdraw"}
        title="Withdraw the result?"
        submitLabel="Withdraw"
        danger
        busy={withdraw.isPending}
        error={withdraw.error}
        onSubmit={withdraw.mutate}
        onClose={done}
      >
        <p>The links stop showing it at once. Mail that has gone out cannot be called back.</p>
      </FormDialog>
      <FormDialog
        open={asking === "mail"}
        title={`Mail ${plural(people.with_address, "person")} their result?`}
        submitLabel="Send"
        busy={mailing.isPending}
        error={mailing.error}
        onSubmit={() => mailing.mutate({ kind: "result" })}
        onClose={done}
      >
        <p>That includes those who have been sent it before.</p>
      </FormDialog>
    </Verdict>
  );
}
