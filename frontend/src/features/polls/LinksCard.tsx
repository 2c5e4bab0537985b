import { BellRing, Download, Mail } from "lucide-react";
import { useState } from "react";
import { Link } from "react-router";
import { api, type MailingRequest, type Poll } from "@/api";
import { Button, Card, DownloadLink, ErrorNotice, FormDialog, Notice } from "@/components";
import { formatNumber, plural } from "@/lib";
import { canEdit, progressOf, usePollAction, type PollProps, type Side } from "./api";

export function useMailing(poll: Poll, onSuccess?: () => unknown) {
  return usePollAction(
    (mailing: Partial<MailingRequest>) => api.post<{ queued: number }>(`polls/${poll.id}/mail/`, mailing),
    onSuccess,
  );
}

/** Getting the links to their owners: by mail, or as a file. */
export function LinksCard({ poll, side }: PollProps & { side: Side }) {
  const [asking, setAsking] = useState<"invitation" | "reminder" | null>(null);
  const mailing = useMailing(poll, () => setAsking(null));
  const { total, with_address, to_invite, to_remind } = progressOf(poll, side);
  const byMail = poll.mail_enabled && with_address > 0;
  const count = asking === "invitation" ? to_invite : to_remind;
  return (
    <Card title="Links" description={`Each ${side} has a private link, and needs no account.`}>
      {!byMail && (
        <p>
          {poll.mail_enabled ? "Nobody has a mail address." : "This server sends no mail."} Download the links
          for a mail merge, or copy them one by one under {side === "person" ? "People" : "Supervisors"}.
        </p>
      )}
      {byMail && with_address < total && (
        <p>{plural(total - with_address, side)} without an address will need the link from you.</p>
      )}
      {mailing.isSuccess && (
        <p role="status">{plural(mailing.data.queued, "message")} handed over for sending.</p>
      )}
      <div className="row poll-foot">
        {byMail && to_invite > 0 && (
          <Button variant="primary" icon={Mail} onClick={() => setAsking("invitation")}>
            Invite {plural(to_invite, side)}
          </Button>
        )}
        {byMail && to_remind > 0 && to_invite < with_address && poll.state !== "scheduled" && (
          <Button icon={BellRing} onClick={() => setAsking("reminder")}>
            Remind {plural(to_remind, side)}
          </Button>
        )}
        <DownloadLink
          className="button"
          path={`polls/${poll.id}/links/csv/`}
          params={{ side }}
          what="the links"
        >
          <Download aria-hidden /> Download the links
        </DownloadLink>
      </div>
      {asking && (
        <FormDialog
          title={`Send ${plural(count, asking)}?`}
          submitLabel="Send"
          busy={mailing.isPending}
          error={mailing.error}
          onSubmit={() => mailing.mutate({ kind: asking, side })}
          onClose={() => setAsking(null)}
        >
          <p>
            {asking === "invitation"
              ? "They go to those who have not yet been sent their link."
              : "They go to those who have not answered, or whose list has lost a place."}{" "}
            Each holds the poll’s name, its dates and the link. Replies come to you.
          </p>
        </FormDialog>
      )}
    </Card>
  );
}

/** Mail that is on its way, and mail that has failed. */
export function MailStatus({ poll }: PollProps) {
  const resend = useMailing(poll);
  const { people_progress: people, supervisor_progress: supervisors } = poll;
  const queued = people.mail_queued + supervisors.mail_queued;
  const failed = people.mail_failed + supervisors.mail_failed;
  return (
    <>
      {queued > 0 && (
        <Notice icon={Mail}>Sending mail: {formatNumber(queued)} to go. You can leave this page.</Notice>
      )}
      {failed > 0 && (
        <Notice tone="bad" title={`${plural(failed, "message")} could not be sent`}>
          <div className="row">
            <Link to={`/polls/${poll.id}/${people.mail_failed ? "people" : "supervisors"}?show=failed`}>
              See to whom, and why
            </Link>
            {canEdit(poll) && (
              <Button size="small" busy={resend.isPending} onClick={() => resend.mutate({ kind: "failed" })}>
                Send again
              </Button>
            )}
          </div>
        </Notice>
      )}
      <ErrorNotice error={resend.error} />
    </>
  );
}
