"""Holds the symbols that were found on a sheet, before they are tied to a part."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import shapely

from cadchain.model.demands import Datum, Roughness, ToleranceFrame
from cadchain.model.geometry import Box, Point
from cadchain.model.sheet import Note, Sheet
from cadchain.recognition.symbols.strokes import Strokes, Tip, tip_at

_INTO_TEXT = 0.5  # text heights from a text's anchor, which is exact, towards its middle, which is estimated


@dataclass(frozen=True)
class Symbol:
    """Holds a roughness mark, one row of a tolerance frame or a datum, with the places that it points at."""

    demand: Roughness | ToleranceFrame | Datum | None  # None if it was not understood
    text: str
    place: Point
    tips: tuple[Tip, ...] = ()
    for_the_rest: bool = False  # it is the sheet's default roughness
    certain: bool = True  # else it may be a piece of the contour, and counts only if it stands on a surface
    is_framed: bool = False  # it is a row of a tolerance frame


@dataclass
class Search:
    """Holds a sheet that is being searched for symbols, and what they have claimed of it so far."""

    sheet: Sheet
    strokes: Strokes
    unit: float  # millimetres in a unit of the sheet's bare numbers
    has_fine_tolerances: bool = False  # a note puts the tolerances in micrometres
    segments: set[int] = field(default_factory=set)
    rounds: set[int] = field(default_factory=set)  # indices of curves
    notes: set[int] = field(default_factory=set)
    leaders: set[int] = field(default_factory=set)

    def __post_init__(self) -> None:
        boxes = np.array([note.extent for note in self.sheet.notes]).reshape(-1, 4)
        self._texts = shapely.STRtree(shapely.box(*boxes.T))

    def notes_near(self, shape: shapely.Geometry, distance: float) -> list[int]:
        """List the unclaimed notes that come within a distance of a shape."""
        return sorted(set(self._texts.query(shape, "dwithin", distance).tolist()) - self.notes)

    def claim_leaders(self, indices: Sequence[int]) -> tuple[Tip, ...]:
        """Claim some of the sheet's leader entities, and return their tips."""
        self.leaders.update(indices)
        return tuple(tip_at(*self.sheet.leaders[index][:2]) for index in indices)

    def leaders_ending_near(self, box: Box, distance: float) -> list[int]:
        """List the unclaimed leader entities whose tail is within a distance of a box."""
        around = box.grown(distance)
        return [
            i for i, run in enumerate(self.sheet.leaders) if i not in self.leaders and around.holds(run[-1])
        ]

    def claim_paths(self, paths: Sequence[tuple[Tip, list[int]]]) -> tuple[Tip, ...]:
        """Claim the loose lines of some leaders, and return their tips."""
        self.segments.update(index for _, path in paths for index in path)
        return tuple(dict.fromkeys(tip for tip, _ in paths))


def spot_of(note: Note) -> Point:
    """Return a point that surely lies on a note's letters, however wide its font is."""
    box, step = note.extent, _INTO_TEXT * note.height
    x, y = note.position
    return (
        x + min(max((box.left + box.right) / 2 - x, -step), step),
        y + min(max((box.bottom + box.top) / 2 - y, -step), step),
    )
