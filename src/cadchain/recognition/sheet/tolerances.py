"""Gives a dimension its limits: from its drawn deviations, or else its fit, or else the general note."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from cadchain.model.callout import Callout, Kind
from cadchain.model.errors import InputError
from cadchain.model.geometry import Point
from cadchain.model.part import Dimension, Finding, Severity, ToleranceSource
from cadchain.model.size import System
from cadchain.model.text import say
from cadchain.notation.decimal_places import DecimalBlock
from cadchain.notation.general_note import parse_general_tolerance
from cadchain.standards import iso286
from cadchain.standards.general import GeneralTolerance

General = GeneralTolerance | DecimalBlock

_LENGTHS = (Kind.LINEAR, Kind.ORDINATE, Kind.DIAMETER)


def choose_general_tolerance(
    given: str | None, note: str | None
) -> tuple[GeneralTolerance | None, list[str]]:
    """Choose the user's general tolerance, or else the note's, and say if the note cannot be read."""
    if given is not None:
        general = parse_general_tolerance(given)
        if general is None:
            raise InputError(
                "cannot read the general tolerance {text}: write it as 'ISO 2768-m' or 'H14, h14, ±IT14/2'",
                text=repr(given),
            )
        return general, []
    general = parse_general_tolerance(note) if note else None
    if note and general is None:
        return None, [unread_note(note)]
    return general, []


def unread_note(note: str) -> str:
    """Say that a note looks like a tolerance and is not used, and quote it."""
    return say(
        "The note “{note}” looks like a tolerance, but was not understood and is not used. If it holds for a "
        "length, give that tolerance yourself.",
        note=note,
    )


def general_applied(general: General, texts: list[str]) -> str:
    """Say that the dimensions with these texts take their limits from the general tolerance."""
    return say("The general tolerance {name} is applied to {texts}.", name=general.name, texts=texts)


def toleranced(
    id: str,
    text: str,
    callout: Callout,
    general: General | None = None,
    system: System | None = None,
    anchor: Point | None = None,
) -> Dimension:
    """Return a dimension with its deviations, joined to no faces yet.

    With no `system`, a general tolerance is taken only if it is the same for holes, shafts and steps.
    """
    bare = Dimension(id, callout.kind, text, callout.nominal, fit=callout.fit, anchor=anchor)
    if callout.upper is not None or callout.lower is not None:
        upper, lower = callout.upper or 0.0, callout.lower or 0.0
        return replace(bare, upper=upper, lower=lower, tolerance_from=ToleranceSource.DRAWN)
    if callout.nominal is None or callout.kind not in _LENGTHS or callout.problem:
        return bare
    if isinstance(general, DecimalBlock):
        general = general.tolerance_of(text, callout)
    if callout.fit:
        field, source = _fit_field(bare), ToleranceSource.FIT
    elif general and not callout.reference:
        field, source = _general_field(general, callout.nominal, system), ToleranceSource.GENERAL
    else:
        return bare
    return replace(bare, upper=field[0], lower=field[1], tolerance_from=source) if field else bare


def _fit_field(dimension: Dimension) -> tuple[float, float] | None:
    if dimension.fit is None or dimension.nominal is None:
        return None
    try:
        return iso286.deviations(dimension.nominal, dimension.fit)
    except InputError:
        return None


def _general_field(
    general: GeneralTolerance, nominal: float, system: System | None
) -> tuple[float, float] | None:
    try:
        fields = {general.deviations(nominal, each) for each in ([system] if system else System)}
    except InputError:
        return None
    return fields.pop() if len(fields) == 1 else None


def fit_doubts(id: str, text: str, callout: Callout) -> list[str]:
    """Say so if a size's fit is not defined, or does not agree with the deviations beside it."""
    link = replace(toleranced(id, text, callout), faces=(1, 2))
    return [found.message for found in tolerance_findings([link], None)] if callout.fit else []


def tolerance_findings(dimensions: Sequence[Dimension], general: General | None) -> Iterator[Finding]:
    """Warn of the links whose limits are missing or in doubt."""
    bare = []
    for link in dimensions:
        if link.faces is None:
            continue
        code = "no_tolerance"
        if link.nominal is None:
            code = "no_value"
            message = say("The dimension {text} has no value. Give its letter a value.", text=link.text)
        elif link.size:
            field = _fit_field(link)
            if (
                not field
                or max(abs(field[0] - link.size.upper), abs(field[1] - link.size.lower)) < iso286.FIT_ROUNDING
            ):
                continue
            code = "fit_mismatch"
            message = say(
                "The deviations drawn in {text} are not those of its fit, {upper} and {lower}. "
                "The drawn ones are used.",
                text=link.text,
                upper=float(field[0]),
                lower=float(field[1]),
            )
        elif link.fit:
            message = say("ISO 286 does not define the fit in {text}. Draw its deviations.", text=link.text)
        elif general:
            message = say(
                "The general tolerance {name} gives no limits for {text}. Draw its deviations.",
                name=general.name,
                text=link.text,
            )
        else:
            bare.append(link)
            continue
        yield Finding(code, Severity.WARNING, message, link.faces, (link.id,))
    if bare:
        message = say(
            "No tolerance is drawn for {texts}, and the drawing has no general-tolerance note. Draw the "
            "tolerances, or give a general tolerance such as “ISO 2768-m”.",
            texts=[link.text for link in bare],
            setting="general_tolerance",
        )
        yield Finding("no_tolerance", Severity.WARNING, message, (), tuple(link.id for link in bare))
