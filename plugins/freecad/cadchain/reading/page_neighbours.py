"""Accounts for the annotations of a page that touch a dimension's text or name a unit, as on a DXF sheet."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import FreeCAD
from freecad.cadchain.reading.measured import Measured
from freecad.cadchain.reading.page_ties import on_paper, parent_of, views_near
from freecad.cadchain.reading.sources import page_of, pages_of
from freecad.cadchain.reading.techdraw import BEARINGS, MEASURES, TEXT_HEIGHT, notes_on, view_of, worded

from cadchain.model.geometry import Box, Point
from cadchain.model.part import Finding, ReadingOptions, Severity
from cadchain.model.sheet import Measure, Note, Sheet, SheetDimension
from cadchain.notation.general_note import parse_general_tolerance
from cadchain.notation.spelling import INCH
from cadchain.notation.unit_note import stated_units, tolerance_units, unconverted_units
from cadchain.recognition.sheet.neighbours import is_lone_tolerance, with_neighbours
from cadchain.recognition.sheet.units import unused_unit_note


@dataclass
class Beside:
    """Holds what the annotations beside the dimensions say, by the dimensions' names."""

    texts: dict[str, tuple[str, str]] = field(default_factory=dict)  # to be put before and after their own
    problems: dict[str, str] = field(default_factory=dict)
    doubts: dict[str, list[str]] = field(default_factory=dict)
    stray: list[str] = field(default_factory=list)  # tolerances that stand at a view, but at no dimension
    local: set[str] = field(default_factory=set)  # the names of those, and of the tolerances at a dimension

    def marked(self, found: Measured) -> Measured:
        """Give a dimension the problem and the doubts that its neighbours raise."""
        callout = replace(
            found.callout,
            problem=found.callout.problem or self.problems.get(found.id),
            doubts=(*found.callout.doubts, *self.doubts.get(found.id, ())),
        )
        return replace(found, callout=callout)


def read_beside(views: Sequence[Any], dimensions: Sequence[Any]) -> Beside:
    """Find the annotations that stand at the text of each dimension."""
    beside = Beside()
    for page in pages_of(views):
        if not (notes := dict(_notes(page))):
            continue
        own = (each for each in dimensions if view_of(each) and page_of(view_of(each)) is page)
        drawn = tuple(map(_label, own))
        found = with_neighbours(Sheet((), (), tuple(notes), drawn, Box(0.0, 0.0, 1.0, 1.0)))
        for note in (note for note in notes if is_lone_tolerance(note.text)):
            is_stray = note not in found.placed and views_near(page, FreeCAD.Vector(*note.position), views)
            beside.stray += [note.text] if is_stray else []
            beside.local |= {notes[note]} if is_stray or note in found.placed else set()
        for index, (plain, whole) in enumerate(zip(drawn, found.sheet.dimensions, strict=True)):
            if plain.id in found.joined:
                before, _, after = whole.text.partition(plain.text)
                beside.texts[plain.id] = before, after
            if whole.problem:
                beside.problems[plain.id] = whole.problem
            beside.doubts[plain.id] = found.doubts.get(index, [])
    return beside


def _notes(page: Any) -> Iterator[tuple[Note, str]]:
    """Yield each annotation at its middle, with its name. Frames, notes on leaders and the general note are none."""
    for obj, text in notes_on([page]):
        parent = parent_of(obj)
        has_leader = parent and parent.isDerivedFrom("TechDraw::DrawLeaderLine")
        is_general = parse_general_tolerance(text) and not is_lone_tolerance(text)
        if text.strip() and not (obj is page.Template or has_leader or is_general or "|" in text):
            yield Note(text.strip(), _place(obj, parent), TEXT_HEIGHT), obj.Name


def _label(dimension: Any) -> SheetDimension:
    view, value = view_of(dimension), abs(dimension.getRawValue())
    direction = BEARINGS.get(dimension.Type, 0.0)
    if dimension.Type == "Distance" and value:
        first, second = dimension.getLinearPoints()
        direction = 90.0 if abs(second.y - first.y) > abs(second.x - first.x) else 0.0
    at, text = _place(dimension, view), worded(dimension, value, ReadingOptions()).text or "?"
    measure = MEASURES.get(dimension.Type, Measure.LINEAR)
    return SheetDimension(dimension.Name, measure, (at, at), direction, value, text, at, TEXT_HEIGHT)


def _place(obj: Any, parent: Any) -> Point:
    point = on_paper(obj) + (on_paper(parent) if parent else FreeCAD.Vector())
    return point.x, point.y


def unit_findings(texts: Sequence[str], options: ReadingOptions) -> list[Finding]:
    """Ask about a note that names another unit than the one in which typed numbers are taken."""
    text, unit = "\n".join(texts), INCH if options.units == "inch" else 1.0
    stated = [each for each in stated_units(text) if each.is_sure and not options.units]
    words = [each.words for each in (*stated, *tolerance_units(text)) if each.unit != unit]
    words += [each for each, of_deviations in unconverted_units(text) if of_deviations or not options.units]
    return [Finding("unread_note", Severity.WARNING, unused_unit_note(each)) for each in words[:1]]
