"""The roughness marks, tolerance frames and datums on the pages of a solid, tied to its surfaces."""

import html
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import FreeCAD
from freecad.cadchain.reading.page_ties import Ties, Tip, on_paper, parent_of, views_near
from freecad.cadchain.reading.sources import is_ours, is_view, page_of
from freecad.cadchain.reading.techdraw import notes_on
from freecad.cadchain.reading.views import scale_of

from cadchain.model.demands import Datum, Demands, Roughness, ToleranceFrame
from cadchain.model.part import Finding, Severity
from cadchain.model.text import say
from cadchain.notation.roughness import is_for_the_rest, named_roughness, read_roughness
from cadchain.notation.spelling import INCH
from cadchain.notation.tolerance_frame import SIGNS, datum_letter, read_frame
from cadchain.recognition.sheet.reasons import missing_datums

# TechDraw's surface finish tool draws on 150 by 64 pixels, which are centred on the symbol's place.
_SIGN = re.compile(r"M0, ?44 L12, ?64.*M12, ?64 L42, ?14", re.DOTALL)
_SIGN_TIP = FreeCAD.Vector(12 - 75, 32 - 64, 0) * (25.4 / 96)  # in millimetres of paper, at its scale of 1
_PROHIBITED = re.compile(r"<circle cx='12'")  # the circle that forbids machining
_BOXED = ("Square", "Rectangle")


class _Mark(NamedTuple):
    obj: Any
    text: str
    demand: Roughness | ToleranceFrame | Datum | None  # None if it was not understood
    tips: Sequence[Tip] = ()  # where it may point
    is_free: bool = False  # it stands clear of every view, or says that it holds for all other surfaces


@dataclass
class PageMarks:
    """Holds the marks that were read, what the user must be told, and the texts of all balloons."""

    demands: Demands = field(default_factory=Demands)
    findings: list[Finding] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)
    words: list[str] = field(default_factory=list)


def read_marks(pages: Sequence[Any], views: Sequence[Any], ties: Ties, unit: float) -> PageMarks:
    """Read the marks that belong to `views` or to no view. `unit` is the millimetres in a bare number."""
    read, tied = PageMarks(words=[each.Text for each in _balloons(views)]), []
    marks = [mark for page in pages for mark in _marks(page, views, unit)]
    free = [mark for mark in marks if mark.is_free and isinstance(mark.demand, Roughness)]
    default = (
        free[0] if len({mark.demand.ra for mark in free if isinstance(mark.demand, Roughness)}) == 1 else None
    )
    for mark in marks:
        found = {surfaces for tip in mark.tips if (surfaces := ties.at(tip))}
        if mark.demand and len(found) == 1:
            faces, cylinders = found.pop()
            tied.append(replace(mark.demand, faces=faces, cylinders=cylinders))
        elif not (default and mark in free):
            read.findings.append(_left_out(mark))
    if default:
        read.assumptions.append(
            say(
                "The mark {text} ({id}) is taken for all unmarked surfaces.",
                text=default.text,
                id=default.obj.Name,
            )
        )
    read.demands = Demands(
        roughness=tuple(each for each in tied if isinstance(each, Roughness)),
        default_roughness=default.demand if default and isinstance(default.demand, Roughness) else None,
        frames=tuple(each for each in tied if isinstance(each, ToleranceFrame)),
        datums=tuple(each for each in tied if isinstance(each, Datum)),
    )
    read.findings += missing_datums(read.demands.frames, read.demands.datums)
    return read


def _left_out(mark: _Mark) -> Finding:
    name = mark.obj.Name
    if mark.demand is None:
        message = say(
            "The symbol “{text}” ({id}) was not understood. Give its demand in the plan.",
            text=mark.text,
            id=name,
        )
        return Finding("unread_symbol", Severity.WARNING, message)
    message = say(
        "The symbol “{text}” ({id}) is tied to no face or cylinder. Move it onto one, or give its demand in the plan.",
        text=mark.text,
        id=name,
    )
    return Finding("untied_symbol", Severity.WARNING, message)


def _balloons(views: Sequence[Any]) -> list[Any]:
    found = (obj for view in views for obj in view.InList if getattr(obj, "SourceView", None) is view)
    return list(dict.fromkeys(obj for obj in found if not is_ours(obj)))


