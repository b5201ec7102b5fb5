"""Finds a sheet's roughness marks, tolerance frames and datums, and takes them off it."""

from dataclasses import replace

import numpy as np
import shapely

from cadchain.model.geometry import Point
from cadchain.model.part import ReadingOptions
from cadchain.model.sheet import Sheet
from cadchain.notation.roughness import named_roughness
from cadchain.recognition.profile.linework import starts_of
from cadchain.recognition.sheet.callouts import read_wordings
from cadchain.recognition.sheet.scale import text_height_of
from cadchain.recognition.sheet.views import CROWDED
from cadchain.recognition.symbols.found import Search, Symbol
from cadchain.recognition.symbols.frames import VALUE, find_frames
from cadchain.recognition.symbols.roughness import find_roughness
from cadchain.recognition.symbols.strokes import Strokes

_REACHES = (40, 20, 10)  # text heights from a symbol's text to the end of a long leader, and of shorter ones


def claim_marks(sheet: Sheet, options: ReadingOptions) -> tuple[Sheet, list[Symbol]]:
    """Return the sheet without the lines and texts of its symbols, and the symbols, not yet tied to anything.

    Sorting the lines of a crowded sheet takes long, so there it is done only round texts that may be a symbol's.
    """
    height, within = text_height_of(sheet), None
    if len(sheet.curves) > CROWDED:
        hints = [
            *sheet.frames,
            *(n for n in sheet.notes if named_roughness(n.text) or VALUE.fullmatch(n.text)),
        ]
        if not hints:
            return sheet, []
        within = _curves_near(sheet, [note.position for note in hints], height)
    units = read_wordings(sheet, options)[1]
    search = Search(sheet, Strokes(sheet, height, within), units.unit, bool(units.deviations))
    symbols = [*find_roughness(search), *find_frames(search)]
    taken = search.strokes.curves_of(search.segments) | search.rounds
    curves = tuple(curve for index, curve in enumerate(sheet.curves) if index not in taken)
    notes = tuple(note for index, note in enumerate(sheet.notes) if index not in search.notes)
    return replace(sheet, curves=curves, notes=notes), symbols


def _curves_near(sheet: Sheet, texts: list[Point], height: float) -> list[int]:
    """List the curves that begin near these texts, within the longest reach that is not crowded itself."""
    spots = np.array(texts)
    xs, ys = starts_of(curve.points for curve in sheet.curves)[:, :2].T
    for reach in (height * each for each in _REACHES):
        area = shapely.union_all(shapely.box(*(spots - reach).T, *(spots + reach).T))
        close: list[int] = shapely.contains_xy(area, xs, ys).nonzero()[0].tolist()
        if len(close) <= CROWDED:
            break
    return close
