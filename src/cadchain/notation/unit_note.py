"""Reads the note that states a drawing's unit of length, such as `ALL DIMENSIONS IN CM`."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from cadchain.model.units import UNIT_SIZES
from cadchain.notation.unit_words import OF_FEATURES, OTHER_LENGTHS, UNIT_WORDS

_SHORT = {"cm": "|см", "m": "|m|м", "in": "|in"}
_NAMES = {code: words + _SHORT.get(code, "") for code, words in UNIT_WORDS.items()}
_QUOTED = 80  # characters of a line that are quoted, or searched before a statement
_UNIT = rf"(?:{'|'.join(_NAMES.values())})(?![\w/²³])"
_SIZES = (
    r"dim(?:ension|n)?s?\.?|sizes|lengths|measurements|(?:längen)?ma(?:ß|ss)(?:e|angaben)|abmessungen"
    r"|bema(?:ß|ss)ung(?:en)?|angaben|размеры|розміри"
)
_SHOWN = (
    r"are|shown|given|stated|expressed|sind|angegeben|даны|указаны|приведены|дано|дані|подан[іо]|[ву]казан[іо]"
    r"|наведен[іо]|зазначен[іо]|на (?:чертеже|кресленні)|on this drawing|(?:and|&) tolerances"
)
_LABEL = (
    r"units?(?: of \w+)?|(?:ma(?:ß|ss))?einheit(?:en)?"
    r"|единиц[аы](?: измерения)?|ед\. ?изм\.?|одиниц[яі](?: вимір\w+)?"
)
_STATED = re.compile(
    rf"(?<![\[\w])(?:(?:{_SIZES})(?:\s{{1,9}}(?:{_SHOWN}))*"
    r"(?:\s{0,9}[-–—:]?\s{1,9}(?:in|в|у)\s{1,9}|\s{0,9}[:=,]\s{0,9}| +(?![mм]\b|in\b))"
    rf"|(?:{_LABEL})(?:\s{{0,9}}[-–—:=]\s{{0,9}}|\s{{1,9}}(?:(?:are\s{{1,9}})?in\s{{1,9}})?(?![mм]\b|in\b))|单位\s{{0,9}}[:：为]\s{{0,9}})"
    rf"(?:decimal )?[(\[]?(?P<unit>{_UNIT})(?! ?\d+:\d)(?:(?<!\bin)|(?! \w| [(\[]))",
    re.IGNORECASE,
)
_FOR_REFERENCE = (
    r"ref(?:erence|\b)|referenz|information|info\b|convenience|approx|bracket|parenthes|klammer|справ|довід|скобк|дужк"
    r"|orientierung|converted|not binding"
)
# Words before a statement that narrow it to some of the sizes.
_OF_SOME = re.compile(
    rf"(?:(?:{_FOR_REFERENCE}|dual|alternat|secondary|equivalent|{OF_FEATURES})\w*\.?"
    r"(?: only)?|[\[(][^\])]*[\])]|\*)[ :]*(?:all )?$",
    re.IGNORECASE,
)
_LINKING = (
    r"are|is|shown|given|only|for|in|as|sind|dienen|nur|zur|als"
    r"|даны|указаны|приведены|только|для|в|у|являются|є|лише|тільки"
)
_ASIDE = re.compile(
    rf"[])]?(?P<gap>[\s.,(:–—-]{{0,9}})(?P<words>(?:(?:{_LINKING}|{_SHOWN})\s{{1,9}})*)"
    rf"(?:square )?(?:{_FOR_REFERENCE}|(?<=in )\[)"
    r"(?!\w* (?:dim|size|размер|розмір))",
    re.IGNORECASE,
)
_VERB = re.compile(rf"(?:is|dienen|{_SHOWN})\b", re.IGNORECASE)
_SECOND_UNIT = re.compile(
    rf"\[[^][\n]{{0,40}}{_UNIT}[^][\n]{{0,40}}]|\b{_UNIT}(?={_ASIDE.pattern})"
    rf"|(?:\[ ?]|(?:{_FOR_REFERENCE})\w{{0,9}})[^\n.;±]{{0,40}}?\b{_UNIT}",
    re.IGNORECASE,
)

# The name of a unit that follows no number. In Russian `см.` also means "see", and `in` and `m` are common words.
_LONE_UNIT = re.compile(
    rf"(?<![\d\w/])(?<!\d )(?!(?:in|[mм]|ft|см|meter)\b)(?P<unit>{_UNIT})|^(?P<cell>см)$", re.I
)
_TOLERANCES = r"(?:toleran|deviation|abma(?:ß|ss)|допуск|отклонен|відхилен)\w*"
_OF_TOLERANCES = re.compile(
    rf"{_TOLERANCES}(?: (?:{_SHOWN}))*(?: in| в| у|[:,]) (?P<unit>{_UNIT})", re.IGNORECASE
)
_OF_ALL = re.compile(
    r"(?i)(?:^|[\n\d.,;:()]) *(?:(?:all|linear|dimensional|все|усі|всі|предельные|граничні) )*\Z"
)
# Units that are not converted, parts of a unit, factors, and two units at once.
_NOT_CONVERTED = re.compile(
    rf"(?<![\[\w])(?:{_SIZES}|{_LABEL}|(?P<deviations>{_TOLERANCES}))(?: (?:{_SHOWN}))*"
    rf"(?:(?: in| в| у| ?[:=]) ?(?!{_UNIT}(?! (?:and|&) inch))"
    rf"(?:{OTHER_LENGTHS}|1/10+|%|per ?cent|hundredths|thousandths|[сc]от[ыи]х|тысячных|тисячних|imperial|english"
    r"|f(?:ee)?t)| ?[x×*] ?(?:10+|0[.,]0*1))(?![\w.,]\d|\w)",
    re.IGNORECASE,
)


class StatedUnit(NamedTuple):
    """Holds one statement of a drawing's unit."""

    unit: float  # millimetres in it
    words: str  # as they are written
    is_sure: bool  # false if it may be about only some sizes, or if only the unit's name was understood


