from django.core.files.uploadedfile import SimpleUploadedFile

from robustpop_site.polls.services import answers, closing, polls
from robustpop_site.runs import services as runs
from tests.site.access.registry import EDITOR, LINK, OWNER, SIGNED_IN, VIEWER, Route, thing

ROSTER = {
    "places": [{"name": "Robot"}, {"name": "Kiln"}],
    "people": [{"name": "Ada"}, {"name": "Ben", "excluded": ["Kiln"]}],
}


def make_poll(world):
    poll = polls.create_poll(team=world.team, user=world.owner, name=f"{world.label} poll", **ROSTER)
    answers.answer(participant=poll.people.first(), ranking=["Robot"])
    return poll


@thing
def poll(world):
    return make_poll(world)


@thing
def closed_poll(world):
    poll = make_poll(world)
    closing.close(poll=poll, user=world.owner)
    return poll


@thing
def poll_run(world):
    return runs.submit(user=world.owner, versions=[world.closed_poll.version])


@thing
def poll_place(world):
    return world.poll.places.first()


@thing
def participant(world):
    return world.poll.people.first()


@thing
def ballot_token(world):
    return world.participant.token


def in_team(body):
    return {
        "body": lambda world: {**body, "team": str(world.team.pk)},
        "foreign": [lambda world: {"body": {**body, "team": str(world.other.team.pk)}}],
    }


def with_run(part):
    return {
        part: lambda world: {"run": str(world.poll_run.pk)},
        "foreign": [lambda world: {part: {"run": str(world.other.poll_run.pk)}}],
    }


ROUTES = [
    Route("GET", "/polls/", SIGNED_IN, foreign=[lambda world: {"query": {"team": str(world.other.team.pk)}}]),
    Route("POST", "/polls/", EDITOR, **in_team({"name": "New", **ROSTER})),
    Route("POST", "/polls/example/", EDITOR, **in_team({})),
    Route(
        "POST",
        "/polls/read/",
        SIGNED_IN,
        body=lambda world: {"kind": "people", "file": SimpleUploadedFile("people.txt", b"Ada\nBen")},
        format="multipart",
    ),
    Route("GET", "/versions/{version}/roster/", VIEWER),
    Route("GET", "/polls/{poll}/", VIEWER),
    Route("PATCH", "/polls/{poll}/", EDITOR, body={"max_choices": 2}),
    Route("DELETE", "/polls/{poll}/", OWNER),
    Route("POST", "/polls/{poll}/close/", EDITOR),
    Route("POST", "/polls/{closed_poll}/reopen/", EDITOR, body={}),
    Route("GET", "/polls/{poll}/places/", VIEWER),
    Route("POST", "/polls/{poll}/places/", EDITOR, body={"places": [{"name": "Loom"}]}),
    Route("PATCH", "/poll-places/{poll_place}/", EDITOR, body={"capacity": 2}),
    Route("DELETE", "/poll-places/{poll_place}/", EDITOR),
    Route(
        "GET",
        "/polls/{poll}/people/",
        VIEWER,
        foreign=[lambda world: {"query": {"place": str(world.other.poll_place.pk)}}],
    ),
    Route("POST", "/polls/{poll}/people/", EDITOR, body={"people": [{"name": "Cy"}]}),
    Route("PATCH", "/poll-people/{participant}/", EDITOR, body={"priority": 2}),
    Route("DELETE", "/poll-people/{participant}/", EDITOR),
    Route("GET", "/poll-people/{participant}/ballot/", EDITOR),
    Route("PUT", "/poll-people/{participant}/ballot/", EDITOR, body={"list": ["Kiln"]}),
    Route("POST", "/poll-people/{participant}/link/", EDITOR, body={"replace": True}),
    Route("POST", "/polls/{poll}/links/", EDITOR),
    Route("GET", "/polls/{poll}/links/csv/", EDITOR),
    Route(
        "POST",
        "/polls/{poll}/mail/",
        EDITOR,
        body={"kind": "invitation"},
        foreign=[lambda world: {"body": {"kind": "invitation", "to": [str(world.other.participant.pk)]}}],
        settings={"MAIL_ENABLED": True},
    ),
    Route("GET", "/polls/{closed_poll}/publish/", VIEWER, **with_run("query")),
    Route("POST", "/polls/{closed_poll}/publish/", EDITOR, **with_run("body")),
    Route("DELETE", "/polls/{closed_poll}/publish/", EDITOR),
    Route("GET", "/polls/{closed_poll}/late-change/", VIEWER),
    Route("GET", "/ballots/{ballot_token}/", LINK),
    Route("PUT", "/ballots/{ballot_token}/", LINK, body={"list": ["Kiln"]}),
]
