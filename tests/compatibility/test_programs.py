"""Scripts written against a release keep working: its commands, Python calls, flags and settings."""

import pytest

from tests.compatibility import observe
from tests.compatibility.comparing import losses
from tests.live import ROOT


@pytest.fixture
def files(release, tmp_path):
    for name, text in release.about["files"].items():
        (tmp_path / name).write_text(text)
    return tmp_path


def test_commands_print_what_they_did(release, files):
    found = []
    for recorded in release.lines("commands"):
        line = recorded.pop("line")
        found += losses(line, recorded, observe.command(line, files))
    assert not found, "\n".join(found)


def test_documented_python_calls_return_what_they_did(release, files):
    recorded = dict(release.lines("python"))
    today = observe.calls(release.about["python_setup"], recorded, files)
    found = [line for call in recorded for line in losses(call, recorded[call], today[call])]
    assert not found, "\n".join(found)


def test_settings_flags_tasks_routes_and_parameters_remain(release):
    recorded = {}
    for part, name, value in release.lines("surface"):
        recorded.setdefault(part, {})[name] = value
    found = losses("names", recorded, observe.surface(ROOT))
    assert not found, "\n".join(found)


@pytest.mark.parametrize(
    ("old", "new", "kept"),
    [
        ({"size": 1}, {"size": 1, "most": 2}, True),
        ({"size": 1}, {}, False),
        ({"size": 1}, {"size": True}, False),
        ({"rows": [1]}, {"rows": [1, 2]}, False),
        ({"matching": {"Ada": "Robot"}}, {"matching": {"Ada": "Robot", "Ben": "Kiln"}}, False),
        ({"reason": {"text": "Too few jobs."}}, {"reason": {"text": "Too few places."}}, True),
        ({"reason": {"text": "Too few jobs."}}, {"reason": {"text": ""}}, False),
        ({"text": "A comment"}, {"text": "Another"}, False),
        ({"key": "run:<new>"}, {"key": "run:7"}, True),
        ({"key": "run:<new>"}, {"key": "saved:7"}, False),
    ],
)
def test_the_comparison_allows_only_new_keys_and_listed_rewording(old, new, kept):
    assert (losses("solve", old, new) == []) == kept
