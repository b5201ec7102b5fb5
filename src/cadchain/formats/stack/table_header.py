"""Finds where the header of a stack table stands, and what each of its columns holds."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches

from cadchain.formats.stack.geometric_keys import DETAILS, GEOMETRIC_KEYS
from cadchain.formats.stack.headings import (
    DEVIATIONS,
    LENGTH_KEYS,
    PLAIN_NUMBERS,
    ZONES,
    Heading,
    direction_of,
    flag_of,
    heading_of,
    is_vague,
)
from cadchain.formats.stack.links import SYSTEMS
from cadchain.formats.stack.row_geometry import is_geometric
from cadchain.formats.table.account import Account
from cadchain.formats.table.cells import Cell, Grid, cell_text, dashed
from cadchain.formats.table.units import UNREAD, unit_of
from cadchain.model.errors import InputError
from cadchain.model.text import say

_PIECES = re.compile(r"(?:pcs?|pieces?|ea|each|шт|компл)\.?")  # the units of a parts list


@dataclass(frozen=True)
class Header:
    """Holds the rows that head a table, and the text over each column."""

    rows: range
    texts: tuple[str, ...]


def header_score(row: Sequence[Cell]) -> int:
    """Count the known headings in a row. A row without a column of sizes scores nothing."""
    keys = {heading.key for heading in map(heading_of, row) if heading}
    return len(keys) if "nominal" in keys or {"min", "max"} <= keys or {"gain", "loss"} <= keys else 0


def header_at(grid: Grid, row: int) -> Header | None:
    """Return the header that begins in this row. It may go on in the next, as "Deviations" over "upper" does."""
    texts = tuple(map(cell_text, grid.rows[row]))
    under = tuple(map(cell_text, grid.rows[row + 1])) if row + 1 < len(grid.rows) else ()
    score = header_score(texts)
    has_number = any(re.match(r"\W{0,2}\d", text) for text in (*texts, *under))
    is_caption = sum(map(bool, texts)) == 1 and texts[0]
    if not (has_number or is_caption) and any(map(heading_of, texts)):
        joined = _joined(texts, under)
        if header_score(joined) >= max(score + 1, header_score(under), 2):
            return Header(range(row, row + 2), joined)
    return Header(range(row, row + 1), texts) if score >= 2 else None


def _joined(top: Sequence[str], under: Sequence[str]) -> tuple[str, ...]:
    """Join two rows of headings. A text of the top row reaches to the right, over the lower headings beside it."""
    texts, above = [], ""
    for column in range(max(len(top), len(under))):
        first, second = (row[column] if column < len(row) else "" for row in (top, under))
        above = first or (above if second else "")
        if second in ("", above):
            texts.append(above)
            above = ""
        elif heading_of(both := f"{second} {above}".strip()) or not heading_of(second):
            texts.append(both)
        else:
            texts.append(f"{second} ({above})")
    return tuple(texts)


def _is_about_something_else(heading: Heading, cells: Sequence[str]) -> bool:
    """Tell by its filled cells whether a heading has its everyday sense, as "System" has over "Gearbox"."""
    words = [text.casefold() for text in cells if dashed(text) != "-"]
    if heading.key == "system":
        known = [word for system, spellings in SYSTEMS.items() for word in (system, *spellings)]
        return not any(get_close_matches(text, known) or any(map(text.startswith, known)) for text in words)
    if heading.key == "fit":
        return heading.text.casefold() == "class" and not any(re.search(r"\d", text) for text in words)
    if heading.key in ("include", "exclude"):
        return all(flag_of(text) is None for text in words) and any(" " in text for text in words)
    return heading.key == "units" and all(map(_PIECES.fullmatch, words))


class Columns:
    """Holds the columns of a table that are read. `rows` are those under the header, which settle a vague heading."""

    def __init__(self, grid: Grid, header: Header, rows: Sequence[int], account: Account) -> None:
        self.headings: dict[str, Heading] = {}
        self.places: dict[str, int] = {}
        found = {
            column: heading
            for column, text in enumerate(header.texts)
            if not account.is_ignored(column, text) and (heading := heading_of(text))
        }
        # Whether a column of features or of modifiers is read depends on the columns of tolerances.
        for column, heading in sorted(found.items(), key=lambda each: each[1].key in DETAILS):
            cells = [text for row in rows if (text := cell_text(grid.cell(row, column)))]
            others = [each for place, each in found.items() if place != column]
            if heading.key in GEOMETRIC_KEYS:
                if is_geometric(
                    heading.key,
                    cells,
                    len(rows),
                    self.headings if heading.key in DETAILS else {each.key for each in others},
                ):
                    self._add(heading, column, account)
            elif key := self._settled(heading, cells, others):
                self._add(replace(heading, key=key), column, account)
        self._check_pairs()

    def _settled(self, heading: Heading, cells: Sequence[str], others: Sequence[Heading]) -> str | None:
        """Return the key of a column in view of the others, or None if it is not read."""
        key, keys = heading.key, {each.key for each in others}
        is_wordy = sum(text[0].isalpha() for text in cells) > len(cells) / 2
        if _is_about_something_else(heading, cells):
            return None
        if key == "either":
            is_signs = all(direction_of(text) or dashed(text) in ("1", "+1", "-1") for text in cells)
            has_tolerance = bool(keys & {*DEVIATIONS, "min"}) or any(map(direction_of, cells))
            is_direction = (is_signs or has_tolerance) and "direction" not in keys and bool(cells)
            return (
                "direction"
                if is_direction and (heading.text != "±" or any(map(direction_of, cells)))
                else "both"
            )
        if is_vague(heading):
            rivals = [each for each in others if each.key in LENGTH_KEYS]
            if any(each.key == "nominal" and not is_vague(each) for each in rivals):
                is_label = is_wordy or "name" not in keys or not cells
                key = "name" if is_label else ""
            elif rivals and is_wordy:
                key = "name"
        if key == "name" and "name" in self.headings:
            key = "description"
        return None if key == "description" and key in self.headings else key

    def _add(self, heading: Heading, column: int, account: Account) -> None:
        if first := self.headings.get(heading.key):
            raise InputError(
                'the columns "{first}" and "{second}" mean the same. Keep one, or put a second chain under the first.',
                first=first.text,
                second=heading.text,
            )
        if heading.unit and heading.key in PLAIN_NUMBERS:
            raise InputError(
                'the column "{heading}" takes plain numbers, such as 0.5. Convert its values, and take the unit out '
                "of its heading.",
                heading=heading.text,
                setting="ignore_columns",
            )
        if heading.unit == UNREAD:
            raise InputError(
                'the unit of the column "{heading}" is not read. Give millimetres or inches.',
                heading=heading.text,
            )
        if heading.aside:
            words = say(
                'In the heading "{heading}", "{words}" is not understood. If it changes nothing, take it out.',
                heading=heading.text,
                words=heading.aside,
            )
            account.doubts.append(words)
        self.headings[heading.key], self.places[heading.key] = heading, column

    def _check_pairs(self) -> None:
        keys = self.headings.keys()
        if len(keys & {"lower", "minus"}) != ("upper" in keys):
            raise InputError('the deviations need two columns. Head one "upper" and one "lower".')
        if ("min" in keys) != ("max" in keys):
            raise InputError('the limits need two columns. Head one "min" and one "max".')
        if keys & {"gain", "loss"} and (keys & {"nominal", "direction"} or not keys >= {"gain", "loss"}):
            raise InputError(
                'columns of increasing and of decreasing sizes go together, in place of "nominal" and "direction". '
                "Keep one pair."
            )
        if not keys & set(LENGTH_KEYS):
            raise InputError('no column of sizes is left to read. Head one "nominal".')

    def row(self, grid: Grid, row: int) -> dict[str, Cell]:
        """Return the filled cells of a row by their keys. A size among the increasing or decreasing ones is split."""
        cells = {key: cell for key, column in self.places.items() if (cell := grid.cell(row, column)) != ""}
        sides = [key for key in ("gain", "loss") if key in cells and dashed(cell_text(cells[key])) != "-"]
        sides = [key for key in sides if cell_text(cells[key]) != "0"] or sides[:1]
        if len(sides) == 1:
            cells |= {"nominal": cells[sides[0]], "direction": "+" if sides == ["gain"] else "-"}
        return {key: cell for key, cell in cells.items() if len(sides) > 1 or key not in ("gain", "loss")}

    def take_units(self, grid: Grid, row: int) -> bool:
        """Take the columns' units from a row that holds nothing else in them, and tell whether it is such a row."""
        keys = [key for key in (*LENGTH_KEYS, *DEVIATIONS, *ZONES, "over", "measured") if key in self.places]
        units = {key: unit_of(cell) for key in keys if (cell := grid.cell(row, self.places[key])) != ""}
        if not units or None in units.values():
            return False
        for before, key in (("upper", "lower"), ("upper", "minus"), ("min", "max"), ("max", "min")):
            if before in units and key in keys:  # a merged cell, saved as text
                units.setdefault(key, units[before])
        for key, unit in units.items():
            if unit == UNREAD or self.headings[key].unit not in (None, unit):
                raise InputError(
                    'row {number}: the unit under "{heading}" is not read, or is not that of the heading. Correct it.',
                    number=row + 1,
                    heading=self.headings[key].text,
                )
            self.headings[key] = replace(self.headings[key], unit=unit)
        return True

    @property
    def has_directions(self) -> bool:
        """Tell whether a column gives the links' directions. Without one, the nominals' signs do."""
        return bool(self.headings.keys() & {"direction", "ratio", "gain"})
