"""Handles the separate texts that touch a dimension's own. Each is added to it, known as harmless, or doubted."""

import math
import re
from bisect import bisect
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from enum import Enum, auto
from typing import NamedTuple

from cadchain.model.sheet import Note, Sheet, SheetDimension
from cadchain.model.text import say
from cadchain.notation.old_fits import take_old_fit
from cadchain.notation.roughness import named_roughness
from cadchain.notation.spelling import NUMBER, Marks, plain_signs, take_marks, take_units

DEVIATIONS = re.compile(rf"\(?(?:0[ /])?[-+±] ?{NUMBER}(?:[ /]?[-+] ?{NUMBER}|[ /]0(?:\.0*)?)?\)?")
_FIT = re.compile(r"(?:[D-HJKMNPЕНКМР]|[c-hkmnpr-u]|js|J[sS])(?:[5-9]|1[0-6])|± ?IT1?\d/2")
_LOWER_DEVIATION = re.compile(r"/[-+]?[\d.,]+")  # it stands under the upper one, and takes no room
_THREAD = re.compile(r"[MМ]\d+")  # `M6` might be a class, but is far more often a thread
_SIGN_BEFORE = re.compile(r"S?[⌀R]|[MМ(\[≈~<>≤≥□]|\d{1,3} ?[xX×х]")
_SIGN_AFTER = re.compile(r"[)\]]|\(?\d{1,3} ?[xX×х]\)?|\[[^][]*\d[^][]*]")
# The name of a view, a datum or a point, a scale, and the marks of a chain's ends.
_LABEL = re.compile(
    r"[^\W\d_]\d?(?: ?- ?[^\W\d_])?(?: ?\(\d+ ?: ?\d+\))?|(?:section|view|detail|scale|вид|разрез|розріз)\b.*"
    r"|start|end|начало|конец|початок|кінець|\W*",
    re.IGNORECASE | re.DOTALL,
)
_LONGEST = 80  # characters in a line; a longer text is a paragraph, and no part of a dimension
_MOST_LINES = 2
_MOST_DOUBTS = 3  # quoted for one dimension; further ones would bury the other findings
_LETTER_WIDTH = 0.8  # text heights, on average
_READ_FROM = 89  # degrees clockwise: text is never turned further, so upright text reads from the right
# In text heights: the gap along the line, and the offset across it, up to which a text continues a dimension's.
_ALONG, _ACROSS = 2.5, 1.5
_NEXT_LINE = 2.4  # text heights between the middles of two lines, with the dimension line between them
_UNKNOWN_REACH = 0.9  # of those distances, within which a text of unknown meaning counts as touching
_CLEARLY_NEARER = 0.6  # of the distance to a second dimension, below which a text belongs to the first


class _Role(Enum):
    """Says what a separate text would be, as a part of a dimension."""

    TOLERANCE = auto()
    MARK = auto()  # such as MIN, REF, ⌀ or a unit
    REMARK = auto()  # such as TYP, which leaves the size as it is
    UNKNOWN = auto()


class _Place(NamedTuple):
    """Holds where a note stands from a dimension's text, in text heights."""

    distance: float  # as a share of the furthest that counts
    along: float
    across: float
    in_line: bool

    @property
    def follows(self) -> bool:
        return self.in_line and self.along > 0

    @property
    def precedes(self) -> bool:
        return self.in_line and self.along < 0


class Neighbours(NamedTuple):
    """Holds a sheet whose dimensions have taken in the texts beside them."""

    sheet: Sheet
    joined: list[str]  # the ids of the dimensions whose texts grew
    doubts: dict[int, list[str]]  # sentences on the other texts, by the dimension's index
    placed: set[Note]  # all notes that were accounted for in one of those ways


