"""A poll's mail, through a real SMTP server."""

from datetime import timedelta
from unittest import mock

import pytest
from django.utils import timezone

from robustpop_site.jobs.kinds import all_kinds
from robustpop_site.jobs.models import Job
from robustpop_site.polls.models import Mail
from robustpop_site.polls.services import mailing
from robustpop_site.settings.env import Rate
from tests.mail_server import MailServer


@pytest.fixture
def smtp(settings):
    with MailServer() as server:
        settings.MAIL_ENABLED, settings.EMAIL_BACKEND = True, "django.core.mail.backends.smtp.EmailBackend"
        settings.EMAIL_HOST, settings.EMAIL_PORT, settings.EMAIL_USE_TLS = server.HOST, server.port, False
        yield server


def mail(poll, kind, status=200, **more):
    return poll.call("post", "mail/", {"kind": kind, **more}, status=status)


def recipients(smtp):
    return sorted(message["To"].split("@")[0] for message in smtp.take())


def test_without_a_mail_server_it_says_so(poll):
    assert mail(poll, "invitation", status=409)["code"] == "no_mail"


def test_each_is_invited_once_with_their_own_link_and_only_the_silent_are_reminded(smtp, make_round):
    poll = make_round(time_zone="Asia/Tokyo", closes_at="2099-01-01T17:00")
    assert mail(poll, "invitation") == {"queued": 3} and mail(poll, "invitation") == {"queued": 0}
    for message, link in zip(smtp.take(), poll.links.values(), strict=True):
        assert (message["To"], message["Reply-To"]) == (link["email"], "owner@example.org")
        assert link["url"] in message.get_content() and "17:00 (Asia/Tokyo time)" in message.get_content()
    mail(poll.answer(Ben=["Robot"]), "reminder")
    assert recipients(smtp) == ["ada", "cy"]
    poll.close()
    mail(poll, "reminder", status=409)


def test_names_stay_text_in_mail(smtp, make_round):
    name = "R&D <b>\r\nBcc: other@example.org\u2028=?utf-8?q?=0A?= 李"
    mail(
        make_round(name=name, people=[{"name": "O'Neil & {{ url }}", "email": "o@example.org"}]), "invitation"
    )
    (message,) = smtp.take()
    assert (
        message["Subject"].strip()
        == "[RobustPop] Your choices for R&D <b> Bcc: other@example.org = ?utf-8?q?=0A?= 李"
    )
    assert message["Bcc"] is None and message.get_content().startswith("Hello O'Neil & {{ url }},")


def test_a_refusal_is_shown_holds_up_nobody_and_can_be_sent_again(smtp, poll):
    smtp.refused = {"ada@example.org"}
    mail(poll, "invitation")
    assert recipients(smtp) == ["ben", "cy"]
    assert "550 No such mailbox" in poll.rows("people/", show="failed")["Ada"]["mails"][0]["error"]
    smtp.refused = set()
    mail(poll, "failed")
    assert recipients(smtp) == ["ada"] and poll.call("get")["people_progress"]["mail_failed"] == 0


def test_a_server_that_turns_us_away_fails_the_whole_batch(smtp, poll):
    smtp.takes_mail = False
    mail(poll, "invitation")
    assert poll.call("get")["people_progress"]["mail_failed"] == 3


def test_mail_waits_for_a_worker_and_is_not_queued_twice(smtp, poll):
    with mock.patch("robustpop_site.jobs.broker.publish", return_value=False):
        assert mail(poll, "reminder") == {"queued": 3} and mail(poll, "reminder") == {"queued": 0}
    Mail.objects.update(changed_at=timezone.now() - timedelta(hours=1))
    mailing.fail_orphans()
    assert not smtp.take() and poll.call("get")["people_progress"]["mail_queued"] == 3
    Job.objects.all().delete()
    mailing.fail_orphans()
    assert poll.call("get")["people_progress"]["mail_failed"] == 3


