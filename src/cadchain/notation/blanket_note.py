"""Finds a note that makes a drawing's plain dimensions basic or for reference, so that no tolerance holds for them."""

import re
from collections.abc import Iterator

TOPIC = re.compile(r"(?i)basic|bsc|exact|genau|точн|ref|справ|довід")

_SIZES = r"(?:dim(?:ension|n)?s\.?|sizes|ma(?:ß|ss)e|размеры|розміри)"
_ALL = r"(?:all|alle|все|усі|всі)(?: other| linear)?"
_PLAIN = r"(?:un-?toleranced|non-?toleranced|untolerierte)"
_WHICH = (
    r"without (?:a )?tolerances?|not toleranced|locating true positions?|on this (?:drawing|sheet)|ohne toleranz\w*"
    r"|без допуск\w+|на (?:чертеже|кресленні)"
)
_LINKING = (
    r"are|shown|given|to be|considered|only|for|sind|nur|zur|даны|указаны|приведены|являются|только|для|наведен[іо]"
    r"|є|лише|[-–—:]"
)
_KIND = (
    r"basic|bsc|theoretically exact|theoretisch genau|теоретич(?:но|ески) точн\w+"
    r"|ref(?:erence|erenz)?|справ(?:ок|ки|очные)|довід(?:ок|ки|кові)"
)
# A word or a footnote's mark before the sizes narrows them, as in `BOXED DIMENSIONS` or `*Размеры`.
_START = r"(?:^|(?<=[.:;,]) |(?<=specified) |(?<=noted) ) ?(?:\d\d?[.)]? ?)?"
_NOTE = re.compile(
    rf"{_START}(?P<words>(?P<scope>(?:{_ALL} )?(?:{_PLAIN} )?){_SIZES}(?P<which>\s(?:{_WHICH}))?"
    rf"(?:\s?(?:{_LINKING})){{1,5}}\s(?:{_KIND})\b)",
    re.IGNORECASE | re.MULTILINE,
)


def blanket_notes(text: str, *, has_stars: bool = False) -> Iterator[str]:
    """Quote each such statement, as in `UNTOLERANCED DIMENSIONS ARE BASIC`.

    If some dimensions have stars, a statement that names no scope is their footnote, whose star may be a text apart.
    """
    for found in _NOTE.finditer(re.sub(r"[^\S\n]+", " ", text)):
        if found["scope"] or found["which"] or not has_stars:
            yield " ".join(found["words"].split())
