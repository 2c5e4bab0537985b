import base64
import hashlib
import re

import pytest

from robustpop_site.imports import services as uploads
from robustpop_site.imports.services import saving
from robustpop_site.runs import services as runs
from solver.formats import Source

CROWDED = {"model": "one-sided", "agents": {name: ["X", "Y", "Z"] for name in "ABC"}}


@pytest.fixture
def download(api, viewer):
    return lambda run, format, **headers: api(viewer).get(
        f"/api/v1/runs/{run.pk}/export/", {"format": format}, headers=headers
    )


def test_csv(solved, download):
    run = solved({"model": "one-sided", "agents": {"Ada": ["Robot"], "Ben": []}})
    response = download(run, "csv", Accept="text/csv")
    assert response.content.decode("utf-8-sig").splitlines() == ["Person,Place,Rank", "Ada,Robot,1", "Ben,,"]
    assert response["Content-Disposition"] == 'attachment; filename="Projects-result.csv"'


@pytest.mark.parametrize("format", ["csv", "xlsx", "json", "html"])
def test_no_title_breaks_a_header(solved, document, download, format):
    response = download(solved(document, name='../"李"\r\nSet-Cookie: a=b; \u202egpj'), format)
    assert response["Content-Disposition"].endswith(
        f"filename*=utf-8''%E6%9D%8E-Set-Cookie-a-b-gpj-result.{format}"
    )


def test_the_reports_policy_admits_its_own_style_and_no_script(solved, document, download):
    response = download(solved(document), "html")
    style = re.search(rb"<style>(.*?)</style>", response.content, re.DOTALL)[1]
    policy = response["Content-Security-Policy"]
    assert f"'sha256-{base64.b64encode(hashlib.sha256(style).digest()).decode()}'" in policy
    assert "default-src 'none'" in policy and "script-src" not in policy


def test_with_no_allocation_there_is_no_csv(solved, download):
    run = solved(CROWDED, fallback=False)
    assert download(run, "csv").json()["code"] == "no_allocation"
    assert download(run, "json").json()["status"] == "none"


def test_extra_columns_of_an_upload_come_back_with_each_person(owner, team, download):
    form = "Name,Room,1st choice,2nd choice\nAda,007,Robot,Kiln\nBen,=A1,Kiln,Robot\n"
    upload = uploads.create(
        user=owner, team=team, instance=None, files={"preferences": [Source.from_text(form, "form.csv")]}
    )
    saving.save(upload=upload, user=owner)
    upload.refresh_from_db()
    lines = (
        download(runs.submit(user=owner, versions=[upload.version]), "csv")
        .content.decode("utf-8-sig")
        .splitlines()
    )
    assert lines == ["Person,Place,Rank,Room", "Ada,Robot,1,007", "Ben,Kiln,1,'=A1"]
