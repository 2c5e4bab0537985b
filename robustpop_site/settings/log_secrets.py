"""Keeping the tokens of ballots, share links and invitations out of the logs, which quote failed paths."""

import logging
import re
import traceback

_SECRET = re.compile(r"(/(?:ballots?|shared|invite)/?[/#])[\w-]{16,}")


def without_secrets(text: str) -> str:
    return _SECRET.sub(r"\1[hidden]", text)


class HideSecrets(logging.Filter):
    def filter(self, record: logging.LogRecord) -> bool:
        record.msg, record.args = without_secrets(record.getMessage()), None
        if record.exc_info and record.exc_info[1]:
            record.exc_text = without_secrets(
                "".join(traceback.format_exception(record.exc_info[1])).rstrip()
            )
        return True
