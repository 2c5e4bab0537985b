import runpy
from pathlib import Path

import pytest

obstacle = runpy.run_path(str(Path(__file__).parents[1] / "bin/supported.py"))["obstacle"]


@pytest.mark.parametrize(
    "setup",
    [
        ("CPython", "3.11.2", "Linux", "x86_64", "2.36"),
        ("CPython", "3.14.0", "Linux", "aarch64", "2.28"),
        ("CPython", "3.12.9", "Darwin", "arm64", "13.0"),
    ],
)
def test_setups_with_every_wheel_pass(setup):
    assert obstacle(*setup) is None


@pytest.mark.parametrize(
    ("setup", "named"),
    [
        (("CPython", "3.15.0", "Linux", "x86_64", "2.36"), "CPython 3.15.0"),
        (("CPython", "3.9.18", "Linux", "x86_64", "2.36"), "CPython 3.9.18"),
        (("PyPy", "3.11.11", "Linux", "x86_64", "2.36"), "PyPy"),
        (("CPython", "3.12.1", "Linux", "x86_64", ""), "Alpine"),
        (("CPython", "3.12.1", "Linux", "x86_64", "2.17"), "glibc 2.17"),
        (("CPython", "3.12.1", "Linux", "armv7l", "2.36"), "armv7l"),
        (("CPython", "3.12.1", "Darwin", "x86_64", "14.5"), "Intel Macs"),
        (("CPython", "3.12.1", "Darwin", "arm64", "12.7"), "macOS 12.7"),
        (("CPython", "3.12.1", "Windows", "AMD64", ""), "Windows"),
    ],
)
def test_others_are_refused_by_name(setup, named):
    assert named in obstacle(*setup)
