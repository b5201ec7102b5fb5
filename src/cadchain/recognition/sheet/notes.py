"""Finds the general-tolerance note among a sheet's texts."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache

from cadchain.model.geometry import Box
from cadchain.model.part import ReadingOptions
from cadchain.model.sheet import Note, Sheet
from cadchain.model.text import say
from cadchain.notation.blanket_note import TOPIC, blanket_notes
from cadchain.notation.decimal_places import (
    LABEL,
    DecimalBlock,
    in_rows,
    read_decimal_block,
)
from cadchain.notation.general_note import STANDARD_NUMBER, parse_general_tolerance
from cadchain.notation.spelling import INCH
from cadchain.notation.unit_note import named_units, value_units, without_tolerance_units, without_units
from cadchain.recognition.sheet.block_cells import with_cells_paired
from cadchain.recognition.sheet.callouts import read_wordings

_STANDARDS = (
    r"(?:[IІ]SO|ИСО|DIN|EN)[\s-]*2?2768|30893\.[12]|(?:ГОСТ|GOST) ?30893|GB ?/? ?T? ?1804|JIS ?B ?04[01]"
    r"|DIN ?7168|IS[ :]?2102|(?<![A-Z])IT ?1\d"
)
_WORDS = (
    r"(?i:tol+[eé]r|\btol\b|unless|\bu\.?o\.?s\b|допуск|отклон|откл\.|відхил|квал[иі]тет|公差|偏差|許容差)"
)
_SIZES = r"(?i:dimension|length|размер|длин|розмір|довжин|尺寸)"
_VALUE = r"(?:±|\+ ?/? ?-) ?[.,]?\d[\d.,]*(?![\d.,]| ?(?:[°º'%]|(?i:deg)))"  # not that of an angle
_CUE = re.compile(
    rf"2768|30893|{_STANDARDS}|{_WORDS}|{_SIZES}.{{0,40}}±"
    r"|[IІJ][TТ] ?\d|\bt ?[1-4]\b|(?<![\d\w])[HНh] ?1\d\b|\b[jJ][sS]1\d"
    r"|(?i:[.,][xх#]+(?![\w#])|decimal|dezimal|nachkomma|\b\w+ (?:pl|знак)[\w. ]{0,12}[ :=]*(?:±|\+/-))"
    r"|(?<![\d.,])0?[.,]0+[ :=]*(?:±|\+/-)"
)
_TOPIC, _HAS_VALUE = re.compile(rf"{_WORDS}|{_SIZES}|(?i:[.,][xх]|decimal)"), re.compile(_VALUE)
# These state a tolerance even with no ± in them. The empty form of a title block states none.
_SURE_CUE = re.compile(
    rf"{_STANDARDS}|\b[HН]1\d\b.{{1,5}}\bh1\d\b"
    r"|(?i:general toleran|toleran\w*[ :=]+\d*[.,]\d|квал[иі]тет|отклонения|відхилення)"
    r"|未注(?:尺寸|线性尺寸)?公差"
)
_ENDS_WITH_STANDARD = re.compile(rf"{STANDARD_NUMBER}[ :-]*$", re.IGNORECASE)
_QUOTED = 200  # characters of a note that cannot be read
_NUMERATOR = re.compile(r"(?:[IІJ][TТ] ?\d\d?|t ?[1-4]|^1\d)$")
_MOST_CUES, _MOST_PIECES = 50, 80  # texts on a sheet and in a paragraph; these bound the time
# In text heights: how far apart the pieces of a line, and the lines of a paragraph, may be.
_WORD_GAP, _LINE_GAP = 3.0, 1.6
_PARAGRAPH_REACH = 100  # text heights from a cue, which is longer than a line of a note
_LEAST_DROP, _MOST_DROP = 0.5, 2.5  # text heights from a numerator down to its denominator
_SAME_LINE = 0.8  # text heights between the tops of two pieces; the next line is at least one lower


def general_tolerance_note(sheet: Sheet, options: ReadingOptions | None = None) -> str | None:
    """Return the note's text in millimetres, for `parse_general_tolerance`, or None if no note can be read.

    A whole paragraph is judged, since a line alone may lack the condition that goes with it. Several notes
    that differ are returned together, so that the user can be told of them.
    """
    texts = _in_millimetres(_all_paragraphs(sheet), sheet, options or ReadingOptions())
    found = {tolerance: text for text in texts if (tolerance := parse_general_tolerance(text))}
    both = "\n".join(found.values())
    return both if len(found) == 1 or (found and not parse_general_tolerance(both)) else None


def unread_notes(sheet: Sheet, options: ReadingOptions) -> Iterator[str]:
    """Quote each note that looks like a tolerance and is not understood."""
    block = decimal_block(sheet, options)
    for text in _in_millimetres(_all_paragraphs(sheet), sheet, options):
        general = parse_general_tolerance(text)
        if general and isinstance(general.others, float):
            continue  # a number is read only if it is the paragraph's only one
        if general:
            yield from (line[:_QUOTED] for line in text.split("\n") if _has_tolerance(line))
        elif (_has_tolerance(text) or _SURE_CUE.search(without_tolerance_units(text))) and not (
            block and LABEL.search(in_rows(text))
        ):
            cue = _CUE.search(text)
            start = text.rfind("\n", 0, cue.start()) + 1 if cue else 0
            yield " ".join(text[start:].split())[:_QUOTED]


def blanket_doubts(notes: Iterable[str], dimensions: Iterable[str]) -> list[str]:
    """Doubt the first note that makes the plain dimensions basic or for reference. Both are given as texts."""
    has_stars = any("*" in text for text in dimensions)
    found = (words for text in notes for words in blanket_notes(text, has_stars=has_stars))
    if (words := next(found, None)) is None:
        return []
    message = say(
        "The note “{note}” is not applied, so the sizes keep their own or the general tolerance. Mark its sizes with "
        "a box or a star in place of the note, or give the general tolerance yourself.",
        note=words,
        setting="general_tolerance",
    )
    return [message]


def sheet_blanket_doubts(sheet: Sheet) -> list[str]:
    """Doubt such a note on a sheet, where it may stand in several pieces."""
    whole = [note.text for note in (*sheet.notes, *sheet.outer_notes) if TOPIC.search(note.text)]
    texts = [*whole, *paragraphs_about(sheet, TOPIC)] if whole else []
    return blanket_doubts(texts, (each.text for each in sheet.dimensions))


def _has_tolerance(text: str) -> bool:
    return bool(_TOPIC.search(text) and _HAS_VALUE.search(text))


def paragraphs_about(sheet: Sheet, topic: re.Pattern[str]) -> list[str]:
    """Return the whole text round each note in which the topic is found, with its pieces in reading order."""
    return [*_paragraphs(sheet.notes, topic), *_paragraphs(sheet.outer_notes, topic)]


def _all_paragraphs(sheet: Sheet) -> list[str]:
    return [
        text for notes in (sheet.notes, sheet.outer_notes) for text in _tolerance_paragraphs(tuple(notes))
    ]


@lru_cache(maxsize=2)  # several readers ask for those of the same sheet
def _tolerance_paragraphs(notes: tuple[Note, ...]) -> tuple[str, ...]:
    return tuple(_paragraphs(with_cells_paired(notes), _CUE))


def _in_millimetres(texts: list[str], sheet: Sheet, options: ReadingOptions) -> Iterator[str]:
    """Yield the paragraphs, with a plain ± turned from the unit that they name, or the sheet's, into millimetres."""
    sheet_unit = read_wordings(sheet, options)[1].unit if any(map(_HAS_VALUE.search, texts)) else 1.0
    for text in texts:
        unit, *others = value_units(text) or {sheet_unit} | (named_units(text) & {1.0, INCH})
        if {unit, sheet_unit} != {1.0} and not others:
            general = parse_general_tolerance(re.sub(r"(?<=[±-]) ?\.(?=\d)", "0.", without_units(text)))
            if general and isinstance(general.others, float):
                text = f"±{general.others / 2 * unit:.4f}"
        yield text


