import json
import re
from pathlib import Path

from solver import Instance, solve

GUIDE = (Path(__file__).resolve().parents[2] / "docs/python.md").read_text()


def block(language):
    return re.search(f"```{language}\n(.*?)```", GUIDE, re.DOTALL)[1]


def test_the_guides_example_runs():
    scope = {}
    exec(block("python"), scope)
    assert scope["result"]["status"] == "found"


def test_the_guide_lists_every_key_of_a_result():
    result = solve([Instance.from_dict(json.loads(block("json")))]).to_dict()
    assert [key for key in [*result, *result["versions"][0]] if f"`{key}`" not in GUIDE] == []


def test_the_lotterys_guide_runs_and_lists_every_key():
    guide, scope = (Path(__file__).resolve().parents[2] / "docs/lottery.md").read_text(), {}
    exec(re.search("```python\n(.*?)```", guide, re.DOTALL)[1], scope)
    assert [key for key in scope["lottery"] if f"`{key}`" not in guide] == []
