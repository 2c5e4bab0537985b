"""Kernels that call kernels, and their cache on disk."""

import errno
import importlib
import sys
from pathlib import Path

import numba
import numpy as np
import pytest

from solver._compiled.kernel import COMPILE_FROM, compiled_if

INNER = """
from typing import NamedTuple
from solver._compiled.kernel import Kernel

OFFSET = 0

class Pair(NamedTuple):
    left: object
    right: object

@Kernel
def scaled(value):
    return 2 * value
"""
OUTER = """
from inner_kernels import OFFSET, scaled
from solver._compiled.kernel import Kernel

@Kernel
def total(pair):
    return first(pair.left) + OFFSET

@Kernel
def first(values):
    return scaled(values[0])
"""


@pytest.fixture
def start(tmp_path, monkeypatch):
    """Import the two modules anew, as a new process would. Returns the outer kernel and its argument."""
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "cache"))
    (tmp_path / "outer_kernels.py").write_text(OUTER)

    def forget():
        for name in ("inner_kernels", "outer_kernels"):
            sys.modules.pop(name, None)

    def start(inner=INNER, length=1):
        forget()
        (tmp_path / "inner_kernels.py").write_text(inner)
        importlib.invalidate_caches()
        pair = importlib.import_module("inner_kernels").Pair(left=np.full(length, 5), right=np.full(1, 7))
        return importlib.import_module("outer_kernels").total, pair

    yield start
    forget()


def run_compiled(kernel, pair):
    """The answer, and whether the code came from the disk."""
    with compiled_if(True):
        return kernel(pair), bool(kernel.compiled.stats.cache_hits)


def test_the_longest_array_decides_for_a_kernel_and_its_callees(start):
    for length, compiled in ((1, False), (COMPILE_FROM, True)):
        total, pair = start(length=length)
        assert total(pair) == 10
        assert (total.compiled is not None) == compiled


def test_a_callee_that_must_be_compiled_has_its_caller_compiled(start):
    total, pair = start(INNER.replace("@Kernel", "@Kernel.always_compiled"))
    assert total(pair) == 10
    assert total.compiled is not None


@pytest.mark.parametrize(
    ("old", "new", "answer"),
    [
        ("2 * value", "3 * value", 15),
        ("OFFSET = 0", "OFFSET = 1", 11),
        ("left: object\n    right: object", "right: object\n    left: object", 10),
    ],
)
def test_the_cache_serves_until_something_changes_in_another_file(start, old, new, answer):
    assert run_compiled(*start()) == (10, False)
    assert run_compiled(*start()) == (10, True)
    assert run_compiled(*start(INNER.replace(old, new))) == (answer, False)


def test_a_damaged_cache_is_compiled_afresh_and_mended(start, tmp_path):
    run_compiled(*start())
    (file,) = (tmp_path / "cache").rglob("*.nbc")
    good = file.read_bytes()
    one_bit_wrong = good[:500] + bytes([good[500] ^ 1]) + good[501:]
    for damaged in (b"", good[: len(good) // 2], one_bit_wrong):
        file.write_bytes(damaged)
        assert run_compiled(*start()) == (10, False)
    assert run_compiled(*start()) == (10, True)


def test_a_cache_file_that_cannot_be_read_or_replaced_is_done_without(start, tmp_path):
    run_compiled(*start())
    (file,) = (tmp_path / "cache").rglob("*.nbc")
    file.unlink()
    file.mkdir()
    assert run_compiled(*start()) == (10, False)
    assert list(file.parent.iterdir()) == [file]


@pytest.mark.parametrize("operation", [(Path, "write_bytes"), ("os.makedirs",)])
def test_a_full_disk_or_no_folder_for_the_cache_is_no_failure(start, tmp_path, monkeypatch, operation):
    def refuse(*args, **kwargs):
        raise OSError(errno.ENOSPC, "No space left on device")

    total, pair = start()
    with monkeypatch.context() as patch:
        patch.setattr(*operation, refuse)
        assert run_compiled(total, pair) == (10, False)
    assert not list(tmp_path.rglob("*.nbc"))
