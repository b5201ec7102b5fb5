"""A TechDraw view as a sheet, with its dimensions and the texts of its page."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from freecad.cadchain.reading.sources import page_of
from freecad.cadchain.reading.techdraw import (
    BEARINGS,
    LOST,
    MEASURES,
    TEXT_HEIGHT,
    dimensions_on,
    notes_on,
    view_of,
    worded,
)
from freecad.cadchain.reading.views import ON_VIEW, scale_of, unscaled, wait_for_views
from freecad.cadchain.vector.flat import (
    Flat,
    curve_of,
    distinct_places,
    point_of,
    rim_points,
    sector_of,
    sheet_of,
    typed_size,
)

from cadchain.model.errors import InputError
from cadchain.model.part import ReadingOptions
from cadchain.model.sheet import Measure, Note, SheetDimension, Stroke
from cadchain.recognition.vector.plane import bearing, offsets


def read_view(view: Any) -> Flat:
    """Read a view's visible edges, its dimensions and its page's texts. The page must be kept up to date."""
    page = page_of(view)
    if page is None or not page.KeepUpdated:
        raise InputError("{name} is on no page that is kept up to date.", name=view.Label)
    wait_for_views()
    scale = scale_of(view)
    curves = [curve_of(edge, Stroke.SOLID, (1 / scale, -1 / scale)) for edge in view.getVisibleEdges()]
    objects = dimensions_on([view], [page])
    read = [_dimension(each, scale) for each in objects]
    dimensions = [dimension for dimension, _ in read]
    places = distinct_places(
        (f"{each.id}.{index}", point)
        for each in dimensions
        if each.measure is Measure.LINEAR and not each.problem
        for index, point in enumerate(each.points)
    )
    sheet = replace(
        sheet_of(view, curves, dimensions, _notes(view, page)),
        remarks=tuple(warning for _, warning in read if warning),
        outer_notes=tuple(
            Note(text, (0.0, 0.0), TEXT_HEIGHT) for obj, text in notes_on([page]) if obj is page.Template
        ),
    )
    return Flat(sheet, places, {each.Name: each.Label for each in objects})


def set_tolerance(view: Any, dimension: str, text: str) -> None:
    """Write a typed tolerance into the properties of a view's dimension."""
    obj = view.Document.getObject(dimension)
    size = typed_size(abs(obj.getRawValue()), text, MEASURES.get(obj.Type))
    obj.ArbitraryTolerances, obj.EqualTolerance = False, size.is_symmetric
    obj.FormatSpecOverTolerance = obj.FormatSpecUnderTolerance = "%+.3w"
    obj.OverTolerance, obj.UnderTolerance = float(size.upper), float(size.lower)


def _notes(view: Any, page: Any) -> Iterator[Note]:
    holders = [view, *(each for each in view.InList if each.isDerivedFrom("TechDraw::DrawProjGroup"))]
    x, y = (sum(getattr(each, axis).Value for each in dict.fromkeys(holders)) for axis in "XY")
    scale = scale_of(view)
    for obj, text in notes_on([page]):
        if obj is not page.Template:
            yield Note(text, ((obj.X.Value - x) / scale, (obj.Y.Value - y) / scale), TEXT_HEIGHT / scale)


def _dimension(obj: Any, scale: float) -> tuple[SheetDimension, str | None]:
    """Read a dimension, and return also what the user is to be warned of."""
    view, measure = view_of(obj), MEASURES.get(obj.Type, Measure.LINEAR)
    value = abs(obj.getRawValue()) if view else 0.0
    said, at = worded(obj, value, ReadingOptions()), (obj.X.Value / scale, obj.Y.Value / scale)
    boxed = bool(obj.TheoreticalExact)
    problem = None if boxed else said.callout.problem
    found = SheetDimension(
        obj.Name,
        measure,
        (at, at),
        0.0,
        value,
        said.text,
        at,
        TEXT_HEIGHT / scale,
        boxed=boxed,
        problem=problem,
    )
    placed = _placed(found, obj, view) if value > ON_VIEW and obj.Type != "Area" else None
    return placed or replace(found, problem=LOST), said.warning


def _placed(found: SheetDimension, obj: Any, view: Any) -> SheetDimension | None:
    """Give a dimension its points. Return None unless they give its value, as a foreshortened or stale one's do not."""
    value = found.geometric
    if found.measure is Measure.ANGULAR:
        one, other, vertex = (point_of(unscaled(view, point)) for point in obj.getAnglePoints())
        sector = sector_of(vertex, one, other, value)
        return sector and replace(found, points=(one, other), sector=sector)
    if found.measure is not Measure.LINEAR:
        circle = view.getEdgeBySelection(obj.References2D[0][1][0]).Curve
        across = found.measure is Measure.DIAMETER
        if circle.TypeId != "Part::GeomCircle" or abs(circle.Radius * (1 + across) - value) > ON_VIEW:
            return None
        return replace(found, points=rim_points(point_of(circle.Center), circle.Radius, across=across))
    one, other = (point_of(unscaled(view, point)) for point in obj.getLinearPoints())
    direction = BEARINGS.get(obj.Type, bearing(one, other))
    if abs(abs(offsets(one, direction, other)[0]) - value) > ON_VIEW:
        return None
    return replace(found, points=(one, other), direction=direction)