def stated_units(text: str) -> Iterator[StatedUnit]:
    """Yield each statement of the unit of all sizes. One about reference sizes or a second unit does not count."""
    for match in _STATED.finditer(text):
        line = text[max(match.start() - _QUOTED, 0) : match.start()].rpartition("\n")[2]
        aside = _ASIDE.match(text, match.end())
        is_apart = bool(aside and re.search("[\n.]", aside["gap"]) and not _VERB.match(aside["words"]))
        if is_apart and aside and not aside["words"]:
            aside = None  # the next line is a cell such as `REF. NO.`
        if _OF_SOME.search(line) or (aside and not is_apart):
            continue
        yield StatedUnit(_size_of(match["unit"]), " ".join(match[0].split()), not aside)
    for line in without_tolerance_units(text).split("\n"):
        lone = _LONE_UNIT.search(line)
        if lone and not (
            _STATED.search(line) or re.search(rf"(?i){_FOR_REFERENCE}|{OF_FEATURES}|\[|±", line)
        ):
            yield StatedUnit(_size_of(lone[0]), line.strip()[:_QUOTED], False)


def tolerance_units(text: str) -> Iterator[StatedUnit]:
    """Yield each statement of a unit for the deviations, such as `TOLERANCES IN µm`.

    It is not sure if a word before it may narrow it to some of them, as in `FORM TOLERANCES IN µm`.
    """
    for match in _OF_TOLERANCES.finditer(text):
        before = text[max(match.start() - _QUOTED, 0) : match.start()]
        yield StatedUnit(_size_of(match["unit"]), match[0], bool(_OF_ALL.search(before)))


def without_tolerance_units(text: str) -> str:
    """Return a text without its statements of a unit for the deviations."""
    return _OF_TOLERANCES.sub("", text)


def unconverted_units(text: str) -> Iterator[tuple[str, bool]]:
    """Yield each statement of a unit or a factor that is not applied, and whether it is about the deviations."""
    for match in _NOT_CONVERTED.finditer(text):
        line = text[max(match.start() - _QUOTED, 0) : match.start()].rpartition("\n")[2]
        if not _OF_SOME.search(line):
            yield text[match.start() : match.start() + _QUOTED].partition("\n")[0], bool(match["deviations"])


def _size_of(name: str) -> float:
    return next(
        UNIT_SIZES[code] for code, names in _NAMES.items() if re.fullmatch(names, name, re.IGNORECASE)
    )


def value_units(text: str) -> set[float]:
    """Return the millimetres in each unit that a note gives to its tolerances, in a statement or after a `±` value."""
    after = re.findall(rf'(?i)(?:±|\+ ?/? ?-) ?[\d.,/]*\d ?({_UNIT}(?:(?<!\bin)|(?! \w))|")', text)
    return {each.unit for each in tolerance_units(text)} | {
        _size_of(name.replace('"', "in")) for name in after
    }


def named_units(text: str) -> set[float]:
    """Return the millimetres in each unit that a note's tolerances may be in.

    The unit of another number, such as a coating's thickness, does not count. Nor does one for reference.
    """
    lines = (
        line for line in _SECOND_UNIT.sub(" ", text).split("\n") if not re.search(OF_FEATURES, line, re.I)
    )
    return value_units(text) | {_size_of(lone[0]) for line in lines for lone in _LONE_UNIT.finditer(line)}


def without_units(text: str) -> str:
    """Return a note without the names of units, and without any sentence on a second unit."""
    sentences = re.split(r"(?<=\n)|(?<=[.;] )", text)
    text = "".join(each for each in sentences if "±" in each or not _SECOND_UNIT.search(each))
    return re.sub(rf'(?i)(?<![^\W\d])(?<!-){_UNIT}|(?<=\d)"', "", text)
