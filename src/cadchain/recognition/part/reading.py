"""Reads a sheet as a part: its faces along one axis, and the dimensions that join them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from cadchain.model.part import (
    NOT_ROUND,
    Dimension,
    Finding,
    Part,
    ReadingOptions,
    Severity,
    ToleranceSource,
    View,
)
from cadchain.model.sheet import Sheet
from cadchain.model.text import say
from cadchain.recognition.part.attachment import MainView, attach_dimensions
from cadchain.recognition.part.audit import audit
from cadchain.recognition.part.basic_sizes import basic_ties
from cadchain.recognition.part.checks import check_part
from cadchain.recognition.part.details import is_aligned
from cadchain.recognition.part.diameters import with_cylinders
from cadchain.recognition.part.drawn_route import split_route, with_route
from cadchain.recognition.part.forest import Forest
from cadchain.recognition.part.hole_axes import with_hole_axes
from cadchain.recognition.part.lettering import claim_lettering
from cadchain.recognition.part.links import link_findings, make_dimensions
from cadchain.recognition.part.placement import order_findings, out_of_scale, place_faces, place_outline
from cadchain.recognition.part.reordering import in_variant_order
from cadchain.recognition.part.surfaces import with_marks
from cadchain.recognition.part.survey import survey_view
from cadchain.recognition.part.symmetry import symmetry_notes, symmetry_ties
from cadchain.recognition.profile.faces import find_planes
from cadchain.recognition.profile.holes import is_prismatic
from cadchain.recognition.profile.metal import find_profile
from cadchain.recognition.sheet.axis import Reading
from cadchain.recognition.sheet.callouts import read_callouts
from cadchain.recognition.sheet.layout import Candidate, find_candidates, ranked
from cadchain.recognition.sheet.loose_tolerances import stray_tolerances
from cadchain.recognition.sheet.notes import (
    decimal_block,
    general_tolerance_note,
    sheet_blanket_doubts,
    unread_notes,
)
from cadchain.recognition.sheet.reasons import reason_by_kind
from cadchain.recognition.sheet.roundness import Roundness
from cadchain.recognition.sheet.scale import find_scale, text_height_of
from cadchain.recognition.sheet.tolerances import (
    General,
    choose_general_tolerance,
    general_applied,
    tolerance_findings,
    toleranced,
    unread_note,
)
from cadchain.recognition.symbols.basic_boxes import claim_basic_boxes
from cadchain.recognition.symbols.found import Symbol
from cadchain.recognition.symbols.hand_dimensions import claim_hand_dimensions
from cadchain.recognition.symbols.marks import claim_marks

_MOST_TRIES = 5  # views whose profile is worked out, which is the slowest step


def recognise(sheet: Sheet, options: ReadingOptions) -> Part:
    """Read the part that a sheet shows. If it shows none, the part has no faces; only a bad option raises."""
    design, route = split_route(sheet)
    lettering = claim_lettering(design, options)
    design, options = lettering.family.sheet, lettering.family.options
    design, symbols = claim_marks(design, options)
    design, findings = claim_hand_dimensions(design)
    part, main = _recognise_design(claim_basic_boxes(design), options, symbols)
    part = lettering.added_to(replace(part, findings=(*part.findings, *findings)))
    return in_variant_order(with_route(part, route, main) if route else part)


def _recognise_design(
    sheet: Sheet, options: ReadingOptions, symbols: Sequence[Symbol]
) -> tuple[Part, MainView | None]:
    general, notes = general_tolerance_of(sheet, options)
    callouts, assumed, unit_doubts, input_units = read_callouts(sheet, options)
    readings = list(zip(sheet.dimensions, callouts, strict=True))
    candidates = find_candidates(sheet, readings, options)
    sheet_scale = find_scale(readings)
    main = _main_view(ranked(candidates, options), sheet_scale or 1 / (sheet.unit or 1.0))
    blank = Part(
        faces=(),
        dimensions=(),
        assumptions=(*sheet.remarks, *assumed),
        views=tuple(
            View(
                c.number,
                c.picture.box,
                c.guess.frame.axis,
                len(c.readings),
                bool(main and c is main.candidate),
            )
            for c in candidates
        ),
        text_height=text_height_of(sheet),
        input_units=input_units,
    )
    if main is None:
        blank = replace(blank, assumptions=(*blank.assumptions, *unit_doubts, *notes))
        return with_marks(_no_part(blank, readings, general), symbols, None), None
    notes += map(unread_note, stray_tolerances(sheet, main.candidate.picture.box))

    main = with_hole_axes(main, candidates, readings, symbols)
    attached = attach_dimensions(readings, candidates, main)
    basic = basic_ties(main, readings, attached, symbols, general)
    drawn = basic.marked(make_dimensions(readings, attached, main, general))
    ties = symmetry_ties(main, [*drawn, *basic.links], general)
    dimensions = (*drawn, *ties, *basic.links)
    faces = place_faces(main, dimensions)
    findings = (
        *audit(faces, dimensions),
        *order_findings(faces),
        *_doubts(main, options),
        *(Finding("unconfirmed_units", Severity.WARNING, doubt) for doubt in unit_doubts),
        *basic.settled(
            link_findings(drawn, attached, readings, Forest(range(1, len(faces) + 1), dimensions))
        ),
        *tolerance_findings([*drawn, *(tie for tie in ties if tie.nominal is not None)], general),
        *(Finding("unread_note", Severity.WARNING, note) for note in notes),
    )
    assumptions = (
        *blank.assumptions,
        *_assumptions(main, options, len(candidates), sheet_scale),
        *symmetry_notes(ties),
        *_general_in_use(dimensions, general),
        *out_of_scale(main, dimensions),
    )
    part = replace(
        blank,
        faces=faces,
        dimensions=dimensions,
        turned=main.profile.turned,
        outline=place_outline(main, faces),
        findings=findings,
        assumptions=tuple(each for each in assumptions if all(each != found.message for found in findings)),
        axis=main.view.frame.axis,
        scale=main.scale,
    )
    survey = survey_view(main, readings, attached, drawn, part.text_height)
    part = replace(part, findings=(*findings, *check_part(part, survey)))
    return with_marks(with_cylinders(part, main, candidates, general), basic.tied(symbols), main), main


def general_tolerance_of(sheet: Sheet, options: ReadingOptions) -> tuple[General | None, list[str]]:
    """Return the general tolerance in force, and a sentence for each note on tolerances that is not used.

    The user's general tolerance takes the place of all such notes.
    """
    if options.general_tolerance is not None:
        return choose_general_tolerance(options.general_tolerance, None)
    general, notes = choose_general_tolerance(None, general_tolerance_note(sheet, options))
    notes += map(unread_note, unread_notes(sheet, options))
    notes += sheet_blanket_doubts(sheet)
    block = decimal_block(sheet, options)
    if block and general:
        message = say(
            "The drawing gives two general tolerances, {first} and {second}. Neither is used.",
            first=general.name,
            second=block.name,
        )
        return None, [message, *notes]
    return block or general, notes


def _main_view(best_first: Sequence[Candidate], sheet_scale: float) -> MainView | None:
    """Choose the best view that shows two faces or more, unless one aligned with it shows more of the inside."""
    tried = (_read_view(candidate, sheet_scale) for candidate in best_first[:_MOST_TRIES])
    main = next((view for view in tried if len(view.planes) > 1), None)
    if main is None:
        return None
    rivals = [
        _read_view(other, main.scale)
        for other in best_first[:_MOST_TRIES]
        if other is not main.candidate
        and other.shows_inside
        and other.guess.frame.axis is main.view.frame.axis
        and is_aligned(main.candidate.picture, other.picture, main.view)
    ]
    return max([main, *rivals], key=lambda view: sum(plane.sure for plane in view.planes))


def _read_view(candidate: Candidate, usual_scale: float) -> MainView:
    view = candidate.projected(candidate.guess.frame)
    marked = candidate.guess.marked and not candidate.is_end_view
    profile = find_profile(view, marked, is_prismatic(candidate, view))
    return MainView(candidate, view, profile, find_planes(view, profile), candidate.scale or usual_scale)


def _no_part(blank: Part, readings: Sequence[Reading], general: General | None) -> Part:
    dimensions = tuple(
        replace(
            toleranced(drawn.id, drawn.text, callout, general, anchor=drawn.text_position),
            left_out=drawn.problem
            or reason_by_kind(callout.kind)
            or say("No part was found for it to belong to."),
        )
        for drawn, callout in readings
    )
    message = say(
        "No view was found that shows two faces square to an axis. Draw a side view or a section of the "
        "part, choose another view or axis, or list the faces and dimensions in the plan."
    )
    return replace(blank, dimensions=dimensions, findings=(Finding("no_part", Severity.ERROR, message),))


def _doubts(main: MainView, options: ReadingOptions) -> Iterator[Finding]:
    unsure = [number for number, plane in enumerate(main.planes, 1) if not plane.sure]
    if unsure and not main.profile.closed:
        message = say(
            "The contour is not closed at faces {faces}. Confirm their material sides and cross sizes, "
            "or give them in the plan.",
            faces=unsure,
        )
        yield Finding("open_contour", Severity.WARNING, message, tuple(unsure))
    elif len(unsure) == 1:
        message = say(
            "Face {face} is not drawn as a step all round the part. Confirm that it is a face, "
            "and its material side and cross size, or give those in the plan.",
            face=unsure[0],
        )
        yield Finding("unconfirmed_face", Severity.WARNING, message, tuple(unsure))
    elif unsure:
        message = say(
            "Faces {faces} are not drawn as steps all round the part. Confirm that they are faces, "
            "and their material sides and cross sizes, or give those in the plan.",
            faces=unsure,
        )
        yield Finding("unconfirmed_face", Severity.WARNING, message, tuple(unsure))
    if options.view is None and main.candidate.is_end_view:
        message = say(
            "The view that was read seems to look along the part's axis. Confirm it, or choose another.",
            setting="view",
        )
        yield Finding("unconfirmed_view", Severity.WARNING, message)
    elif main.candidate.axis_in_doubt:
        message = say(
            "The drawing does not show clearly which way the axis runs. Confirm it, or give the axis.",
            setting="axis",
        )
        yield Finding("unconfirmed_axis", Severity.WARNING, message)


def _assumptions(
    main: MainView, options: ReadingOptions, views: int, sheet_scale: float | None
) -> Iterator[str]:
    if options.view is None and views > 1:
        yield say(
            "View {view} of {count} is taken as the main view.", view=main.candidate.number, count=views
        )
    if not main.profile.turned:
        yield NOT_ROUND
    elif main.candidate.roundness is Roundness.LIKELY:
        yield say("The part is taken to be round by its symmetry: no outside diameter or end view shows it.")
    if sheet_scale is None:
        yield say("No dimension gives the scale, so the drawing is taken to be full size.")
    elif main.candidate.scale is None:
        yield say("No dimension on the main view gives its scale, so that of the other views is used.")


def _general_in_use(dimensions: Sequence[Dimension], general: General | None) -> Iterator[str]:
    texts = [d.text for d in dimensions if d.faces and d.tolerance_from is ToleranceSource.GENERAL]
    if general and texts:
        yield general_applied(general, texts)
