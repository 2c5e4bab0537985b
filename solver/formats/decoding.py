"""From bytes to text: byte-order marks, UTF-16, Windows code pages and line ends."""

import codecs
import re
import unicodedata
from collections.abc import Iterator
from itertools import pairwise

from solver.errors import InputError, Problem
from solver.formats.options import Source
from solver.formats.report import ReadContext, quoted

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LATIN = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1254": "Turkish",
    "mac-roman": "Western European, Mac",
    "cp850": "Western European, DOS",
}
_OTHER = {
    "cp949": "Korean",
    "gbk": "Simplified Chinese",
    "cp932": "Japanese",
    "cp950": "Traditional Chinese",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
}
# The two-byte codes of each East Asian code page's everyday characters.
_EVERYDAY = {
    "gbk": rb"[\xa1\xa3\xb0-\xd7][\xa1-\xfe]",
    "cp932": rb"[\x81-\x83\x88-\x98].",
    "cp950": rb"[\xa1\xa4-\xc6].",
}
# The accented letters of one language; a right guess keeps within one of these.
_ALPHABETS = (
    *("àâæçéèêëîïôœùûüÿ", "äöüßé", "áéíñóúü", "áàâãçéêíóôõú", "àèéìòù", "åäöæøé", "áéëïöüèóí", "áðéíóúýþæö"),
    *("ąćęłńóśźż", "áčďéěíňóřšťúůýžäľĺôŕ", "áéíóöőúüű", "ăâîşţ", "čćđšž", "çğıİöşü"),
)
_STRAY = re.compile("[\udc80-\udcff]")
_FENCE = re.compile(r"\A(\s*)```[\w-]*[ \t]*(\n.*\n)[ \t]*```\s*\Z", re.DOTALL)


def decode(source: Source, context: ReadContext) -> str:
    """The text of `source`, with `\\n` line ends. `context` settles the code page. Raises `InputError`."""
    text = _characters(source, context).lstrip("\ufeff")
    if "\r" in text:
        text = re.sub(r"\r\r\n|\r\n?", "\n", text)
    if "```" in text[:200] and (fenced := _FENCE.match(text)):
        text = fenced[1] + fenced[2]
    if text.endswith(("\x1a", "\x00")):
        text = text.rstrip("\x1a\x00")
    if not text or text.isspace():
        raise InputError(Problem("there is nothing in it", source.name))
    return text


def lines_of(text: str) -> Iterator[tuple[int, str]]:
    """Each line of `text` that is not blank, trimmed, with its number."""
    start, count = 0, 0
    while start < len(text):
        end = text.find("\n", start)
        end = len(text) if end < 0 else end
        count += 1
        if line := text[start:end].strip():
            yield count, line
        start = end + 1


def _characters(source: Source, context: ReadContext) -> str:
    data, head = source.data, source.data[:2000]
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return _strictly(source, encoding)
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 8 and min(even, odd) < max(even, odd) / 8:
        return _strictly(source, "utf-16-be" if even > odd else "utf-16-le")
    if head.startswith((b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"\x1f\x8b")) or (
        len(re.findall(rb"[\x00-\x08\x0e-\x19]", head)) > 4 + len(head) / 20
    ):
        message = "this is neither text nor a workbook; save the preferences as CSV or xlsx"
        raise InputError(Problem(message, source.name))
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
    if context.options.encoding is None and _mostly_utf8(data):
        message = "a letter is not in UTF-8 like the rest, and was read as Western European"
        context.repair("caution", message, source.name, line)
        text = data.decode("utf-8", "surrogateescape")
        return _STRAY.sub(lambda m: bytes([ord(m[0]) - 0xDC00]).decode("cp1252", "replace"), text)
    return _strictly(source, _code_page(source, context, line))


def _strictly(source: Source, encoding: str) -> str:
    try:
        text = source.data.decode(encoding)
        text.encode()  # Some codecs let half a character through.
    except UnicodeDecodeError as error:
        line = source.data.count(b"\n", 0, error.start) + 1
        raise InputError(Problem(f"the text is not valid {encoding}", source.name, line)) from None
    except (LookupError, ValueError):
        raise InputError(Problem(f"cannot be read in the encoding {quoted(encoding)}", source.name)) from None
    return text


