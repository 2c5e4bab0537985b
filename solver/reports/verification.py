"""The stand-alone verifier, run on a report without going through a file."""

import json

from solver import verifier
from solver.errors import InputError
from solver.reports.document import to_json
from solver.reports.report import Report


def verify_report(report: Report) -> None:
    """Check the JSON download of `report` as `verify.py` would. A claim that fails is an `InputError`."""
    download = json.loads(to_json(report))
    try:
        list(verifier.Result(download, download["instances"]).findings())
    except verifier.Refused as error:
        raise InputError(f"It fails the check: {error}.") from error
