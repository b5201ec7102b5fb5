"""Chooses the unit of a sheet's bare numbers. A file's setting is often a template's, and so is a title block's."""

import math
import re
from collections.abc import Sequence
from functools import lru_cache
from statistics import median, mode
from typing import NamedTuple

from cadchain.model.callout import Kind
from cadchain.model.errors import InputError
from cadchain.model.part import ReadingOptions
from cadchain.model.sheet import Sheet, SheetDimension
from cadchain.model.text import say
from cadchain.model.units import UNIT_SIZES, unit_codes, unit_names
from cadchain.notation.dimension_text import Wording
from cadchain.notation.spelling import INCH, MICROMETRE
from cadchain.notation.unit_note import StatedUnit, stated_units, tolerance_units, unconverted_units

_FOOT = 12 * INCH
_NAMES = {"mm": 1.0, "inch": INCH, "in": INCH, "inches": INCH}
_METRIC_NOTE = re.compile(r"ISO ?2768|GB/T|JIS ?B|IT1\d|[А-я]{4}")
_INCH_NUMBER = re.compile(r"(?<![\w.,])\.\d\d")  # metric practice keeps the zero before the point
_WHOLE_TOLERANCE = re.compile(r"(?:±|\+/-) ?\d+(?![\d.,]| ?[°'µμм])")
_THOUSANDTHS = re.compile(r"[^-+±]*\d[.,]\d{3}")
# Text is 2.5 to 7 mm high, or 0.1 to 0.25 inch; few machined parts are longer than 40 inches.
_INCH_TEXT, _METRIC_TEXT, _LONG_IN_INCHES = 0.6, 1.5, 40
_FACTOR_ROUNDING = 0.002  # of a dimension's factor, as 1/25.4 is typed 0.0394
_IN_PROPORTION = 4  # text heights in the longest dimension; larger text was left at a default
# Points for a unit. What is done on purpose outweighs the file's setting, and so does one strong habit.
_FOR_CONVERSION = 6  # a factor of 25.4, or a second value in brackets
_FOR_FRACTIONS = 4
_FOR_METRIC_STANDARD = 3  # an ISO fit, or a note that cites ISO or is in Cyrillic
_FOR_STRONG_HABIT = 2.5  # no zero before the point, or text of a metric height
_FOR_SETTING = 2
_FOR_WEAK_HABIT = 1.5  # a decimal comma, or text of an inch height
_CLEAR_LEAD = 2  # points by which one unit must beat the other; a smaller lead is for the user to confirm
_AGAINST_A_NOTE = 4  # points of lead from which the sizes cast doubt on a note
# Millimetres that the longest size must come to, if the file's setting is to be believed.
_PLAUSIBLE_LENGTHS = {UNIT_SIZES["cm"]: (1, 3000), UNIT_SIZES["m"]: (1, 5000), MICROMETRE: (0.1, 3000)}
_METRIC_TEXT_HEIGHTS = (_METRIC_TEXT, 20)  # drawing units; text for millimetres is in this range

_Read = Sequence[tuple[SheetDimension, Wording]]


class Units(NamedTuple):
    """Holds the unit of a sheet's bare numbers, and what the user must be told of the choice."""

    unit: float  # millimetres in a bare number's unit
    assumption: str | None = None
    doubt: str | None = None  # set if the sheet also speaks for another unit
    deviations: StatedUnit | None = None  # a note that gives the deviations another unit


def sheet_units(sheet: Sheet, options: ReadingOptions, read: _Read) -> Units:
    """Choose the units by the user's word, a note, the way that sizes are written, or the file's setting."""
    if options.units is not None and options.units.lower() not in _NAMES:
        raise InputError("The units {units} are not known. Give mm or inch.", units=repr(options.units))
    notes = re.sub(r"[^\S\n]+", " ", "\n".join([note.text for note in (*sheet.notes, *sheet.outer_notes)]))
    units = Units(_NAMES[options.units.lower()]) if options.units else _found_units(sheet, notes, read)
    _, of_tolerances, unconverted = _unit_statements(notes)
    unread = (words for words, of_deviations in unconverted if of_deviations or not options.units)
    if words := next(unread, None):
        return units._replace(doubt=unused_unit_note(words))
    apart = {each.unit: each for each in of_tolerances if each.unit != units.unit}
    is_fine = (units.unit, *apart) == (1.0, MICROMETRE) and apart[MICROMETRE].is_sure
    # A whole general tolerance in another paragraph may be in either unit.
    if is_fine and not _WHOLE_TOLERANCE.search(notes):
        return units._replace(deviations=apart[MICROMETRE])
    if apart:
        return units._replace(doubt=units.doubt or unused_unit_note(next(iter(apart.values())).words))
    return units


