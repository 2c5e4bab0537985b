"""Participants' links. The token follows a `#`, a part that browsers send to no server and no other site."""

from collections.abc import Iterable

from robustpop_site.polls.models import Participant
from solver.spreadsheet import Table, csv_bytes

PAGE = "ballot"


def link_to(participant: Participant, site: str) -> str:
    """`site` is the server's address, with its last slash."""
    return f"{site}{PAGE}#{participant.token}"


def mail_merge(participants: Iterable[Participant], site: str) -> bytes:
    rows = [
        [row.name, row.email, link_to(row, site), "yes" if row.answered_at else "no"] for row in participants
    ]
    return csv_bytes(Table("Links", ["Name", "Email", "Link", "Answered"], rows))
