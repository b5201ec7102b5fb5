"""Decodes text files as people save them: any usual encoding, and numbers with either decimal mark."""

import codecs
import math
import re
import unicodedata

from cadchain.model.errors import InputError
from cadchain.model.text import say
from cadchain.notation.size import MAX_LENGTH

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CYRILLIC_WORD = re.compile("[а-яёіїєґА-ЯЁІЇЄҐ][а-яёіїєґ]+|[А-ЯЁІЇЄҐ]{2,}")
_LETTER = "[^\0-\x7f]"
_CYRILLIC_PAGES = ("cp1251", "cp866")
# The signs, the kana and the first level of characters of GB 2312 and of JIS X 0208.
COMMON_CODES = {
    "gbk": re.compile(b"[\xa1-\xa3\xa6\xb0-\xd7][\xa1-\xfe]"),
    "cp932": re.compile(b"[\x81-\x83\x88-\x98].", re.DOTALL),
}
_PAGE_NAMES = {
    "utf-8": "UTF-8",
    "cp1251": "Windows-1251",
    "cp866": "DOS 866",
    "cp1252": "Windows-1252",
    "gbk": "GBK",
    "cp932": "Shift JIS",
}
_LEAST_COMMON = 0.75  # share of everyday characters; Cyrillic text that is read as Chinese has about a third
_SAMPLE = 100_000  # bytes by which a code page is guessed
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d{1,3})?", re.ASCII | re.IGNORECASE)


def decode_text(data: bytes) -> str:
    """Decode UTF-8 or UTF-16. Failing those, take the Windows or DOS code page in which the text reads as words."""
    encoding = _unicode_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise InputError("the text is damaged or cut short. Save it again as UTF-8.") from None
        text = data.decode(guess_code_page(data), errors="replace")
    text = re.sub(r"\r+\n?", "\n", text).rstrip("\x1a\0").replace("\ufeff", "")
    if "\0" in text:
        raise InputError("this is not a text file. Check that it is the right one.")
    return unicodedata.normalize("NFC", text)


def encoding_notes(data: bytes) -> list[str]:
    """Return a sentence on the code page that `decode_text` takes, unless the text is Unicode or plain words."""
    if _unicode_encoding(data) or data.decode(errors="ignore").encode() == data:
        return []
    page = guess_code_page(data)
    text = data[:_SAMPLE].decode(page, errors="replace")
    is_latin = page == "cp1252" and not re.search(f"{_LETTER}{{3}}|\ufffd", text)
    if is_latin or (page in _CYRILLIC_PAGES and _share_in_words(text) == 1):
        return []
    words = say(
        "The file does not name its encoding, and is taken as {name}. If names look wrong, save it as UTF-8.",
        name=_PAGE_NAMES[page],
    )
    return [words]


def _unicode_encoding(data: bytes) -> str | None:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and data.count(0) > len(data) // 5:
        return "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    return encoding


def guess_code_page(data: bytes) -> str:
    """Name the codec in which bytes that are not sound UTF-8 read best: Cyrillic, Chinese, Japanese or Western."""
    nearly = data.decode("utf-8", errors="replace")
    if len(re.findall("[\x80-\u052f]", nearly)) > 2 * nearly.count("\ufffd"):  # UTF-8 with a stray byte
        return "utf-8"
    texts = {page: data[:_SAMPLE].decode(page, errors="replace") for page in _CYRILLIC_PAGES}
    letters = {page: sum(map(len, _CYRILLIC_WORD.findall(text))) for page, text in texts.items()}
    cyrillic = max(letters, key=letters.__getitem__)
    eastern = max(COMMON_CODES, key=lambda page: _common_share(data, page))
    in_words = _share_in_words(texts[cyrillic]) if letters[cyrillic] else 0.0
    if (common := _common_share(data, eastern)) >= _LEAST_COMMON and common > in_words:
        return eastern
    return cyrillic if letters[cyrillic] else "cp1252"


def _share_in_words(text: str) -> float:
    """Return the share of the characters beyond ASCII that stand in Cyrillic words of one case, or are usual signs."""
    runs = re.findall("[A-Za-z\x80-\U0010ffff]+", re.sub("[±°№µ«»–—…’“”\xa0]", " ", text))
    words = [run for run in runs if not run.isascii()]
    sound = [word for word in words if len(word) == 1 or _CYRILLIC_WORD.fullmatch(word)]
    return sum(map(len, sound)) / sum(map(len, words)) if words else 1.0


def _common_share(data: bytes, page: str) -> float:
    """Return the share of the characters beyond ASCII that are in everyday use, if the bytes are in this code page."""
    found = re.findall(_LETTER, data[:_SAMPLE].decode(page, errors="replace"))
    common = sum(bool(COMMON_CODES[page].fullmatch(each.encode(page, errors="replace"))) for each in found)
    return common / len(found) if found and "\ufffd" not in found[:-1] else 0.0


def parse_number(text: str) -> float | None:
    """Read a number that is written with a point or a comma. Return None for other text, or for one over a million."""
    text = text.strip().replace(",", ".").replace("−", "-").replace("–", "-")
    value = float(text) if _NUMBER.fullmatch(text) else math.inf
    return value if abs(value) <= MAX_LENGTH else None
