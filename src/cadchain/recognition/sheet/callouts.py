"""Reads what all the dimensions of a sheet say, in millimetres."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import NamedTuple

from cadchain.model.callout import Callout, Kind
from cadchain.model.part import ReadingOptions
from cadchain.model.sheet import Sheet, SheetDimension
from cadchain.model.text import Phrase, say
from cadchain.model.units import unit_codes
from cadchain.notation.dimension_text import Wording, read_dimension_text
from cadchain.notation.size import LONGEST_TEXT, parse_limits
from cadchain.notation.spelling import INCH, MICROMETRE, latin, plain_signs, remark_splits
from cadchain.recognition.sheet.neighbours import with_neighbours
from cadchain.recognition.sheet.units import Units, sheet_units, unused_unit_note

_DEVIATION = re.compile(r"\d[ (]*[-+±] ?[\d.]|\d 0 ?/? ?-")
_WHOLE_DEVIATIONS = re.compile(r"([^-+±]*\d[ (]*(?:0 ?/? ?)?[-+±] ?\d+(?: ?/? ?[-+]?\d+)?)(\)?(?: \D*)?)")


class SheetCallouts(NamedTuple):
    """Holds what the dimensions of a sheet say, and what the user must be told of the reading."""

    callouts: tuple[Callout, ...]  # one for each dimension, in the sheet's order
    assumptions: tuple[str, ...]
    unit_doubts: tuple[str, ...]  # a sentence, if the unit of the bare numbers is not certain
    input_units: str  # as `unit_codes` names them


def read_callouts(sheet: Sheet, options: ReadingOptions) -> SheetCallouts:
    """Read every dimension of a sheet, together with the separate texts that touch it."""
    sheet, joined, doubts, _ = with_neighbours(sheet)
    read, units = read_wordings(sheet, options)
    letters = {latin(name): value for name, value in options.letters.items()}
    callouts = tuple(
        replace(callout, doubts=(*callout.doubts, *doubts.get(index, ())))
        for index, (dimension, wording) in enumerate(read)
        for callout in [_callout(dimension, wording, units.unit, letters)]
    )
    assumptions = [units.assumption] if units.assumption else []
    assumptions += [
        unknown_remark(one.text, each.callout.remark) for one, each in read if each.callout.remark
    ]
    if units.deviations:
        assumptions.append(
            say(
                "Whole deviations are taken as micrometres, as the note “{note}” says.",
                note=units.deviations.words,
            )
        )
    assumptions += [joined_note(joined)] if joined else []
    if zero := [dimension.id for dimension, wording in read if wording.zero_tolerance]:
        assumptions.append(
            say("A tolerance of zero is taken as no tolerance, in the dimensions {ids}.", ids=zero)
        )
    if unused := [name for name in options.letters if all(one.letter != latin(name) for one in callouts)]:
        assumptions.append(
            say("No dimension has the letters {letters}; their values were not used.", letters=unused)
        )
    unit_doubts = (units.doubt,) if units.doubt else ()
    fine = [MICROMETRE] if any(wording.tolerance_unit for _, wording in read) else []
    return SheetCallouts(callouts, tuple(assumptions), unit_doubts, input_units(callouts, units.unit, fine))


def joined_note(ids: list[str]) -> str:
    """Say that these dimensions have taken in the texts beside them."""
    return say("Separate text beside these dimensions is read as a part of their text: {ids}.", ids=ids)


def input_units(callouts: Iterable[Callout], otherwise: float = 1.0, more: Iterable[float] = ()) -> str:
    """Name the units in which the lengths are written, and `more`. With no lengths, name the unit `otherwise`."""
    lengths = (each for each in callouts if each.kind not in (Kind.ANGULAR, Kind.THREAD) and each.nominal)
    return unit_codes([*([each.unit for each in lengths] or [otherwise]), *more])


def is_unread(dimension: SheetDimension, callout: Callout) -> bool:
    """Tell whether a dimension is drawn as a size of the part, but is lost because of its text."""
    is_size = callout.kind not in (Kind.CHAMFER, Kind.THREAD) and not (callout.reference or callout.basic)
    return bool(is_size and callout.problem and not dimension.problem)


def callout_doubts(text: str, callout: Callout) -> list[str]:
    """List what the user has to confirm about a dimension that is used."""
    return [*([unknown_remark(text, callout.remark)] if callout.remark else []), *callout.doubts]


def read_wordings(
    sheet: Sheet, options: ReadingOptions
) -> tuple[list[tuple[SheetDimension, Wording]], Units]:
    """Read each dimension's text in its own units, and choose the units of the sheet's bare numbers."""
    read = [(one, _wording(one, options.letters)) for one in sheet.dimensions]
    units = sheet_units(sheet, options, read)
    if note := units.deviations:
        read = [(one, _in_micrometres(one, wording, options.letters)) for one, wording in read]
        if any(_has_bare_deviations(one, wording) for one, wording in read):
            units = units._replace(doubt=units.doubt or unused_unit_note(note.words))
    return read, units


def _has_bare_deviations(dimension: SheetDimension, wording: Wording) -> bool:
    """Tell whether a length's text has signed deviations with no unit, and no class that could show their unit."""
    callout = wording.callout
    is_settled = (
        callout.kind in (Kind.ANGULAR, Kind.THREAD) or callout.fit or wording.unit or wording.tolerance_unit
    )
    return not is_settled and bool(_DEVIATION.search(plain_signs(dimension.text)))


