"""Finds tolerance frames and datums, as TOLERANCE entities and as loose lines and text."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely

from cadchain.model.demands import Characteristic, Datum
from cadchain.model.geometry import Box, Point
from cadchain.model.sheet import CELL_BREAK, Note
from cadchain.notation.spelling import MICROMETRE
from cadchain.notation.tolerance_frame import SIGNS, datum_letter, read_frame
from cadchain.recognition.profile.linework import Array, clusters, crosswise, lengthwise
from cadchain.recognition.symbols.found import Search, Symbol, spot_of
from cadchain.recognition.symbols.frame_signs import drawn_sign
from cadchain.recognition.symbols.strokes import CELL_HEIGHTS, Tip

VALUE = re.compile(r"[⌀ØøRT]? ?\d{0,2}[.,]?\d.{0,12}")  # the texts from which a frame is sought
_LONGEST = 30  # text heights from the value to either end of its frame
_NARROWEST, _WIDEST = 0.6, 2.2  # the cell of a sign or of a datum's letter, in heights of the cell
_MOST_ROWS = 1.5  # cell heights: a line that runs further both above and below only crosses the frame
_SHORT_BY = 0.6  # text heights by which a leader may stop short of its frame
_ESTIMATE = 2.0  # text heights by which the estimated box of a TOLERANCE entity may be off
_UPRIGHT, _TURNED = np.eye(2), np.array([[0.0, -1.0], [1.0, 0.0]])  # from the sheet to a frame's own axes


def find_frames(search: Search) -> list[Symbol]:
    """Find and claim the frames and the datums. Each row of a frame is a symbol of its own."""
    symbols = [symbol for note in search.sheet.frames for symbol in _entity(search, note)]
    rows: list[tuple[Box, Symbol]] = []
    for index, note in enumerate(search.sheet.notes):
        for turn in (_UPRIGHT, _TURNED) if VALUE.fullmatch(note.text) else ():
            if index not in search.notes and (row := _loose_frame(search, note, turn)):
                rows.append(row)
    for box, symbol in rows:
        around = box.grown(search.strokes.touch)
        stacked = [tip for other, each in rows if around.overlaps(other) for tip in each.tips]
        symbols.append(replace(symbol, tips=tuple(dict.fromkeys(stacked))))
    for index, note in enumerate(search.sheet.notes):
        if index not in search.notes and (letter := datum_letter(note.text)):
            symbols += _loose_datum(search, index, letter)
    return symbols


def _symbol(search: Search, kind: Characteristic | None, cells: Sequence[str], place: Point) -> Symbol:
    frame = read_frame(kind, cells, search.unit)
    if frame and search.has_fine_tolerances and frame.value >= 1:  # a smaller number can only be millimetres
        frame = read_frame(kind, cells, MICROMETRE)
    text = " | ".join(filter(None, cells))
    return Symbol(frame and replace(frame, anchor=place), text, place, is_framed=True)


def _entity(search: Search, note: Note) -> Iterator[Symbol]:
    rows = [[cell for cell in row.split(CELL_BREAK) if cell] for row in note.text.split("\n")]
    rows = [row for row in rows if row]

    def nearest(tail: Point) -> Note:
        return min(
            search.sheet.frames, key=lambda each: shapely.box(*each.extent).distance(shapely.Point(tail))
        )

    close = search.leaders_ending_near(note.extent, _ESTIMATE * note.height)
    tips = search.claim_leaders([i for i in close if nearest(search.sheet.leaders[i][-1]) is note])
    tips = tips or _leaders(search, note.extent, set(), len(rows) == 1 and len(rows[0]) == 1)
    for first, *rest in rows:
        if not rest and (letter := datum_letter(first)):
            yield Symbol(Datum(letter, anchor=note.position), letter, note.position, tips)
        else:
            symbol = _symbol(search, SIGNS.get(first), rest, note.position)
            yield replace(symbol, text=" | ".join([first, *rest]), tips=tips)


def _cells(search: Search, note: Note, turn: Array) -> tuple[list[Box], int]:
    """Return the row of closed cells that a text stands in, on the sheet, and the index of the text's own cell."""
    strokes, height, spot = search.strokes, note.height, spot_of(note)
    (x, y), (lowest, highest) = spot @ turn, CELL_HEIGHTS
    window = np.array([(x - _LONGEST * height, y), (x + _LONGEST * height, y)]) @ turn.T
    lines = strokes.segments[strokes.near(shapely.LineString(window), highest * height)] @ turn
    rules, touch = lengthwise(lines), strokes.touch
    runs, levels = np.sort(rules[:, :, 0], axis=1), rules[:, 0, 1]
    over = levels[(runs[:, 0] <= x) & (x <= runs[:, 1])]
    bottom, top = over[over < y].max(initial=-np.inf), over[over > y].min(initial=np.inf)
    if not lowest * height <= top - bottom <= highest * height:
        return [], 0
    posts = crosswise(lines)
    beyond = np.minimum(bottom - posts[:, :, 1].min(axis=1), posts[:, :, 1].max(axis=1) - top)
    places = posts[(beyond >= -touch) & (beyond <= _MOST_ROWS * (top - bottom)), 0, 0]
    sides = [float(places[group[0]]) for group in clusters(places, touch)]

    def is_closed(left: float, right: float) -> bool:
        covered = np.ptp(np.clip(runs, left, right), axis=1)
        return all(
            covered[np.abs(levels - v) <= touch].sum() >= right - left - 2 * touch for v in (bottom, top)
        )

    row: list[tuple[float, float]] = []
    for left, right in pairwise(sides):
        if is_closed(left, right):
            row.append((left, right))
        elif left > x:
            break
        else:
            row = []
    own = [index for index, (left, right) in enumerate(row) if left <= x < right]
    boxes = [Box.around((np.array([(a, bottom), (b, top)]) @ turn.T).tolist()) for a, b in row]
    return (boxes, own[0]) if own else ([], 0)


