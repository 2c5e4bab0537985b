import io

from django.core.files.uploadedfile import SimpleUploadedFile

from robustpop_site.archive.writing import write
from tests.site.access.registry import EDITOR, Route


def archive(world):
    write(world.instance.team, file := io.BytesIO())
    return {"file": SimpleUploadedFile("archive.zip", file.getvalue())}


ROUTES = [
    Route("GET", "/teams/{team}/archive/", EDITOR),
    Route("POST", "/teams/{team}/archive/", EDITOR, body=archive, format="multipart"),
]