def _in_micrometres(dimension: SheetDimension, wording: Wording, letters: Mapping[str, float]) -> Wording:
    """Read a dimension's deviations as micrometres, if they are whole numbers. Decimals or limits may be mm."""
    whole = _WHOLE_DEVIATIONS.fullmatch(plain_signs(dimension.text))
    if not (whole and _has_bare_deviations(dimension, wording)) or parse_limits(whole[1]):
        return wording
    fine = _wording(replace(dimension, text=f"{whole[1]} µm{whole[2]}"), letters)
    return fine if fine.tolerance_unit else wording


def _wording(dimension: SheetDimension, letters: Mapping[str, float]) -> Wording:
    """Read a dimension's text. If only the words after the size are not understood, set those aside."""

    def read(text: str) -> Wording:
        return read_dimension_text(text, dimension.measure, dimension.geometric * dimension.factor, letters)

    whole = read(dimension.text)
    if whole.callout.problem and whole.callout.nominal is None and len(dimension.text) <= LONGEST_TEXT:
        for size, remark in remark_splits(dimension.text):
            if (wording := read(size)).callout.nominal is not None:
                return replace(wording, callout=replace(wording.callout, remark=remark))
    return whole


def unknown_remark(text: str, remark: str) -> Phrase:
    """Say that a dimension is used although the words after its size were not understood."""
    return say(
        "The dimension {text} is used without its remark “{remark}”, which was not understood. Confirm that the "
        "size holds for the finished part.",
        text=text,
        remark=remark,
    )


def _callout(
    dimension: SheetDimension, wording: Wording, sheet_unit: float, letters: Mapping[str, float]
) -> Callout:
    callout = wording.callout
    unit = 1.0 if callout.kind is Kind.ANGULAR else wording.unit or sheet_unit

    def millimetres(value: float | None, unit: float = unit) -> float | None:
        return None if value is None else round(value * unit, 9) + 0.0

    nominal, basic = millimetres(callout.nominal), callout.basic or dimension.boxed
    problem = dimension.problem or callout.problem
    if callout.letter and nominal is None:
        nominal = letters.get(callout.letter)
        if nominal is None:
            problem = problem or say("No value is given for its letter {letter}.", letter=callout.letter)
    if wording.fractions and unit != INCH:
        nominal, problem = (
            None,
            problem or say("It has a fraction of an inch, but the sheet is in millimetres."),
        )
    if basic and callout.upper is None and not callout.fit:
        problem = problem or say("It is boxed as theoretically exact, and has no tolerance of its own.")
    return replace(
        callout,
        nominal=nominal,
        upper=millimetres(callout.upper, wording.tolerance_unit or unit),
        lower=millimetres(callout.lower, wording.tolerance_unit or unit),
        problem=problem,
        basic=basic,
        unit=unit,
    )
