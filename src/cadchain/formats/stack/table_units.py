"""Settles the unit in which each cell of a stack table is taken."""

import re
from collections.abc import Mapping, Sequence

from cadchain.formats.stack.headings import DEVIATIONS, LENGTH_KEYS, Heading
from cadchain.formats.stack.table_blocks import Row
from cadchain.formats.table.account import Account
from cadchain.formats.table.cells import Formatted, cell_text
from cadchain.formats.table.numbers import Numbers
from cadchain.formats.table.units import UNREAD, unit_of
from cadchain.model.errors import InputError
from cadchain.model.text import say
from cadchain.model.units import UNIT_SIZES, unit_codes, unit_names
from cadchain.notation.size import parse_size

_FINE = ("µm", "thou")  # units that are usual for deviations alone
_INCH_HABIT = re.compile(r"(?<![\d.])\.\d{3,}")  # thousandths, with no zero before the point


class TableUnits:
    """Settles the units of a block. The nearest statement wins: a cell's, a row's, a heading's, then a title's.

    `stated` holds the units that the titles or the user give for the sizes and for the deviations.
    """

    def __init__(
        self,
        headings: Mapping[str, Heading],
        rows: Mapping[int, Row],
        stated: tuple[str | None, str | None],
        numbers: Numbers,
        account: Account,
    ) -> None:
        self._headings, self._numbers, self._account = headings, numbers, account
        sizes, self._of_deviations = stated
        headed = {heading.unit for key, heading in headings.items() if key in LENGTH_KEYS} - {None}
        if len(headed) > 1:
            raise InputError("the columns of sizes are headed with different units. Give them one.")
        self._headed = next(iter(headed), None)
        self.usual = self._headed or sizes or self._inferred(rows)
        if not (self._headed or sizes):
            self._check_unmarked(rows)

    def _inferred(self, rows: Mapping[int, Row]) -> str:
        """Where only the deviations name a unit, take the sizes in its kin, and say that this is a guess."""
        bare = [row for row in rows.values() if not self._own(row)]
        named = {self._of_deviations} | {
            self._headings[key].unit for key in DEVIATIONS if key in self._headings
        }
        named |= {self._cell_unit(row, key) for row in bare for key in DEVIATIONS}
        kin = {{"µm": "mm", "thou": "in"}.get(unit, unit) for unit in named if unit}
        if not kin:
            self._check_habit(bare)
        if not bare or kin <= {"mm"}:
            return "mm"
        unit = kin.pop() if len(kin) == 1 else "mm"
        words = say(
            "Only the deviations name a unit, and the nominals were taken in this one: {unit}. Put their unit in "
            "their heading.",
            unit=unit_names(unit),
            setting="units",
        )
        self._account.doubts.append(words)
        return unit

    def _check_habit(self, bare: Sequence[Row]) -> None:
        """Doubt millimetres where no unit is named and the numbers are written as on an inch drawing."""
        texts = (cell_text(row.get(key, "")) for row in bare for key in (*LENGTH_KEYS, *DEVIATIONS))
        if found := next(filter(None, map(_INCH_HABIT.search, texts)), None):
            words = say(
                "No unit is named, and the sizes were taken in millimetres, but {value} is written as inches are. "
                "Put the unit in the heading.",
                value=found[0],
                setting="units",
            )
            self._account.doubts.append(words)

    def _check_unmarked(self, rows: Mapping[int, Row]) -> None:
        """Doubt a row with no unit under one whose unit stands in a column or a format, as it may have been lost."""
        above, unmarked = self.usual, []
        for number, row in rows.items():
            if "units" in row or any(isinstance(row.get(key), Formatted) for key in LENGTH_KEYS):
                above = self._own(row) or above
            if not self._own(row) and above != self.usual:
                unmarked.append(number + 1)
        if unmarked:
            words = say(
                "These rows name no unit, unlike a row above them: {numbers}. They were taken in this one: {unit}.",
                numbers=unmarked,
                unit=unit_names(self.usual),
            )
            self._account.doubts.append(words)

    def _cell_unit(self, row: Row, key: str) -> str | None:
        """Return the unit that a cell names itself. A cell that cannot be read is refused later, with its place."""
        cell = row.get(key, "")
        if isinstance(cell, Formatted):
            return unit if (unit := unit_of(cell.after)) != UNREAD else None
        try:
            if amount := self._numbers.amount(cell):
                return amount.unit
            written = parse_size(self._numbers.plain(cell_text(cell)).lstrip("-+"))
        except InputError:
            return None
        return unit_codes([written.unit]) if written and written.unit else None

    def _own(self, row: Row) -> str | None:
        """Return the unit that a row gives for its size, in the size's cell or in the column of units."""
        in_cell = next(filter(None, (self._cell_unit(row, key) for key in LENGTH_KEYS)), None)
        in_column = unit_of(row.get("units", ""))
        return in_cell or (in_column if in_column != UNREAD else None)

    def of_size(self, row: Row) -> str:
        """Return the unit of a row's nominal and limits."""
        text = cell_text(row.get("units", ""))
        if text.strip("-–—") and (unit_of(text) or UNREAD) != self._own(row):
            raise InputError(
                'the unit "{unit}" is not read, or is not the one written with the size. Give mm, cm, m, µm or inch.',
                unit=text[:40],
                setting="ignore_columns",
            )
        unit = self._own(row) or self.usual
        is_formatted = any(isinstance(row.get(key), Formatted) for key in LENGTH_KEYS)
        if is_formatted and self._headed not in (None, unit):
            raise InputError("the unit in the cell's format is not that of its heading. Correct one.")
        self._account.scales.add(UNIT_SIZES[unit])
        return unit

    def of_deviation(self, row: Row, key: str) -> str:
        """Return the unit of one of a row's deviations."""
        size, headed = self.of_size(row), self._headings[key].unit
        unit = self._cell_unit(row, key) or headed or self._of_deviations or size
        if isinstance(row.get(key), Formatted) and headed not in (None, unit):
            raise InputError("the unit in the cell's format is not that of its heading. Correct one.")
        if not self._cell_unit(row, key) and unit not in (size, *_FINE) and self._own(row):
            if "units" not in row:
                raise InputError("the nominal and the deviations each name a unit. Use a column of units.")
            if unit != self.usual or not self._headed:
                raise InputError(
                    'the row\'s unit is not that of the column "{heading}". Give the deviations in the '
                    "row's unit, and take the unit out of the heading.",
                    heading=self._headings[key].text,
                )
            unit = size  # the row's unit takes the place of the one that heads all its columns
        self._account.scales.add(UNIT_SIZES[unit])
        return unit

    def is_lent(self, row: Row, key: str) -> bool:
        """Tell whether a bare deviation takes an unusual unit that is written only with its nominal."""
        is_bare = not (self._cell_unit(row, key) or self._headings[key].unit or "units" in row)
        return is_bare and self.of_deviation(row, key) not in (self.usual, self._of_deviations)
