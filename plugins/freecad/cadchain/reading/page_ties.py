"""Ties a point of a TechDraw page to the face or the cylinder that it shows."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import FreeCAD
from freecad.cadchain.reading.sources import page_of, shown_by
from freecad.cadchain.reading.views import Ruler, is_detail, scale_of

from cadchain.model.demands import PartCylinder
from cadchain.model.part import Face

REACH = 1.5  # mm of paper from a tip to its line: these are placed by hand, and snap to nothing
_TOO_CLOSE = (
    0.3  # mm of paper: a tip that is not this much nearer to one line than to another may mean either
)
_MARGIN = 25.0  # mm of paper round a view's outline, in which its dimensions and symbols stand
_SQUARE = math.cos(math.radians(10))  # a symbol that leans more than this stands on a slope

Surfaces = tuple[tuple[int, ...], tuple[int, ...]]  # faces and cylinders


class Tip(NamedTuple):
    """Holds the point of a symbol or of an arrow, in millimetres of paper from the middle of its view."""

    view: Any
    point: Any
    way: Any = None  # the direction in which a symbol stands on its line, if that is known


def on_paper(view: Any) -> Any:
    """Return the middle of a view on its page. An item of a projection group is placed from the group."""
    groups = (obj for obj in view.InList if obj.isDerivedFrom("TechDraw::DrawProjGroup"))
    holders = {view, *(group for group in groups if view in group.Views)}
    return sum((FreeCAD.Vector(float(obj.X), float(obj.Y), 0) for obj in holders), FreeCAD.Vector())


def parent_of(note: Any) -> Any:
    """Return the view or the leader from which an annotation or a symbol is placed, or None if it has none."""
    return getattr(note, "Owner", None) or getattr(note, "AnnoParent", None)


def views_near(page: Any, point: Any, views: Sequence[Any]) -> list[Any]:
    """List the views of a page in whose surroundings a point of it lies."""

    def holds(view: Any) -> bool:
        boxes, offset = [edge.BoundBox for edge in view.getVisibleEdges()], point - on_paper(view)
        width = max((max(-box.XMin, box.XMax) for box in boxes), default=0.0)
        height = max((max(-box.YMin, box.YMax) for box in boxes), default=0.0)
        return bool(abs(offset.x) <= width + _MARGIN and abs(offset.y) <= height + _MARGIN)

    return [view for view in views if page_of(view) is page and holds(view)]


class _Line(NamedTuple):
    surfaces: Surfaces
    off: float  # from the tip to the endless line, in millimetres of paper
    past: float  # and along it, to the nearest end of the surface


@dataclass(frozen=True)
class Ties:
    """Finds the surface at a tip, in the views that show the part's axis at its length."""

    rulers: Mapping[Any, Ruler | None]
    faces: Sequence[Face]
    cylinders: Sequence[PartCylinder]
    turned: bool

    def at(self, tip: Tip) -> Surfaces | None:
        """Return the one surface that a tip touches, or else the one on whose extension it lies."""
        ruler = self.rulers.get(tip.view)
        if ruler is None or is_detail(tip.view) or len(shown_by(tip.view)) > 1:
            return None
        lines = [line for line in self._lines(tip, ruler) if line.off <= REACH]
        touched = sorted((math.hypot(off, past), surfaces) for surfaces, off, past in lines if past <= REACH)
        if len(touched) > 1 and touched[1][0] - touched[0][0] < _TOO_CLOSE:
            return None
        return touched[0][1] if touched else lines[0].surfaces if len(lines) == 1 else None

    def _lines(self, tip: Tip, ruler: Ruler) -> list[_Line]:
        point = tip.point / scale_of(tip.view)
        scale = scale_of(tip.view) / float(ruler.along.Length)  # from the part to the paper
        position, radius = ruler.position(point), point.cross(ruler.along).Length
        along = abs(tip.way.dot(ruler.along)) / ruler.along.Length if tip.way else None

        def past(value: float, spans: Sequence[tuple[float, float]]) -> float:
            return scale * min((max(low - value, value - high, 0.0) for low, high in spans), default=0.0)

        # A view of a part that is not round does not tell where across it a face lies.
        faces = [
            _Line(
                ((face.number,), ()),
                scale * abs(position - face.position),
                past(radius, face.spans) if self.turned else 0.0,
            )
            for face in self.faces
            if along is None or along >= _SQUARE
        ]
        return faces + [
            _Line(((), (each.number,)), scale * abs(radius - each.diameter / 2), past(position, [each.span]))
            for each in self.cylinders
            if along is None or math.sqrt(max(0.0, 1 - along**2)) >= _SQUARE
        ]
