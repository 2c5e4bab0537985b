from robustpop_site.imports import services
from robustpop_site.imports.services import saving
from solver.formats import Source
from tests.site.access.registry import EDITOR, VIEWER, Route, thing

TEXT = "Ada: Robot, Robot\nBen: Bridge"


def start(world):
    files = {"preferences": [Source.from_text(TEXT, f"{world.label}.txt")]}
    return services.create(user=world.owner, team=world.team, instance=world.instance, files=files)


@thing
def upload(world):
    return start(world)


@thing
def original_file(world):
    saved = start(world)
    saving.save(upload=saved, user=world.owner)
    saved.refresh_from_db()
    return saved.version.original_files.get()


ROUTES = [
    Route(
        "POST",
        "/uploads/",
        EDITOR,
        body=lambda world: {"text": TEXT, "instance": str(world.instance.pk), "save": True},
        foreign=[
            lambda world: {"body": {"text": TEXT, "team": str(world.other.team.pk)}},
            lambda world: {"body": {"text": TEXT, "instance": str(world.other.instance.pk)}},
        ],
    ),
    Route("GET", "/uploads/{upload}/", EDITOR),
    Route("PATCH", "/uploads/{upload}/", EDITOR, body={"options": {"capacity": 2}}),
    Route("DELETE", "/uploads/{upload}/", EDITOR),
    Route("GET", "/uploads/{upload}/agents/", EDITOR),
    Route("GET", "/uploads/{upload}/jobs/", EDITOR),
    Route("GET", "/uploads/{upload}/repairs/", EDITOR),
    Route(
        "POST",
        "/uploads/{upload}/save/",
        EDITOR,
        body={},
        foreign=[lambda world: {"body": {"team": str(world.other.team.pk)}}],
    ),
    Route("GET", "/versions/{version}/export/", VIEWER),
    Route("GET", "/versions/{version}/origin/", VIEWER),
    Route("GET", "/versions/{version}/own-numbers/", VIEWER),
    Route("GET", "/versions/{version}/repairs/", VIEWER),
    Route("GET", "/original-files/{original_file}/", VIEWER),
    Route("POST", "/instances/{instance}/allocation-file/", VIEWER, body={"text": "Ada: Robot"}),
]