def test_the_limit_binds_the_team_and_the_account(smtp, make_round, settings, api, editor):
    settings.RATE_LIMITS = {"mail": Rate(2, 86_400)}
    poll = make_round()
    assert mail(poll, "invitation") == {"queued": 2}
    assert "limit" in poll.rows("people/", show="failed")["Cy"]["mails"][0]["error"]
    mail(make_round(team=None), "invitation", status=429)
    poll.organiser = api(editor)
    mail(poll, "failed", status=429)
    assert recipients(smtp) == ["ada", "ben"]


def test_a_new_address_ends_the_link_that_went_to_the_old_one(smtp, poll):
    mail(poll, "invitation")
    poll.call("patch", poll.person("Ada"), {"email": "lovelace@example.org"})
    assert poll.stranger.get(poll.url("Ada")).status_code == 404
    assert mail(poll, "invitation") == {"queued": 1}


def test_a_failed_resend_does_not_hide_that_the_link_went_out(smtp, poll, settings):
    settings.RATE_LIMITS = {"mail": Rate(3, 3600)}
    mail(poll, "invitation")
    mail(poll, "invitation", to=[poll.links["Ada"]["id"]], status=429)
    poll.call("patch", poll.person("Ada"), {"email": "lovelace@example.org"})
    assert poll.stranger.get(poll.url("Ada")).status_code == 404


def test_a_supervisors_address_that_comes_with_more_places_ends_the_old_link_too(smtp, make_round):
    def kim(place, email):
        places = [{"name": place, "supervisor": "Kim"}]
        return {"places": places, "supervisors": [{"name": "Kim", "email": email}]}

    poll = make_round(model="two-sided", **kim("Robot", "wrong@example.org"))
    poll.close()
    mail(poll, "invitation", side="supervisor")
    poll.call("post", "places/", kim("Kiln", "wrong@example.org"), status=201)
    assert poll.stranger.get(poll.url("Kim")).status_code == 200
    poll.call("post", "places/", kim("Kite", "kim@example.org"), status=201)
    assert poll.stranger.get(poll.url("Kim")).status_code == 404
    assert mail(poll, "invitation", side="supervisor") == {"queued": 1}


def test_a_result_that_was_withdrawn_before_it_went_is_news_when_published_again(smtp, poll):
    run = poll.answer(Ada=["Robot"]).run()
    with mock.patch.object(mailing.dispatch, "advance"):
        poll.publish(run, mail=True)
    poll.call("delete", "publish/", status=204)
    mailing.dispatch.advance(all_kinds()["mail"], poll.made["team"])
    assert recipients(smtp) == []
    poll.publish(run, mail=True)
    assert recipients(smtp) == ["ada", "ben", "cy"]


def test_a_second_publication_mails_only_those_whose_place_changes(smtp, poll):
    poll.answer(Ada=["Robot"], Ben=["Bridge"]).publish(mail=True)
    texts = [message.get_content() for message in smtp.take()]
    assert len(texts) == 3 and "Your place: Robot" in texts[0] and "not been given a place" in texts[2]
    poll.call("delete", "publish/", status=204)
    poll.call("put", poll.person("Cy") + "ballot/", {"list": ["Garden"]})
    poll.publish(mail=True)
    assert recipients(smtp) == ["cy"]


def test_after_a_late_change_only_those_with_a_new_timetable_are_mailed(smtp, make_round):
    poll = make_round(rounds={"slots": ["Mon", "Tue"]})
    poll.answer(Ada=["Robot", "Garden"], Ben=["Bridge", "Garden"])

    def solve():
        return poll.run(poll.close(), rounds=poll.call("get")["run_rounds"], place="most")

    poll.publish(solve(), mail=True)
    assert recipients(smtp) == ["ada", "ben", "cy"]
    poll.call("put", poll.person("Cy") + "ballot/", {"list": ["Garden"]})
    preview = poll.call("get", "publish/", {"run": (run := solve())})
    assert (preview["moves"], preview["to_mail"]) == (
        [{"name": "Cy", "before": None, "after": "Garden (Mon)"}],
        1,
    )
    assert poll.ballot("Cy")["place"] is None
    poll.publish(run, mail=True)
    assert recipients(smtp) == ["cy"] and poll.ballot("Cy")["place"] == "Garden"
