"""Reads the single cells of a size in a stack table, each with its sign and its unit."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from cadchain.formats.stack.headings import Heading
from cadchain.formats.stack.table_blocks import Row
from cadchain.formats.stack.table_units import TableUnits
from cadchain.formats.table.account import Account
from cadchain.formats.table.cells import cell_text, dashed
from cadchain.formats.table.numbers import Amount, Numbers, shown_text
from cadchain.model.errors import errors_at
from cadchain.model.text import say
from cadchain.model.units import UNIT_SIZES
from cadchain.notation.size import parse_tolerance
from cadchain.notation.spelling import latin, plain_signs, take_units

# Two columns that say the same may differ by their rounding: by this much of the row's unit, but by no more mm.
_ROUNDING, _WIDEST_ROUNDING = 1e-4, 0.00254
Keys = dict[str, object]


@dataclass(frozen=True)
class SizeCells:
    """Holds what is needed to read the cells of one block."""

    headings: Mapping[str, Heading]
    numbers: Numbers
    units: TableUnits
    account: Account

    def sign_and_digits(self, row: Row, key: str) -> str:
        """Return a cell as it is shown, or nothing if it is empty or zero."""
        text = dashed(shown_text(row.get(key, "")))
        return text if re.search("[1-9]", text) else ""

    def amount(self, row: Row, key: str) -> Amount | None:
        """Read a cell that holds one number, or nothing but a dash."""
        if key not in row or dashed(cell_text(row[key])) == "-":
            return None
        with errors_at(say('column "{heading}"', heading=self.headings[key].text)):
            return self.numbers.amount(row[key]) or Amount(self.numbers.value(cell_text(row[key])))

    def factor(self, row: Row, key: str) -> float:
        """Return how many of the row's units there are in the unit of a deviation."""
        return UNIT_SIZES[self.units.of_deviation(row, key)] / UNIT_SIZES[self.units.of_size(row)]

    def rounding(self, row: Row) -> float:
        """Return by how much, in the row's unit, two columns that say the same may differ."""
        return min(_ROUNDING, _WIDEST_ROUNDING / UNIT_SIZES[self.units.of_size(row)])

    def written_tolerance(self, row: Row, key: str) -> Keys | None:
        """Read a whole tolerance in one cell, such as `+0.2/-0.1`, `-0.1` or `h7`."""
        amount = self.numbers.amount(row[key])
        if amount and not (key == "tolerance" and amount.sign in ("+", "-") and amount.value):
            return None
        text = f"{amount.value:+.9f}" if amount else self.numbers.plain(cell_text(row[key]))
        text, units = take_units(plain_signs(text))
        if not ((found := parse_tolerance(latin(text))) and any(found) and len(units) < 2):
            return None
        factor = units.pop() / UNIT_SIZES[self.units.of_size(row)] if units else self.factor(row, key)
        pair = dict(zip(("upper", "lower"), (factor * each for each in found[0] or ()), strict=False))
        return pair | ({"fit": found[1]} if found[1] else {})