def _marks(page: Any, views: Sequence[Any], unit: float) -> Iterator[_Mark]:
    """Yield the marks among a page's balloons, notes and symbols."""
    for obj in _balloons([view for view in views if page_of(view) is page]):
        if mark := _worded(obj, obj.Text, unit):
            yield mark._replace(tips=_arrow(obj.SourceView, obj.OriginX, obj.OriginY))
    for obj, text in notes_on([page]):
        for mark in filter(None, (_worded(obj, line, unit) for line in text.split("\n"))):
            yield from (
                [mark._replace(is_free=True)] if obj is page.Template else _placed(mark, page, views, None)
            )
    for obj in page.Views:
        if obj.TypeId == "TechDraw::DrawViewSymbol" and not is_ours(obj):
            yield from _symbol(obj, page, views, unit)


def _symbol(obj: Any, page: Any, views: Sequence[Any], unit: float) -> Iterator[_Mark]:
    """Read a surface finish symbol. Any other is only a picture, which counts if it stands at a view."""
    if not _SIGN.search(obj.Symbol):
        yield from (
            each for each in _placed(_Mark(obj, obj.Label, None), page, views, None) if not each.is_free
        )
        return
    # The greatest and the least grade stand at y = 20 and 35. At 30 stands Ra, or else a sampling length.
    texts = re.findall(r"<text x='-?\d+' y='(\d+)'[^>]*>([^<]+)<", obj.Symbol)
    by_level = {level: html.unescape(text).replace(", ", ",") for level, text in texts}
    text = by_level.get("20") or by_level.get("35") or "".join(named_roughness(by_level.get("30", "")))
    demand = Roughness(None, text) if _PROHIBITED.search(obj.Symbol) else _roughness(text, unit)
    turn = FreeCAD.Rotation(FreeCAD.Vector(0, 0, 1), float(obj.Rotation))
    # The size of a pixel is known for the releases in which a symbol has an owner.
    tip = Tip(None, turn.multVec(_SIGN_TIP * scale_of(obj)), turn.multVec(FreeCAD.Vector(0, 1, 0)))
    yield from _placed(_Mark(obj, text, demand), page, views, tip if hasattr(obj, "Owner") else None)


def _placed(mark: _Mark, page: Any, views: Sequence[Any], tip: Tip | None) -> Iterator[_Mark]:
    """Yield a mark with where it points, unless it belongs to another solid. `tip` is from its own place."""
    parent = parent_of(mark.obj)
    if parent and parent.isDerivedFrom("TechDraw::DrawLeaderLine"):
        if parent.LeaderParent in views:
            yield mark._replace(tips=_arrow(parent.LeaderParent, parent.X, parent.Y))
        return
    point = on_paper(mark.obj) + (on_paper(parent) if parent else FreeCAD.Vector())
    point += tip.point if tip else FreeCAD.Vector()
    every = [obj for obj in page.Document.Objects if is_view(obj) and not is_ours(obj)]
    near = views_near(page, point, every)
    own = [view for view in near if view in views]
    if own or not near:
        tips = [Tip(view, point - on_paper(view), tip.way) for view in own] if tip else []
        yield mark._replace(tips=tips, is_free=mark.is_free or not near)


def _arrow(view: Any, x: Any, y: Any) -> list[Tip]:
    """Return an arrow's tip from its unscaled place. Releases differ on whether that turns with the view."""
    return [] if float(view.Rotation) else [Tip(view, FreeCAD.Vector(float(x), float(y), 0) * scale_of(view))]


def _worded(obj: Any, text: str, unit: float) -> _Mark | None:
    """Read a line of text as a mark, or return None if it is none."""
    is_balloon, text = hasattr(obj, "BubbleShape"), text.strip()
    sign, *cells = [cell.strip() for cell in text.strip("|").split("|")]
    if cells and (is_balloon or sign in SIGNS):
        return _Mark(obj, text, read_frame(SIGNS.get(sign), cells, unit))
    if is_balloon and text[:1] in SIGNS:
        return _Mark(obj, text, read_frame(SIGNS[text[0]], text[1:].split(), unit))
    if is_balloon and obj.BubbleShape in _BOXED and (letter := datum_letter(text)):
        return _Mark(obj, text, Datum(letter))
    named = named_roughness(text)
    if not (named or (is_balloon and re.fullmatch(r"N ?\d+", text))):  # a bare number is an item's
        return None
    is_default = len(named) == 1 and is_for_the_rest(text)
    return _Mark(obj, text, _roughness(named[0] if is_default else text, unit), is_free=is_default)


def _roughness(text: str, unit: float) -> Roughness | None:
    ra = read_roughness(text, unit == INCH)
    return None if ra is None else Roughness(ra, text)
