import doctest
import re
from pathlib import Path

import solver.explain

MANUAL = Path(__file__).resolve().parents[3] / "docs" / "explanations.md"


def test_the_examples_run(capsys):
    assert doctest.testmod(solver.explain) == (0, 4)
    (example,) = re.findall(r"```python\n(.*?)```", MANUAL.read_text(), re.DOTALL)
    exec(example)
    assert "Ben would be worse off" in capsys.readouterr().out
