"""Finds the units of length that a table names in its headings, cells, titles and notes."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from cadchain.formats.table.cells import Cell
from cadchain.notation.unit_words import OF_FEATURES, OTHER_LENGTHS, UNIT_WORDS

UNREAD = "other"
"""Stands for a unit that is no unit of length, or one that cadchain does not convert."""

_SHORT = {
    "µm": r"|[µμ](?![\w/])|мк",
    "cm": r"|см(?!\.? ?\w)",
    "in": r"|imperial|ins?(?![ -]?[\w(\[])",  # the preposition is followed by a word, or by a unit in brackets
    "m": r"|(?-i:m|м)",
    "thou": "|mil",
}
_WORDS = {code: words + _SHORT.get(code, "") for code, words in UNIT_WORDS.items()} | {
    UNREAD: rf"{OTHER_LENGTHS}|rad|рад|deg|degrees|град\w*"
}
_MENTION = re.compile(
    r"(?<![^\W\d])(?:" + "|".join(f"({words})" for words in _WORDS.values()) + r")(?!\w)", re.IGNORECASE
)
_INCH_MARK = re.compile(r"""(?<=[(\[])["″](?=[)\]])|^[^"]*?[ ,]\s*["″]$|^["″]$""")
# The words around a unit that make a statement of it, as in "All sizes in inches unless noted".
_LEADS_IN = re.compile(
    r"(?:^|[(\[:：=,–—]|(?<!\d)-|\b(?:in|are|в|у|units?|dimensions?|dims|sizes?))\s*$", re.I
)
_LEADS_OUT = re.compile(
    r"\s*(?:$|[^\w\s-]|- |(?:unless|except|and|uos|u\.o|если|кроме|якщо|крім|и|та|і)\b)", re.I
)
_HEDGED = re.compile(r"(?i)\b(?:not|не) (?:in|в|у)\b|convert|original|перес?чит|пересчё?т|перевед|перерах")
_CLAUSE_END = re.compile(r"[;,(\[]|(?<!\bref)\. ", re.I)
_NOT_THE_INPUT = re.compile(
    r"\bref\b|referen|bracket|parenthes|result|output|справ|довід|скобк|дужк|результ", re.I
)
_ALSO_A_NAME = re.compile(r"(?i)imperial|meter|метр|[mм]|ft|mil")  # as in "Supplier: Imperial"
_CLAUSE = 80  # characters beside a unit that are searched; this bounds the time
_OTHER_LENGTH = re.compile(rf"(?i)(?<![^\W\d])(?:{OTHER_LENGTHS})(?!\w)")
_OF_A_FEATURE = re.compile(
    rf"(?i)(?:{OF_FEATURES})\w*(?: \w+){{0,2}}(?: in| в| у|:) $"
)  # as in "Thread sizes in"
_CLASS_FOLLOWS = re.compile(
    r"(?i)(?:2768|7168|1804|30893|class|grade|клас)[-\d. ]*\w?[\W_]*$"
)  # as in "ISO 2768-m"
_OF_DEVIATIONS = re.compile(
    r"\btol(?:erances?|s)?\b(?![ -](?:stack|analys|chain|stud|calc|budget|loop))|deviation|допуск|откл|відх",
    re.I,
)
_OF_SIZES = re.compile(
    r"dim|size|nominal|length|value|unit|размер|розмір|ном[иі]нал|значен|единиц|одиниц", re.I
)
# A sentence on how the numbers are given, up to the words that tell how.
_HOW_GIVEN = re.compile(
    r"\b(?:(?:dim(?:ension)?s|sizes|values|lengths|tol(?:erance)?(?:s|(?= in %))|deviations|ma(?:ß|ss)e|toleranzen"
    r"|размеры|розміри|значен\w+|допуски|отклонения|відхилення)"
    r"(?: (?:are|all|given|shown|stated|expressed|sind|даны|указаны|приведены|дано|подано|вказано|наведено))*"
    r"(?:(?P<unit> (?:in|в|у) )|(?: as| [-–—]|:)? )|(?P<label>units|единицы|одиниці)(?: \w+){0,2} ?[:=,] ?)",
    re.I,
)
_NO_UNIT = re.compile(
    r"(?:the|an?|this|these|each|accordance|bold|italics?|red|blue|green|yellow|columns?|rows?|tables?|metric|si"
    r"|соответствии|відповідності|таблиц\w+|столбц\w+|стовпц\w+|цеп\w+|ланцю\w+)\b|$",
    re.I,
)
_ANOTHER_SCALE = re.compile(
    r"[x×*] ?(?:0[.,]0*1|10)|%|±? ?[124-9] ?(?:σ|sigma)|(?:total|whole|full|half|halved|diametr\w+|diameters"
    r"|radial|radii|per ?cent\w*|полные|повні|диаметральные|на сторону|на диаметр|на радиус|на бік)\b",
    re.I,
)


class Statement(NamedTuple):
    """Holds what a title or a note says about a unit."""

    unit: str
    is_firm: bool  # False where the unit is only mentioned, as in "2 inch flange"
    of_sizes: bool = False  # the text names the sizes; with neither of these two, it names nothing
    of_deviations: bool = False


def _code(mention: re.Match[str]) -> str:
    return list(_WORDS)[(mention.lastindex or 0) - 1]


def unit_of(cell: Cell) -> str | None:
    """Return the unit of a cell that holds a unit and nothing else, such as `[mm]` or `in inches`."""
    if not isinstance(cell, str) or len(cell) > 40:
        return None
    rest, unit = take_unit(cell)
    return None if rest.strip("()[] .") else unit


def take_unit(text: str) -> tuple[str, str | None]:
    """Return a heading without its unit, and that unit. Two different units count as one that is not read."""
    text = _INCH_MARK.sub(lambda mark: mark[0][:-1] + "inch", text)
    units = {_code(mention) for mention in _MENTION.finditer(text)} | (
        {UNREAD} if re.search("[°%‰]", text) else set()
    )
    if not units:
        return text, None
    rest = re.sub(r"(?i)(?:\b(?:in|в|у) [(\[]?)?\0", " ", re.sub("[°%‰]", "\0", _MENTION.sub("\0", text)))
    return rest, units.pop() if len(units) == 1 else UNREAD


def statements(text: str) -> Iterator[Statement]:
    """Find what a text says about the units of the input. A clause on reference sizes or results says nothing."""
    start, is_hedged = 0, bool(_HEDGED.search(text))
    for mention in _MENTION.finditer(text):
        before, after, unit = text[start : mention.start()], text[mention.end() :][:_CLAUSE], _code(mention)
        clause = _CLAUSE_END.split(before)[-1] or before
        start = mention.end()
        if unit == UNREAD or _NOT_THE_INPUT.search(f"{clause} {_CLAUSE_END.split(after, 1)[0]}"):
            continue
        if unit == "m" and _CLASS_FOLLOWS.search(before[-_CLAUSE:]):
            continue
        if mention.start() > len(before) and re.fullmatch(r" ?[(\[]", before):
            continue  # the second unit of dual dimensions, as in "mm [inches]"
        if _LEADS_IN.search(before) and _LEADS_OUT.match(after):
            subject = re.split(r"; |\. (?=\w)", before)[-1]
            of_sizes, of_deviations = bool(_OF_SIZES.search(subject)), bool(_OF_DEVIATIONS.search(subject))
            is_in_field = _ALSO_A_NAME.fullmatch(mention[0]) and re.search(r"\w ?[-–—:=,] ?$", before)
            is_a_name = is_in_field and not (of_sizes or of_deviations)
            is_firm = not (is_hedged or is_a_name or _OF_A_FEATURE.search(clause))
            yield Statement(unit, is_firm, of_sizes, of_deviations)
        elif mention[0].casefold() not in ("in", "ins", "m", "м") or re.search(r"\d ?$", before):
            yield Statement(unit, False)


def has_unread_statement(text: str) -> bool:
    """Tell whether a text says how the numbers are given in words that are not read, as "Tolerances in %" does."""

    def before(match: re.Match[str]) -> str:
        return text[max(match.start() - _CLAUSE, 0) : match.start()]

    for lead in _HOW_GIVEN.finditer(text):
        how = re.sub(r"(?i)^[(\[]|^decimal ", "", text[lead.end() : lead.end() + _CLAUSE])
        if (unit := _MENTION.match(how)) and _code(unit) != UNREAD:
            continue
        is_unread = _ANOTHER_SCALE.match(how) or ((lead["unit"] or lead["label"]) and not _NO_UNIT.match(how))
        if is_unread and not _NOT_THE_INPUT.search(
            _CLAUSE_END.split(before(lead))[-1] + _CLAUSE_END.split(how)[0]
        ):
            return True
    return any(_LEADS_IN.search(before(each)) for each in _OTHER_LENGTH.finditer(text))