def unused_unit_note(words: str) -> str:
    """Say that a note on units is not applied to some of the numbers."""
    return say(
        "The note “{note}” is not applied to all the numbers. Check the sizes that were read, and write the unit "
        "after each that is wrong, as in 20 ±5 µm.",
        note=words,
    )


@lru_cache(maxsize=1)  # several readers ask for the units of the same sheet
def _unit_statements(notes: str) -> tuple[list[StatedUnit], list[StatedUnit], list[tuple[str, bool]]]:
    """Return what a sheet's text says about the unit of its sizes, that of its deviations, and any other."""
    return [*stated_units(notes)], [*tolerance_units(notes)], [*unconverted_units(notes)]


def _found_units(sheet: Sheet, notes: str, read: _Read) -> Units:
    """Choose the units by what the sheet itself says. `notes` is all its free text."""
    stated = _unit_statements(notes)[0]
    sure = {each.unit for each in stated if each.is_sure}
    lengths = [
        (dimension, wording)
        for dimension, wording in read
        if wording.callout.kind is not Kind.ANGULAR and wording.callout.nominal and not dimension.problem
    ]
    bare = [(dimension, wording) for dimension, wording in lengths if wording.unit is None]
    inch, metric = _signs(sheet, notes, lengths, bare) if bare else (0.0, 0.0)
    if len(sure) == 1:
        return _by_note(next(each for each in stated if each.is_sure), inch - metric)
    if not bare:
        return Units(_most_marked(lengths))
    units = (_by_setting(sheet, bare) if inch <= metric else None) or _by_signs(sheet, inch, metric)
    if others := [each.words for each in stated if each.unit != units.unit]:
        return _in_doubt(units.unit, say("A note says “{note}”.", note=others[0]))
    if min(inch, metric) and abs(inch - metric) < _CLEAR_LEAD:
        return _in_doubt(units.unit, say("The sheet has signs of both inches and millimetres."))
    return units


def _in_doubt(unit: float, cause: str) -> Units:
    message = say(
        "Sizes with no unit are taken as {unit}, which is not certain. {cause} Set the units, or state them in "
        "one note such as ALL DIMENSIONS IN CM.",
        unit=unit_names(unit_codes([unit])),
        cause=cause,
        setting="units",
    )
    return Units(unit, doubt=message)


def _by_note(note: StatedUnit, lead_of_inches: float) -> Units:
    """Take the unit that a note states. It is in doubt if the sizes are clearly written for the other system."""
    name = unit_names(unit_codes([note.unit]))
    if (-lead_of_inches if note.unit == INCH else lead_of_inches) >= _AGAINST_A_NOTE:
        message = say(
            "Sizes are taken as {unit}, as the note “{note}” says, but they are written as if in another unit. "
            "Set the units to confirm or to change this.",
            unit=name,
            note=note.words,
            setting="units",
        )
        return Units(note.unit, doubt=message)
    if note.unit == 1.0:
        return Units(1.0)
    return Units(
        note.unit, say("Sizes are taken as {unit}, as a note says, and given in millimetres.", unit=name)
    )


