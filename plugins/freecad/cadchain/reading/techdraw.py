"""The dimensions and the general-tolerance note on the pages that show a solid."""

import html
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import FreeCAD
from freecad.cadchain.reading.faces import Profile
from freecad.cadchain.reading.measured import End, Measured, number_text, read_callout
from freecad.cadchain.reading.sources import is_ours, shown_by
from freecad.cadchain.reading.views import (
    ON_VIEW,
    Ruler,
    is_detail,
    on_page,
    ruler_for,
    shows_true_length,
    unscaled,
)

from cadchain.model.callout import Callout, Kind
from cadchain.model.demands import Variant
from cadchain.model.part import ReadingOptions
from cadchain.model.sheet import Measure
from cadchain.model.size import Size
from cadchain.model.text import format_number, say
from cadchain.recognition.sheet.reasons import NOT_ALONG
from cadchain.recognition.symbols.variant_choice import with_table_tolerance

_VALUE = re.compile(r"%[-+ 0#]*\d*(?:\.(\d+))?([fFwWgGeErR])")
MEASURES = {
    "Radius": Measure.RADIUS,
    "Diameter": Measure.DIAMETER,
    "Angle": Measure.ANGULAR,
    "Angle3Pt": Measure.ANGULAR,
}
TEXT_HEIGHT = 3.5  # mm on the page: that of TechDraw's usual capitals. Only the GUI knows a dimension's own.
BEARINGS = {"DistanceX": 0.0, "DistanceY": 90.0}  # degrees on the page
_DIRECTIONS = {"DistanceX": FreeCAD.Vector(1, 0, 0), "DistanceY": FreeCAD.Vector(0, 1, 0)}
LOST = say("It has lost its hold on the view, or its page is not kept up to date. Repair it.")
_OFF_MIDDLE = 0.1  # of a diameter: a keyway or a flat moves the middle of a view off the axis
_MICRON = 0.00051  # a number shown to the micron is within this


def view_of(dimension: Any) -> Any:
    """Return the view that a dimension refers to, or None if it has lost it."""
    return dimension.References2D[0][0] if dimension.References2D else None


def dimensions_on(views: Sequence[Any], pages: Sequence[Any]) -> list[Any]:
    """Return the user's dimensions on the views, and those on the pages that have lost their view, in order."""
    found = pages[0].Document.Objects if pages else ()
    return [
        obj
        for obj in found
        if obj.isDerivedFrom("TechDraw::DrawViewDimension")
        and not is_ours(obj)
        and (view_of(obj) in views or (view_of(obj) is None and any(page in pages for page in obj.InList)))
    ]


def rulers_of(
    views: Sequence[Any], direction: Any, profile: Profile, model_unit: float
) -> dict[Any, Ruler | None]:
    """Return the ruler of each view that shows the axis at its length. It is None if the view is out of date."""
    return {
        view: ruler_for(view, direction * model_unit, profile.stations, profile.middle)
        for view in views
        if shows_true_length(view, direction)
    }


def value_of(dimension: Any, options: ReadingOptions) -> float:
    """Return what a dimension measures, in millimetres of the part or in degrees."""
    return float(abs(dimension.getRawValue())) * _unit_of(dimension, options)


def _unit_of(dimension: Any, options: ReadingOptions) -> float:
    return 1.0 if MEASURES.get(dimension.Type) is Measure.ANGULAR else options.model_unit


def measure_all(
    dimensions: Sequence[Any],
    direction: Any,
    rulers: Mapping[Any, Ruler | None],
    options: ReadingOptions,
    variant: Variant | None,
    beside: Mapping[str, tuple[str, str]],
) -> Iterator[Measured]:
    """Read each dimension's text, with any `beside` it, and find where it lies along the axis or across it."""
    for dimension in dimensions:
        view = view_of(dimension)
        value = value_of(dimension, options) if view else 0.0
        found = worded(dimension, value, options, beside.get(dimension.Name))
        if variant and found.callout.letter:
            found = _in_variant(found, dimension, value, options, variant)
        if view and value >= ON_VIEW:
            found = replace(found, across=_across(dimension, value, rulers.get(view)))
        if view is None or value < ON_VIEW:
            yield replace(found, reason=LOST, doubtful=True)
        elif view not in rulers:
            yield replace(
                found,
                reason=say("It lies on {view}, which does not show the axis at its length.", view=view.Label),
            )
        elif dimension.Type not in ("Distance", *_DIRECTIONS):
            yield replace(found, reason=NOT_ALONG)
        else:
            yield _located(found, dimension, on_page(view, direction), rulers[view])


def _in_variant(
    found: Measured, dimension: Any, value: float, options: ReadingOptions, variant: Variant
) -> Measured:
    """Give a letter's dimension the tolerance that the table has for it."""
    text, clash = with_table_tolerance(found.id, found.text, found.callout, variant)
    if text == found.text:
        return replace(found, clash=clash)
    measure = MEASURES.get(dimension.Type, Measure.LINEAR)
    return replace(found, text=text, callout=read_callout(text, measure, value, options))


def _across(dimension: Any, value: float, ruler: Ruler | None) -> tuple[float, float | None] | None:
    """Return the diameter that a dimension may measure, with its position if its ends lie on both sides of the axis."""
    if dimension.Type not in ("Diameter", "Distance", *_DIRECTIONS):
        return None
    if ruler is None or dimension.Type == "Diameter":
        return value, None
    ends = [unscaled(view_of(dimension), point) for point in dimension.getLinearPoints()]
    first, second = (end.cross(ruler.along).z for end in ends)
    if abs(abs(first - second) - value) > ON_VIEW or abs(first + second) > _OFF_MIDDLE * value:
        return None
    return value, ruler.position((ends[0] + ends[1]) / 2)