def decimal_block(sheet: Sheet, options: ReadingOptions) -> DecimalBlock | None:
    """Read the sheet's tolerances by decimal places. Return None if it has none, or if its rows disagree."""
    texts = [
        text
        for text in map(in_rows, _all_paragraphs(sheet))
        if LABEL.search(text) and _HAS_VALUE.search(text)
    ]
    if not texts:
        return None
    unit = read_wordings(sheet, options)[1].unit
    return read_decimal_block("\n\n".join(texts), unit)


def _paragraphs(notes: Sequence[Note], topic: re.Pattern[str]) -> Iterator[str]:
    cues = [index for index, note in enumerate(notes) if topic.search(note.text)][:_MOST_CUES]
    taken: set[int] = set()
    boxes = [note.extent for note in notes] if cues else []
    for cue in cues:
        if cue in taken:
            continue
        height = notes[cue].height
        around = boxes[cue].grown(_PARAGRAPH_REACH * height)
        level = [index for index, box in enumerate(boxes) if box[3] >= around[1] and box[1] <= around[3]]
        near = [index for index in level if index not in taken and around.overlaps(boxes[index])]
        members = [cue]
        taken.add(cue)
        for member in members:
            if len(members) == _MOST_PIECES:
                break
            left, bottom, right, top = boxes[member]
            beside = Box(left - _WORD_GAP * height, bottom, right + _WORD_GAP * height, top)
            above = Box(left, bottom - _LINE_GAP * height, right, top + _LINE_GAP * height)
            for index in near:
                touches = beside.overlaps(boxes[index]) or above.overlaps(boxes[index])
                if touches and index not in taken and len(members) < _MOST_PIECES:
                    members.append(index)
                    taken.add(index)
        yield _in_reading_order(_with_fractions([notes[index] for index in members]))


