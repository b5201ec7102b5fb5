"""The design dimensions of a solid: from its pages if they give any, or else from the model."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from freecad.cadchain.reading import model_dimensions, techdraw
from freecad.cadchain.reading.faces import Profile, X
from freecad.cadchain.reading.feature_lengths import measure_features
from freecad.cadchain.reading.measured import Measured, place
from freecad.cadchain.reading.page_neighbours import read_beside, unit_findings
from freecad.cadchain.reading.page_variants import PageFamily
from freecad.cadchain.reading.saved_view_data import saved_overrides
from freecad.cadchain.reading.sources import pages_of
from freecad.cadchain.reading.views import Ruler

from cadchain.model.part import Dimension, Finding, Severity, ToleranceSource
from cadchain.model.text import say
from cadchain.notation.general_note import parse_general_tolerance
from cadchain.recognition.part.forest import Forest
from cadchain.recognition.sheet.callouts import joined_note
from cadchain.recognition.sheet.notes import blanket_doubts
from cadchain.recognition.sheet.tolerances import choose_general_tolerance, unread_note
from cadchain.standards.general import GeneralTolerance

_NOTE = re.compile(r"2768|30893|IT ?1\d|(?is:unless.*toleran|general toleran\w*\W+\w|отклонения|відхилення)")
_OWN = (ToleranceSource.DRAWN, ToleranceSource.FIT)


@dataclass
class Design:
    """Gathers a solid's design dimensions, with the findings on them and the objects that they were read from."""

    general: GeneralTolerance | None
    assumptions: list[str]
    inputs: list[Any]
    dimensions: list[Dimension] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    measured: list[Measured] = field(default_factory=list)  # as they were found, in the order of `dimensions`
    rulers: dict[Any, Ruler | None] = field(default_factory=dict)  # by view

    def add(self, found: Iterable[Measured], profile: Profile) -> None:
        """Tie each dimension to the profile's faces, and add it with its findings."""
        for each in found:
            dimension, findings = place(each, profile, self.general)
            self.dimensions.append(dimension)
            self.measured.append(each)
            self.findings += [*findings, *filter(None, [each.clash])]

    def leave_out(self, index: int, reason: str) -> None:
        """Make the dimension at this index no link, for the given reason, and drop the findings on it."""
        dimension = self.dimensions[index]
        self.dimensions[index] = replace(dimension, faces=None, checks=None, left_out=reason)
        self.findings = [finding for finding in self.findings if dimension.id not in finding.dimensions]


def read_design(
    solid: Any, views: Sequence[Any], frame: Any, profile: Profile, family: PageFamily, features: bool
) -> Design:
    """Read the chosen variant's dimensions. `frame` has its origin on face 1, and its x along the axis.

    `features` lets the lengths of pads, pockets and the like count too, if no page dimensions the solid.
    """
    pages, options = pages_of(views), family.options
    notes = list(techdraw.notes_on(pages))
    drawn, drafts = techdraw.dimensions_on(views, pages), model_dimensions.draft_dimensions(solid)
    beside = read_beside(views, drawn)
    free = [text for obj, text in notes if obj.Name not in beside.local]
    general, said = choose_general_tolerance(options.general_tolerance, _general_note(free))
    if options.general_tolerance is None:
        said += blanket_doubts(free, (each.FormatSpec for each in drawn))
    design = Design(general, [], [*drawn, *drafts, *(obj for obj, _ in notes)])
    design.assumptions += [joined_note([*beside.texts])] if beside.texts else []

    direction = frame.Rotation.multVec(X)
    design.rulers = techdraw.rulers_of(views, direction, profile, options.model_unit)
    measured = techdraw.measure_all(drawn, direction, design.rulers, options, family.chosen, beside.texts)
    on_pages = [*map(beside.marked, measured)]
    design.add(on_pages, profile)
    # A page whose dimensions are all broken must not give way to the sketch's, which lack its tolerances.
    is_drawn = bool(design.findings) or any(dimension.faces for dimension in design.dimensions)
    design.findings += [
        Finding("unread_note", Severity.WARNING, note) for note in (*said, *map(unread_note, beside.stray))
    ]
    design.findings += unit_findings(free, options)
    _drop_repeats(design, [found.place for found in on_pages])

    overrides, to_axis = saved_overrides(solid.Document) if drafts else {}, frame.inverse()
    design.add(
        (
            model_dimensions.measure_draft(obj, to_axis, options, overrides.get(obj.Name, ""))
            for obj in drafts
        ),
        profile,
    )
    sketches = model_dimensions.sketches_of(solid)
    if is_drawn:
        for index in range(len(on_pages), len(design.dimensions)):
            design.leave_out(index, say("The dimensions on the page are used instead."))
        if sketches:
            design.assumptions.append(
                say("The dimensions are those of the page, not the sketches' constraints.")
            )
    else:
        found = [
            each
            for sketch in sketches
            for each in model_dimensions.measure_constraints(sketch, solid, to_axis, options)
        ]
        if features:
            found += measure_features(solid, to_axis, profile, options)
        _add_from_model(design, found, profile)
        design.inputs += sketches
    return design


def _general_note(texts: Sequence[str]) -> str | None:
    """Return the text on the general tolerance.

    Notes that differ or cannot be read count too, so that the user is told.
    """
    found = {tolerance: text for text in texts if (tolerance := parse_general_tolerance(text))}
    return "\n".join(found.values()) or next((text for text in texts if _NOTE.search(text)), None)


def _drop_repeats(design: Design, places: Sequence[str]) -> None:
    """Leave out a dimension that repeats one of another view. Of the two, the toleranced one is kept."""
    kept: dict[tuple[int, int], int] = {}
    for index in sorted(range(len(places)), key=lambda i: design.dimensions[i].tolerance_from not in _OWN):
        link = design.dimensions[index]
        if link.faces is None or places[kept.setdefault(link.faces, index)] == places[index]:
            continue
        first = design.dimensions[kept[link.faces]]
        if link.size == first.size if link.tolerance_from in _OWN else link.nominal == first.nominal:
            design.leave_out(
                index, say("It repeats the dimension {text} ({id}).", text=first.text, id=first.id)
            )


def _add_from_model(design: Design, found: Sequence[Measured], profile: Profile) -> None:
    """Add the model's own lengths. One with no tolerance gives way to those that already tie its faces."""
    start = len(design.dimensions)
    design.add(found, profile)
    bare = [
        i for i, d in enumerate(design.dimensions) if i >= start and d.faces and d.tolerance_from not in _OWN
    ]
    ranked = [d for i, d in enumerate(design.dimensions) if i not in bare] + [
        design.dimensions[i] for i in bare
    ]
    closing = Forest((face.number for face in profile.faces), ranked).closing
    for index in bare:
        if design.dimensions[index] in closing:
            design.leave_out(index, say("Other dimensions already tie its faces."))
    if used := [dimension.id for dimension in design.dimensions[start:] if dimension.faces]:
        design.assumptions.append(
            say(
                "No page dimensions the part, so these lengths of the model are taken as design dimensions: {ids}.",
                ids=used,
            )
        )