def _located(found: Measured, dimension: Any, along: Any, ruler: Ruler | None) -> Measured:
    view = view_of(dimension)
    first, second = (unscaled(view, point) for point in dimension.getLinearPoints())
    way = _DIRECTIONS.get(dimension.Type, second - first)
    if way.cross(along).Length > 1e-4 * way.Length:
        slanted = dimension.Type == "Distance" and abs(way.dot(along)) > 0.9 * way.Length
        reason = say("It is measured at a slant to the axis. Make it horizontal or vertical.")
        return replace(found, reason=reason if slanted else NOT_ALONG, doubtful=slanted)
    if ruler is None:
        reason = say(
            "It lies on {view}, which does not match the solid. Recompute the page.", view=view.Label
        )
        return replace(found, reason=reason, doubtful=True)

    def end(point: Any) -> End:
        is_centred = not is_detail(view) and len(shown_by(view)) == 1
        return ruler.position(point), point.cross(ruler.along).Length if is_centred else None

    return replace(found, ends=(end(first), end(second)), place=view.Name)


def worded(
    dimension: Any, value: float, options: ReadingOptions, beside: tuple[str, str] | None = None
) -> Measured:
    """Put a dimension's text together from its properties, and read it. `value` is what the dimension measures.

    TechDraw gives the text only with its GUI, and rounded, so its own text cannot be used. `beside` holds the
    separate texts that stand before and after it.
    """
    measure = MEASURES.get(dimension.Type, Measure.LINEAR)
    if measure is Measure.ANGULAR:
        options = replace(options, units=None)
    value = round(value, 3) if abs(value - round(value, 3)) < 2e-4 else round(value, 4)
    spec, shown = dimension.FormatSpec, []
    text = spec
    if not dimension.Arbitrary:
        number = number_text(value, options) + ("°" if measure is Measure.ANGULAR else "")
        text = _VALUE.sub(number, spec, count=1) if spec.strip() else number
        shown.append((spec, value))
    text = text.join(beside) if beside else text
    callout = read_callout(text, measure, value, options)
    typed = _typed_tolerance(dimension)
    unit = _unit_of(dimension, options)
    over = float(dimension.OverTolerance.Value) * unit
    under = -over if dimension.EqualTolerance else float(dimension.UnderTolerance.Value) * unit
    if dimension.TheoreticalExact:
        problem = say("It is boxed as theoretically exact, and has no tolerance of its own.")
        callout = replace(callout, basic=True, problem=callout.problem or problem)
    elif typed:
        text = f"{text} {typed}"
        callout = read_callout(text, measure, value, options)
    elif (over or under) and not dimension.ArbitraryTolerances:
        shown += [(dimension.FormatSpecOverTolerance, over), (dimension.FormatSpecUnderTolerance, under)]
        text += str(Size(0, over, under)).removeprefix("0")
        callout = _with_deviations(callout, over, under)
    if dimension.Type == "Area":
        callout = Callout(Kind.LINEAR, None)
    return Measured(dimension.Name, text.strip(), callout, warning=_rounding(dimension, shown, callout.unit))


def _typed_tolerance(dimension: Any) -> str:
    if not dimension.ArbitraryTolerances:
        return ""
    over, under = dimension.FormatSpecOverTolerance.strip(), dimension.FormatSpecUnderTolerance.strip()
    if dimension.EqualTolerance:
        return f"±{over.lstrip('+')}" if re.match(r"\+?[\d.,]+$", over) else str(over)
    return "/".join(filter(None, (over, under)))


def _with_deviations(callout: Callout, over: float, under: float) -> Callout:
    problem = None
    if over <= under:
        problem = say("Its upper deviation is not above its lower one.")
    elif callout.upper is not None and (callout.upper, callout.lower) != (round(over, 6), round(under, 6)):
        problem = say("It has one tolerance in its text and another in its properties.")
    if problem:
        return replace(callout, problem=callout.problem or problem)
    return replace(callout, upper=round(over, 6) + 0.0, lower=round(under, 6) + 0.0)


def _rounding(dimension: Any, shown: Sequence[tuple[str, float]], unit: float) -> str | None:
    for spec, value in shown:
        form = _VALUE.search(spec)
        if form and form[1] and form[2] in "fFwW":
            printed = float(f"{value / unit:.{form[1]}f}") * unit
            if abs(printed - value) > _MICRON:
                return say(
                    "The page rounds {value} in the dimension {id} to {places} decimals. The exact value is "
                    "used. Give its format more decimals.",
                    value=format_number(value),
                    id=dimension.Name,
                    places=int(form[1]),
                )
    return None


def notes_on(pages: Sequence[Any]) -> Iterator[tuple[Any, str]]:
    """Yield each text of the pages and their title blocks, after the object that holds it."""
    for page in pages:
        for obj in page.Views:
            if is_ours(obj):
                continue
            if obj.isDerivedFrom("TechDraw::DrawViewAnnotation"):
                yield obj, "\n".join(obj.Text)
            elif obj.isDerivedFrom("TechDraw::DrawRichAnno"):
                body = re.sub(r"(?s)<head.*?</head>", "", obj.AnnoText)
                yield obj, html.unescape(re.sub(r"<[^>]*>", "", re.sub(r"</p>|<br ?/?>", "\n", body))).strip()
        for text in getattr(page.Template, "EditableTexts", {}).values():
            yield page.Template, text
