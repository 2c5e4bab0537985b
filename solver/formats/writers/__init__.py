"""Write an instance. What is written reads back the same, or comes with warnings of what is lost."""

from collections.abc import Callable
from dataclasses import dataclass

from solver.errors import InputError
from solver.formats.writers.exchange import to_graphml, to_preflib
from solver.formats.writers.native import to_json, to_text
from solver.formats.writers.table import to_csv
from solver.model.instance import Instance


@dataclass(frozen=True)
class Writer:
    label: str
    suffix: str
    media_type: str
    render: Callable[[Instance, list[str]], str]


@dataclass(frozen=True)
class Written:
    text: str
    suffix: str
    media_type: str
    warnings: list[str]

    @property
    def data(self) -> bytes:
        """UTF-8. A CSV file has a byte-order mark, without which Excel assumes a code page."""
        return self.text.encode("utf-8-sig" if self.suffix == ".csv" else "utf-8")


WRITERS = {
    "json": Writer("JSON", ".json", "application/json", to_json),
    "text": Writer("Plain text", ".txt", "text/plain; charset=utf-8", to_text),
    "csv": Writer("CSV", ".csv", "text/csv; charset=utf-8", to_csv),
    "preflib": Writer("PrefLib", ".toi", "text/plain; charset=utf-8", to_preflib),
    "graphml": Writer("GraphML", ".graphml", "application/graphml+xml", to_graphml),
}


def write(instance: Instance, format: str = "json") -> Written:
    """The `instance` in `format`, a key of `WRITERS`. Raises `InputError` for any other."""
    if format not in WRITERS:
        raise InputError(f"the format must be one of {', '.join(WRITERS)}")
    writer, warnings = WRITERS[format], list[str]()
    text = writer.render(instance, warnings)
    suffix = writer.suffix
    if format == "preflib":  # The suffix is the narrowest type that fits, as the header names it.
        suffix = text.partition("\n")[0][-4:]
    return Written(text, suffix, writer.media_type, warnings)
