"""Sending a batch of a poll's mail, as a kind of job."""

from contextlib import suppress
from smtplib import SMTPDataError, SMTPRecipientsRefused, SMTPResponseException

from django.conf import settings
from django.core.mail import EmailMessage, get_connection
from django.core.mail.backends.base import BaseEmailBackend
from django.template.loader import render_to_string
from django.utils import timezone

from robustpop_site.jobs.kinds import Kind, Progress, register
from robustpop_site.jobs.models import Job
from robustpop_site.jobs.services.lifecycle import storable
from robustpop_site.polls.links import link_to
from robustpop_site.polls.models import Mail, MailKind, MailState, Side
from robustpop_site.polls.services import mailing
from robustpop_site.settings.log_secrets import without_secrets
from solver import Cancelled

SUBJECTS: dict[str, str] = {
    MailKind.INVITATION: "Your choices for {}",
    MailKind.REMINDER: "Reminder: your choices for {}",
    MailKind.RESULT: "Your result for {}",
}


@register
class Mailing(Kind[Job]):
    """Each message is marked once it has gone, so a lost worker repeats at most one."""

    name, noun = mailing.KIND, "mailing"

    def work(self, job: Job, progress: Progress) -> None:
        progress.report("sending", "Sending mail")
        waiting = Mail.objects.filter(batch=job.key, state=MailState.QUEUED)
        connection = get_connection()
        try:
            for pk in list(waiting.values_list("pk", flat=True)):
                if progress.called_off:
                    raise Cancelled
                # Read afresh: its link may have been replaced, or its result withdrawn, during the batch.
                if mail := waiting.filter(pk=pk).select_related("participant__poll").first():
                    _deliver(mail, job, connection)
        except OSError as error:
            mailing.fail(waiting, f"The mail server could not be used: {_describe(error)}")
        finally:
            _hang_up(connection)

    def failed(self, job: Job) -> None:
        mailing.fail(Mail.objects.filter(batch=job.key), job.error)


def _deliver(mail: Mail, job: Job, connection: BaseEmailBackend) -> None:
    """A refusal of one message is noted. A server that cannot be reached raises, and ends the batch."""
    row, participant = Mail.objects.filter(pk=mail.pk, batch=mail.batch), mail.participant
    if mailing.obstacle(participant.poll, participant.side, mail.kind):
        if mail.kind == MailKind.RESULT:
            mailing.fail(row, "Not sent: the result was withdrawn first.")
        else:
            row.delete()
        return
    connection.open()
    try:
        connection.send_messages([compose(mail, job)])
    except (OSError, ValueError) as error:
        mailing.fail(row, f"The mail server did not take it: {_describe(error)}")
        if not isinstance(error, SMTPRecipientsRefused | SMTPDataError):
            _hang_up(connection)  # The next message gets a new connection.
    else:
        row.update(state=MailState.SENT, changed_at=timezone.now())
        # Its link has arrived now, so earlier failures need no resend.
        participant.mails.filter(state=MailState.FAILED).exclude(kind=MailKind.RESULT).delete()


def compose(mail: Mail, job: Job) -> EmailMessage:
    """Plain text. The only user's text in a header is the poll's name, on one line and without controls."""
    participant, poll, sender = mail.participant, mail.participant.poll, job.created_by
    title = " ".join("".join(letter if letter.isprintable() else " " for letter in poll.name).split())
    context = {
        "poll": poll,
        "participant": participant,
        "is_supervisor": participant.side == Side.SUPERVISOR,
        "opens_later": poll.opens_at and poll.opens_at > timezone.now(),
        "sender": job.author,
        "url": link_to(participant, job.arguments["site"]),
    }
    with timezone.override(poll.zone):
        body = render_to_string(f"polls/{mail.kind}.txt", context)
    return EmailMessage(
        # A mail reader would decode `=?…?=` in a name as if it were an encoded header.
        settings.ACCOUNT_EMAIL_SUBJECT_PREFIX + SUBJECTS[mail.kind].format(title.replace("=?", "= ?")),
        body.strip() + "\n",
        to=[participant.email],
        reply_to=[sender.email] if sender else None,
        headers={"Auto-Submitted": "auto-generated"},
    )


def _describe(error: Exception) -> str:
    """The server's words. They may quote the link, and viewers of the poll read them."""
    if isinstance(error, SMTPRecipientsRefused):
        error = SMTPResponseException(*next(iter(error.recipients.values())))
    text = str(error) or type(error).__name__
    if isinstance(error, SMTPResponseException):
        said = error.smtp_error
        text = f"{error.smtp_code} {said.decode(errors='replace') if isinstance(said, bytes) else said}"
    return storable(without_secrets(text))[:300]


def _hang_up(connection: BaseEmailBackend) -> None:
    with suppress(OSError):
        connection.close()