def _mostly_utf8(data: bytes) -> bool:
    if data.startswith(codecs.BOM_UTF8):
        return True
    words = [word.decode("utf-8", "surrogateescape") for word in _accented_words(data)]
    broken = sum(bool(_STRAY.search(word)) for word in words)
    return 2 * broken <= len(words) or (
        all(len(_STRAY.findall(w)) <= 1 for w in words) and broken < len(words)
    )


def _accented_words(data: bytes) -> list[bytes]:
    words: dict[bytes, None] = {}
    for count, found in enumerate(re.finditer(rb"[A-Za-z]{0,12}[\x80-\xff][@-\xff]{0,80}", data)):
        words[found[0]] = None
        if len(words) >= 300 or count > 20_000:
            break
    return list(words)


def _code_page(source: Source, context: ReadContext, line: int) -> str:
    """Nothing in a file names its code page: take the likeliest, and show how the others would read."""
    words = _accented_words(source.data)
    sample = b" ".join(words)
    high = sum(byte > 127 for byte in sample)
    in_runs = sum(len(run) for run in re.findall(rb"[\x80-\xff]{3,}|(?:[\x81-\x9f][@-\xfc]){2,}", sample))
    alone = sum(len(word) for word in words if len(word) == 2 and min(word) > 127)
    names = {**_OTHER, **_LATIN} if 2 * (in_runs + alone) > high else {**_LATIN, **_OTHER}
    texts = {}
    for encoding in names:
        try:
            texts[encoding] = sample.decode(encoding)
        except UnicodeDecodeError:
            continue
    first = next(iter(names)) in _LATIN
    ranked = sorted(texts, key=lambda e: ((e in _LATIN) != first, -_likelihood(texts[e], e)))
    choices = {e: f"{names[e]}: {' '.join(texts[e].split()[:3])[:40]}" for e in ranked[:4]}
    text = f"The file is not in UTF-8 (see line {line}). Which of these reads correctly?"
    return context.decide("encoding", text, choices, source.name, ranked[0])


def _likelihood(text: str, encoding: str) -> float:
    """From 0 to 1: how much the text looks like writing in the code page's own script."""
    marked = [c for c in text if not c.isascii()]
    if not marked:
        return 0.0
    if encoding == "cp949":  # Chinese also decodes as Korean, but into syllables that are seldom used.
        many = all("가" <= c <= "힣" for c in marked) and len(set(marked)) > 4
        return sum(map(_is_plain_syllable, marked)) / len(marked) + 0.45 * many
    if encoding in _EVERYDAY:
        usual = re.compile(_EVERYDAY[encoding], re.DOTALL)
        return 0.8 * sum(bool(usual.fullmatch(c.encode(encoding, "replace"))) for c in marked) / len(marked)
    odd_capitals = sum(a.islower() and b.isupper() for a, b in pairwise(text))
    letters = [c.lower() for c in marked if unicodedata.category(c) in ("Ll", "Lu", "Lo")]
    marks = sum(c in "’–—€°«»\xa0" for c in marked) + len(re.findall(r"(?<!\w)[“‘]|”(?!\w)|\d[ºª]", text))
    score = (min(len(letters) + marks, len(marked)) - odd_capitals) / len(marked)
    if encoding in _LATIN:
        fit = max(sum(c in alphabet for c in letters) for alphabet in _ALPHABETS) / max(len(letters), 1)
        return score + 0.1 * (fit if letters else 1) + (0.06 if encoding == "cp1252" else 0)
    vowels = sum(c in "аеиоуыэюяієαεηιουωάέήίόύώ" for c in letters) / max(len(letters), 1)
    if encoding == "cp1253" and not re.search("[άέήίόύώ]", text):
        return 0.5 * score
    return 0.78 * score - abs(vowels - 0.44) / 2 if encoding in ("cp1251", "cp1253") else 0.62 * score


def _is_plain_syllable(character: str) -> bool:
    """A Hangul syllable with no tense first consonant, rare vowel or rare last consonant."""
    code = ord(character) - 0xAC00
    first, vowel, last = code // 588, code % 588 // 28, code % 28
    rare = first in (1, 4, 8, 10, 13) or vowel in (3, 10, 15) or last not in (0, 1, 4, 8, 16, 17, 21)
    return 0 <= code < 11172 and not rare