def with_neighbours(sheet: Sheet) -> Neighbours:
    """Add to each dimension's text the tolerances and marks beside it, and doubt the other texts that touch it."""
    beside: dict[int, list[tuple[Note, _Role, _Place]]] = defaultdict(list)
    dimensions, doubts, placed = list(sheet.dimensions), defaultdict[int, list[str]](list), set[Note]()
    for note, role, claims in _claims(sheet):
        placed.add(note)
        for index, place in claims:
            dimension, text = dimensions[index], " ".join(note.text.split())
            if len(claims) > 1 and role is _Role.TOLERANCE:
                problem = say(
                    "The tolerance {text} stands beside it, but may belong to another dimension.",
                    text=plain_signs(text),
                )
                dimensions[index] = replace(dimension, problem=problem)
            elif role is _Role.UNKNOWN or (len(claims) > 1 and role is _Role.MARK):
                if len(doubts[index]) < _MOST_DOUBTS:
                    doubts[index].append(_not_understood(text, dimension))
            elif role is not _Role.REMARK:
                beside[index].append((note, role, place))
    for index, own in beside.items():
        dimensions[index] = replace(dimensions[index], text=_whole_text(dimensions[index], own))
    joined = [dimensions[index].id for index in sorted(beside)]
    return Neighbours(replace(sheet, dimensions=tuple(dimensions)), joined, doubts, placed)


def _not_understood(text: str, dimension: SheetDimension) -> str:
    return say(
        "The text “{note}” stands beside the dimension {text}, and is not used. If it changes that size, write "
        "it into the dimension's own text. If not, move it away.",
        note=text,
        text=dimension.text,
    )


def _whole_text(dimension: SheetDimension, own: Sequence[tuple[Note, _Role, _Place]]) -> str:
    """Put the texts in the order of a size: signs, the nominal, a fit, the deviations from the top, and marks."""

    def order(entry: tuple[Note, _Role, _Place]) -> tuple[bool, bool, float]:
        note, role, place = entry
        return role is not _Role.TOLERANCE, not _FIT.match(note.text), -place.across

    texts = [plain_signs(note.text) for note, _, _ in sorted(own, key=order)]
    before = [text for text in texts if _SIGN_BEFORE.fullmatch(text)]
    before.sort(key=lambda text: text[-1] in "⌀RMМ")
    return " ".join([*before, dimension.text, *(text for text in texts if text not in before)])


def _claims(sheet: Sheet) -> Iterator[tuple[Note, _Role, list[tuple[int, _Place]]]]:
    """Yield each note that touches a dimension's text, with the dimensions that it may belong to."""
    notes = sorted((note for note in sheet.notes if _is_short(note.text)), key=lambda note: note.position[0])
    xs = [note.position[0] for note in notes]
    near: dict[Note, dict[int, _Place]] = defaultdict(dict)
    for index, dimension in enumerate(sheet.dimensions if notes else ()):
        (x, y), reach = dimension.text_position, _LONGEST * dimension.text_height
        own = (len(dimension.text) / 2 + _ALONG + _NEXT_LINE) * dimension.text_height
        for note in notes[bisect(xs, x - reach) : bisect(xs, x + reach)] if not dimension.problem else ():
            is_close = math.dist(note.position, (x, y)) < own + (len(note.text) + _MOST_LINES) * note.height
            if is_close and (place := _place(dimension, note)):
                near[note][index] = place
    for note, places in near.items():
        if (role := _role(note.text)) is None:
            continue
        claims = [
            each for each in places.items() if _may_belong(note, role, sheet.dimensions[each[0]], each[1])
        ]
        if role is _Role.TOLERANCE:
            claims = [each for each in claims if each[1].follows] or claims
            claims = [each for each in claims if not _has_deviations(sheet.dimensions[each[0]])] or claims
        claims.sort(key=lambda each: each[1].distance)
        if len(claims) > 1 and claims[0][1].distance < _CLEARLY_NEARER * claims[1][1].distance:
            del claims[1:]
        if claims:
            yield note, _Role.UNKNOWN if _is_on_wrong_side(note.text, role, claims[0][1]) else role, claims


def _is_short(text: str) -> bool:
    lines = text.split("\n")
    return len(lines) <= _MOST_LINES and max(map(len, lines)) <= _LONGEST


def _has_deviations(dimension: SheetDimension) -> bool:
    return bool(re.search(r"\d.*[-+±]", plain_signs(dimension.text)))