def _with_fractions(notes: list[Note]) -> list[Note]:
    """Join `IT14` over `2`, as KOMPAS sets them down, into `IT14/2` on the line between."""
    for above in [note for note in notes if _NUMERATOR.search(note.text)]:
        top = above.extent
        for below in notes:
            bottom = below.extent
            under = _LEAST_DROP * above.height < top.bottom - bottom.bottom < _MOST_DROP * above.height
            if (
                below.text == "2"
                and under
                and top.left - above.height < bottom.left < top.right + above.height
            ):
                drop = (top.bottom - bottom.bottom) / 2
                box = top._replace(bottom=top.bottom - drop, top=top.top - drop)
                notes = [note for note in notes if note is not above and note is not below]
                notes.append(replace(above, text=f"{above.text}/2", box=box))
                break
    return notes


def _joined(line: list[Note]) -> str:
    """Join the texts of one line from the left.

    No text continues the last line of a paragraph beside it, nor a standard that lacks its class.
    """
    texts = [note.text for note in sorted(line, key=lambda note: note.extent)]
    return "".join(
        text + ("\n" if "\n" in text or _ENDS_WITH_STANDARD.search(text) else " ") for text in texts
    ).rstrip()


def _in_reading_order(notes: list[Note]) -> str:
    lines: list[list[Note]] = []
    for note in sorted(notes, key=lambda note: -note.extent.top):
        if lines and lines[-1][0].extent.top - note.extent.top < _SAME_LINE * max(
            note.height, lines[-1][0].height
        ):
            lines[-1].append(note)
        else:
            lines.append([note])
    text = "\n".join(map(_joined, lines))
    # GOST numbers its items with no stop, and `2 H14` would pass for a size with its fit.
    return re.sub(
        r"(?m)^(\d\d?) +(?=[^\W\d]|[*±])",
        lambda item: item[0] if LABEL.match(text, item.start()) else f"{item[1]}. ",
        text,
    )