def _is_squarish(cell: Box, turn: Array) -> bool:
    width, height = np.abs((cell.width, cell.height) @ turn)
    return bool(_NARROWEST * height <= width <= _WIDEST * height)


def _notes_in(search: Search, cell: Box, turn: Array) -> list[int]:
    notes = search.sheet.notes
    close = search.notes_near(shapely.box(*cell), search.strokes.touch)
    return sorted(
        (i for i in close if cell.holds(spot_of(notes[i]))), key=lambda i: (notes[i].position @ turn)[0]
    )


def _loose_frame(search: Search, note: Note, turn: Array) -> tuple[Box, Symbol] | None:
    """Read the frame whose value this note is. Its first cell must hold a sign, which no table's does."""
    cells, own = _cells(search, note, turn)
    if own != 1 or not _is_squarish(cells[0], turn):
        return None
    strokes, notes = search.strokes, [_notes_in(search, cell, turn) for cell in cells]
    sign, *texts = ("".join(search.sheet.notes[index].text for index in each) for each in notes)
    area = shapely.box(*cells[0].grown(-strokes.touch))
    lines, rounds = strokes.inside(area), strokes.rounds_inside(area)
    if sign not in SIGNS and (sign or not (lines or rounds)):
        return None
    kind = SIGNS.get(sign) or drawn_sign(strokes.segments[lines] @ turn, rounds.values())
    box = Box.around([corner for cell in cells for corner in cell.corners])
    whole = shapely.box(*box.grown(strokes.touch))
    drawn = set(strokes.inside(whole))
    tips = _leaders(search, box, drawn, datum=False)
    search.segments |= drawn
    search.rounds.update(strokes.rounds_inside(whole))
    search.notes.update(index for each in notes for index in each)
    return box, replace(_symbol(search, kind, texts, spot_of(note)), tips=tips)


def _loose_datum(search: Search, index: int, letter: str) -> list[Symbol]:
    """Read a boxed letter as a datum, if a stem leads from the box to a triangle."""
    note = search.sheet.notes[index]
    cells, _ = _cells(search, note, _UPRIGHT)
    if len(cells) != 1 or not _is_squarish(cells[0], _UPRIGHT):
        return []
    drawn = set(search.strokes.inside(shapely.box(*cells[0].grown(search.strokes.touch))))
    if not (tips := _leaders(search, cells[0], drawn, datum=True)):
        return []
    search.segments |= drawn
    search.notes.add(index)
    return [Symbol(Datum(letter, anchor=spot_of(note)), letter, spot_of(note), tips)]


def _leaders(search: Search, box: Box, own: set[int], datum: bool) -> tuple[Tip, ...]:
    """Claim the leaders that leave a box, and return their tips."""
    strokes = search.strokes
    short, around = _SHORT_BY * strokes.height, box.grown(strokes.touch)
    paths = [
        path
        for index in strokes.near(shapely.box(*box), short)
        if index not in own and strokes.is_drawn[index]
        for end in strokes.segments[index]
        if not around.holds(end)
        for path in strokes.follow([index], end, own, datum)
    ]
    return search.claim_paths(paths) + search.claim_leaders(search.leaders_ending_near(box, short))
