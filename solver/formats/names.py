"""Match a name as one file spells it to the same name in another."""

import difflib
import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

from solver.formats.cells import fold, fold_all
from solver.formats.report import quoted
from solver.model.instance_data import index_of

_CODE = re.compile(r"(?P<code>[^\W\d]{0,8} ?\d+\w?)(?:[.):]\s+|[.):](?=\D)| [-—] )(?P<title>.+)")
_REMARK = re.compile(r"(.+?) ?[(\[][^()\[\]]*\d[^()\[\]]*[)\]]")
_SOLE_NUMBER = re.compile(r"\D*(\d+)\D*")
_MOST_SHORTENED = 10_000
_COMPARISONS = 500_000


def _squeeze(key: str) -> str:
    return re.sub(r"[ _]|(?<!\d)-|-(?!\d)|\.$", "", key)


def loose(name: str) -> str:
    """A key for `name` that overlooks spaces, hyphens and a full stop: `Project1` is `project 1.`."""
    return _squeeze(fold(name)) or name


def loose_all(names: Sequence[str]) -> list[str]:
    """`loose` of each of the `names`."""
    joined = "\n".join(fold_all(names)).replace(".\n", "\n").removesuffix(".")
    if "-" in joined:
        joined = re.sub(r"-(?:(?<!\d-)|(?!\d))", "", joined)
    keys = joined.replace(" ", "").replace("_", "").split("\n")[: len(names)]
    return [key or name for key, name in zip(keys, names, strict=True)] if "" in keys else keys


def _short_forms(key: str) -> set[str]:
    """What `3. Robot arm (4 seats)` may be called elsewhere: `3`, `Robot arm`, `3. Robot arm`."""
    forms = {key}
    if len(key) > 300:
        return set()
    if remark := _REMARK.fullmatch(key):
        forms.add(remark[1])
    for form in list(forms):
        if coded := _CODE.fullmatch(form):
            forms.update((coded["code"], coded["title"]))
    if len(forms) == 1 and (sole := _SOLE_NUMBER.fullmatch(key)):
        forms.add(sole[1])
    return {_squeeze(form) for form in forms - {key}}


def possible_meanings(name: str) -> tuple[str, set[str]]:
    """A very loose key for `name`, without accents or leading zeros, and the keys of its short forms."""
    key = unicodedata.normalize("NFKD", fold(name)).replace("&", "and")
    key = re.sub(r"[\u0300-\u036f]|(?<![\d.,:])0+(?=\d)", "", key)
    return _squeeze(key), _short_forms(key)


def _unique(pairs: Iterable[tuple[str, str]]) -> dict[str, str | None]:
    """Each key's name, or None where two names claim it."""
    listed = list(pairs)
    table: dict[str, str | None] = dict(listed)
    for key, name in listed if len(table) < len(listed) else ():
        table[key] = name if table[key] == name else None
    return table


class Names:
    """A fixed set of names to look others up in. A spelling that fits two of them fits neither."""

    def __init__(self, names: Iterable[str], aliases: Mapping[str, str] | None = None) -> None:
        self.names = dict.fromkeys(names)
        self.aliases = aliases or {}
        self._budget = _COMPARISONS

    def __len__(self) -> int:
        return len(self.names)

    @cached_property
    def index(self) -> dict[str, int]:
        """Each name's position."""
        return index_of(list(self.names))

    @cached_property
    def _folded(self) -> dict[str, str | None]:
        aliases = _unique((fold(alias), name) for alias, name in self.aliases.items())
        return aliases | _unique(zip(fold_all(list(self.names)), self.names, strict=True))

    @cached_property
    def _squeezed(self) -> dict[str, str | None]:
        return _unique(zip(loose_all(list(self.names)), self.names, strict=True))

    @cached_property
    def _shortened(self) -> dict[str, str | None]:
        return _unique((form, name) for name in self.names for form in _short_forms(fold(name)))

    def same(self, text: str) -> str | None:
        """The name that `text` is, but for letter case, spaces and Unicode form."""
        return text if text in self.names else self._folded.get(fold(text))

    def find(self, text: str) -> str | None:
        """As `same`, and also where `text` or the name has a number or a remark that the other lacks."""
        if (name := self.same(text)) is not None or not self.names:
            return name
        key = fold(text)
        if name := self._squeezed.get(_squeeze(key)) or self._shortened.get(_squeeze(key)):
            return name
        found = {self._squeezed.get(form) for form in _short_forms(key)} - {None}
        return found.pop() if len(found) == 1 else None

    def resembles(self, text: str) -> str | None:
        """As `find` for `text`, as mere evidence: very many names' short forms are not worked out."""
        return self.find(text) if len(self.names) <= _MOST_SHORTENED else self.same(text)

    def share(self, texts: Iterable[str]) -> float:
        """The share of `texts` that are among these names."""
        distinct = set(texts)
        return sum(self.resembles(text) is not None for text in distinct) / max(len(distinct), 1)

    def nearest(self, text: str, likeness: float = 0.7) -> str | None:
        """A name that `text` may be a slip for, of this `likeness`. Gives up after very many calls."""
        self._budget -= 10 * len(self.names)
        if self._budget < -10 * len(self.names) or len(text) > 200:
            return None
        close = difflib.get_close_matches(fold(text), self._folded, n=1, cutoff=likeness)
        return self._folded[close[0]] if close else None

    def hint(self, text: str) -> str:
        """The end of a message about the unknown `text`: the name that it may be a slip for, if any."""
        near = self.nearest(text)
        return f"; did you mean {quoted(near)}?" if near else ""