def _is_on_wrong_side(text: str, role: _Role, place: _Place) -> bool:
    """Tell whether a tolerance stands before the size, or a sign such as `⌀` anywhere else."""
    if role is _Role.TOLERANCE:
        return place.precedes
    return plain_signs(text) in ("⌀", "R", "(", "[") and not place.precedes


def _may_belong(note: Note, role: _Role, dimension: SheetDimension, place: _Place) -> bool:
    if note.text.strip() in ("R", "M", "М"):  # anywhere else they are labels
        return place.precedes
    return role is not _Role.UNKNOWN or (
        place.distance < _UNKNOWN_REACH and note.text.strip() != dimension.text
    )


def is_lone_tolerance(text: str) -> bool:
    """Tell whether a text is a tolerance with no nominal and no words, such as `±0.1` or `h7`."""
    return _is_short(text) and _role(text) is _Role.TOLERANCE


def _role(text: str) -> _Role | None:
    """Tell what a text would be as a part of a dimension. Return None if it cannot be a part of one."""
    plain = plain_signs(text)
    if _SIGN_BEFORE.fullmatch(plain) or _SIGN_AFTER.fullmatch(plain):
        return _Role.REMARK if re.fullmatch(r"\(?\d+ ?[xX×х]\)?", plain) else _Role.MARK
    size, marks = take_marks(f"1 {plain}")  # as if it followed a nominal
    if size == "1":
        return _Role.REMARK if replace(marks, count=1) == Marks() else _Role.MARK
    if len(plain) > 1 and take_units(size)[0] == "1":
        return _Role.MARK
    if _is_tolerance(size.removeprefix("1 ")):
        return _Role.TOLERANCE
    is_harmless = re.fullmatch(r"0(?:\.0*)?", plain) or _LABEL.fullmatch(plain) or named_roughness(text)
    return None if is_harmless else _Role.UNKNOWN


def _is_tolerance(text: str) -> bool:
    """Tell whether a text is a fit, of ISO or of OST, or deviations that are not zero, or both."""
    if _THREAD.fullmatch(text) or len(text) == 1:
        return False
    fit = _FIT.match(text)
    size, old_fit = take_old_fit(f"1 {text}")
    deviations = take_units((text[fit.end() :] if fit else size[1:]).strip())[0]
    if not deviations:
        return bool(fit or old_fit)
    return bool(DEVIATIONS.fullmatch(deviations) and re.search("[1-9]", deviations))


def _place(dimension: SheetDimension, note: Note) -> _Place | None:
    """Find where a note stands from a dimension's text. Return None unless it is in line with it or next to it."""
    (x, y), height = dimension.text_position, dimension.text_height
    if height <= 0:
        return None
    box = note.box
    middle = ((box.left + box.right) / 2, (box.bottom + box.top) / 2) if box else note.position
    lines = note.text.split("\n")
    letters = len(_LOWER_DEVIATION.sub("", dimension.text))
    own, its = _LETTER_WIDTH * letters / 2, max(map(len, lines)) * note.height / height / 2
    places = []
    # If the file does not tell, the text runs along the dimension or else level.
    for angle in (dimension.direction, 0.0) if dimension.text_angle is None else (dimension.text_angle,):
        degrees = (angle + _READ_FROM) % 180 - _READ_FROM
        cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
        along = ((middle[0] - x) * cos + (middle[1] - y) * sin) / height
        across = ((middle[1] - y) * cos - (middle[0] - x) * sin) / height
        gap, rise = abs(along) - own - its, abs(across) - (len(lines) - 1) * note.height / height / 2
        if abs(along) > max(own, its) / 2 and gap < _ALONG and abs(across) < _ACROSS:
            places.append(_Place(max(gap / _ALONG, abs(across) / _ACROSS), along, across, True))
        elif abs(along) < max(own, its) + _LETTER_WIDTH and rise < _NEXT_LINE:
            places.append(_Place(max(rise, 0.0) / _NEXT_LINE, along, across, False))
    # A note that stands before the text in one reading may be on its next line in the other.
    return min(places, key=lambda place: (place.precedes, place.distance), default=None)