def _by_setting(sheet: Sheet, bare: _Read) -> Units | None:
    """Weigh a file's setting to centimetres, metres or micrometres. Return None if it plainly does not apply.

    Some programs set every new file to metres, so the setting counts only if it gives a part of a likely length.
    """
    if sheet.unit not in _PLAUSIBLE_LENGTHS:
        return None
    factor = median(dimension.factor for dimension, _ in bare)
    shown = [
        each for each in (1.0, *_PLAUSIBLE_LENGTHS) if math.isclose(each * factor, sheet.unit, rel_tol=1e-3)
    ]
    unit = shown[0] if shown else sheet.unit  # a factor may convert the file's unit, or only undo a scale
    if unit == 1.0:
        return Units(1.0)
    least, greatest = _PLAUSIBLE_LENGTHS[unit]
    is_likely = least <= unit * max(wording.callout.nominal or 0.0 for _, wording in bare) <= greatest
    if not is_likely and sheet.unit == UNIT_SIZES["m"]:
        return None
    cause = say("The file is set to {unit}.", unit=unit_names(unit_codes([sheet.unit])))
    low, high = _METRIC_TEXT_HEIGHTS
    height = median(dimension.text_height for dimension, _ in bare)
    in_proportion = max(dimension.geometric for dimension, _ in bare) > _IN_PROPORTION * height
    looks_usual = (low <= height <= high and in_proportion) or any(each.callout.fit for _, each in bare)
    is_whole = unit > INCH and all(not (each.callout.nominal or 0.0) % 1 for _, each in bare)
    return _in_doubt(unit if is_likely and not (looks_usual or is_whole) else 1.0, cause)


def _by_signs(sheet: Sheet, inch: float, metric: float) -> Units:
    """Choose inches or millimetres by the points for each, and say so unless nothing speaks for inches."""
    if inch > metric:
        return Units(
            INCH,
            say(
                "Sizes with no unit are taken as inches, and given in millimetres. "
                "If they are millimetres, set the units to mm.",
                setting="units",
            ),
        )
    if sheet.unit == 1.0 and not inch:
        return Units(1.0)
    if sheet.unit == INCH:
        return Units(
            1.0,
            say(
                "The file is set to inches, but its sizes look metric and are taken as millimetres. "
                "If they are inches, set the units to inch.",
                setting="units",
            ),
        )
    return Units(
        1.0,
        say(
            "Sizes with no unit are taken as millimetres. If they are inches, set the units to inch.",
            setting="units",
        ),
    )


def _most_marked(lengths: _Read) -> float:
    return mode([wording.unit or 1.0 for _, wording in lengths] or [1.0])


def _signs(
    sheet: Sheet,
    notes: str,
    lengths: _Read,
    bare: _Read,
) -> tuple[float, float]:
    """Return the weight of what speaks for inches, and for millimetres."""
    texts = [dimension.text for dimension, _ in bare]
    wordings = [wording for _, wording in bare]
    factor = median(dimension.factor for dimension, _ in bare)
    height = median(dimension.text_height for dimension, _ in bare)
    longest = max(wording.callout.nominal or 0.0 for wording in wordings)
    duals = [wording.unit for _, wording in lengths if wording.is_dual]
    small = longest < _LONG_IN_INCHES
    thousandths = 2 * sum(bool(_THOUSANDTHS.match(text)) for text in texts) > len(texts)
    in_proportion = max(dimension.geometric for dimension, _ in bare) > _IN_PROPORTION * height
    inch = (
        _FOR_SETTING * (sheet.unit in (INCH, _FOOT))
        + _FOR_CONVERSION * (abs(factor * INCH - 1) < _FACTOR_ROUNDING)
        + _FOR_CONVERSION * (INCH in duals)
        + _FOR_FRACTIONS * any(wording.fractions for wording in wordings)
        + _FOR_STRONG_HABIT * (small and any(map(_INCH_NUMBER.search, texts)))
        + _FOR_WEAK_HABIT * (small and height < _INCH_TEXT) * (thousandths + (sheet.unit == INCH))
    )
    metric = (
        _FOR_SETTING * (sheet.unit == 1.0)
        + _FOR_CONVERSION * (abs(factor / INCH - 1) < _FACTOR_ROUNDING)
        + _FOR_CONVERSION * (1.0 in duals)
        + _FOR_METRIC_STANDARD * any(wording.callout.fit for wording in wordings)
        + _FOR_METRIC_STANDARD * bool(_METRIC_NOTE.search(notes))
        + _FOR_STRONG_HABIT * (height >= _METRIC_TEXT and in_proportion and not (small and thousandths))
        + _FOR_WEAK_HABIT * any(re.search(r"\d,\d", text) for text in texts)
    )
    return inch, metric
