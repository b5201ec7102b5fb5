"""Finds the encoding that a DXF file is really in, whatever it declares, and resolves the escapes in its strings."""

import codecs
import re
from collections.abc import Sequence

from cadchain.formats.decoding import COMMON_CODES

_ESCAPE = re.compile(r"\\[Uu]\+([0-9A-Fa-f]{4})|\\[Mm]\+([1-5])([0-9A-Fa-f]{4})")
_MULTIBYTE_PAGES = {"1": "cp932", "2": "cp950", "3": "cp949", "4": "johab", "5": "gbk"}
_NAMED_PAGES = {"BIG5": "cp950", "GB2312": "gbk", "KSC5601": "cp949", "MACINTOSH": "mac_roman"}
_CYRILLIC_PAGES = ("cp1251", "cp866")
_CYRILLIC_WORD = re.compile("[А-яЁёІіЇїЄє]{4,}")
_COMMON_LETTERS = frozenset("оеаинтсрвлкмдпі")
_WESTERN_PAGES = ("cp1252", "iso8859-1", "cp437", "cp850")
# A Cyrillic word whose capitals are in their places, or a sign that drawings use.
_SPELT_RIGHTLY = re.compile(r"\b(?:[А-ЯЁІЇЄҐ]?[а-яёіїєґ]+|[А-ЯЁІЇЄҐ]+)(?![^\W\d])|[±°№«»–—]")
_COMMON_SHARE = 0.7  # of the characters; real text has over 90 %, but a short name may hold a rare one
_FOREIGN_WORD = re.compile(rb"[\x80-\xff]{4}")


def declared_code_page(name: str) -> str:
    """Return the Python codec for a value of $DWGCODEPAGE, or the Western European one if it names no usable codec."""
    name = name.strip().upper()
    number = re.fullmatch(r"(?:ANSI|DOS|CP)_?(\d{3,4})", name)
    part = re.fullmatch(r"ISO[-_]?8859[-_](\d{1,2})", name)
    codec = f"cp{number[1]}" if number else f"iso8859-{part[1]}" if part else _NAMED_PAGES.get(name, "cp1252")
    try:
        codec = codecs.lookup(codec).name
    except LookupError:
        return "cp1252"
    return codec if b"0\\A".decode(codec, "replace") == "0\\A" else "cp1252"


def is_utf8(text: bytes) -> bool:
    """Tell whether these bytes are valid UTF-8."""
    try:
        text.decode("utf-8")
    except UnicodeDecodeError:
        return False
    return True


def real_code_page(samples: Sequence[bytes], declared: str) -> str:
    """Find the code page of strings that are not UTF-8.

    It is the declared one, unless they read as Chinese, Japanese, Russian or Ukrainian words in another. Latin
    scripts never have mostly whole words outside ASCII.
    """
    if declared not in (*_WESTERN_PAGES, *_CYRILLIC_PAGES):
        return declared
    text = b" ".join(samples)
    if eastern := _east_asian_page(text):
        return eastern

    def likeness(page: str) -> int:
        words = _CYRILLIC_WORD.findall(text.decode(page, "replace"))
        return sum(letter in _COMMON_LETTERS for word in words for letter in word.lower())

    best = max(sorted(_CYRILLIC_PAGES, key=lambda page: page != declared), key=likeness)
    return best if likeness(best) > max(2, sum(byte > 127 for byte in text) / 3) else declared


def _east_asian_page(text: bytes) -> str | None:
    """Return GBK or Shift JIS if the text is whole in it, made of its common characters, and no Cyrillic."""
    for page in _CYRILLIC_PAGES:
        if _SPELT_RIGHTLY.sub("", text.decode(page, "replace")).isascii():
            return None
    for page, common in COMMON_CODES.items():
        try:
            words = re.findall(r"[^\0-\x7f]+", text.decode(page))
        except UnicodeDecodeError:
            continue
        is_common = [
            bool(common.fullmatch(letter.encode(page, "replace"))) for word in words for letter in word
        ]
        if any(len(word) > 1 for word in words) and sum(is_common) >= _COMMON_SHARE * len(is_common):
            return page
    return None


def is_garbled(samples: Sequence[bytes], page: str) -> bool:
    """Tell whether strings that are read in a Western code page are plainly in another script."""
    return page in _WESTERN_PAGES and any(map(_FOREIGN_WORD.search, samples))


def unescape(text: str) -> str:
    r"""Put characters in place of `\U+XXXX` and `\M+nXXXX`."""
    if "\\" not in text or "+" not in text:
        return text

    def character(match: re.Match[str]) -> str:
        if match[1]:
            return chr(int(match[1], 16))
        return bytes.fromhex(match[3]).decode(_MULTIBYTE_PAGES[match[2]], "replace")

    # The round trip joins surrogate pairs, and replaces lone halves, which could not be printed.
    return _ESCAPE.sub(character, text).encode("utf-16", "surrogatepass").decode("utf-16", "replace")
