"""Exits with a plain reason unless every dependency has a wheel for this Python and this machine.

Without a wheel, pip tries to compile a package, and fails minutes later with a compiler's error.
Old Pythons run this file too, so it keeps to syntax that they know.
"""

from __future__ import annotations

import os
import platform
import sys

SUPPORTED = (
    "RobustPop needs CPython 3.11 to 3.14, on Linux with glibc 2.28 or later (x86-64 or ARM64), "
    "or on macOS 13 or later with Apple silicon."
)


def obstacle(implementation: str, python: str, system: str, machine: str, system_version: str) -> str | None:
    """What rules this set-up out, if anything. `system_version` is that of glibc or of macOS, or empty."""
    if implementation != "CPython" or not (3, 11) <= _numbers(python) <= (3, 14):
        return f"This is {implementation} {python}. Install another, and set PYTHON to its path."
    if system == "Linux" and machine in ("x86_64", "aarch64"):
        if not system_version:
            return "This Linux has no glibc (Alpine has none), and numba and OR-Tools are not built for it."
        return f"This Linux has glibc {system_version}." if _numbers(system_version) < (2, 28) else None
    if system == "Darwin" and machine == "arm64":
        return f"This is macOS {system_version}." if _numbers(system_version) < (13,) else None
    if system == "Darwin":
        return "This Python is for Intel Macs, and numba is not built for them."
    return f"This is {system} on {machine}."


def _numbers(version: str) -> tuple[int, ...]:
    return tuple(int(part) for part in version.split(".")[:2])


def main() -> None:
    library, library_version = platform.libc_ver()
    system_version = library_version if library == "glibc" else platform.mac_ver()[0]
    python = platform.python_implementation(), platform.python_version()
    found = obstacle(*python, platform.system(), platform.machine(), system_version)
    if found and not os.environ.get("TRY_ANYWAY"):
        sys.exit(f"{SUPPORTED}\n{found}\nTo install all the same, run this again with TRY_ANYWAY=1.")


if __name__ == "__main__":
    main()
