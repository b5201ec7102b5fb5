"""Reads one row of a chain's table as a link and its ratio."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from cadchain.formats.stack.geometric_keys import GEOMETRIC_KEYS, read_any_link
from cadchain.formats.stack.headings import DEVIATIONS, LENGTH_KEYS, ZONES, direction_of, flag_of
from cadchain.formats.stack.heat_keys import heading_factor, known_material
from cadchain.formats.stack.links import LINK_KEYS, MOST_LINKS, read_link
from cadchain.formats.stack.row_geometry import geometric_keys
from cadchain.formats.stack.row_size import SizeReader
from cadchain.formats.stack.size_cells import SizeCells
from cadchain.formats.stack.size_checks import check_link, check_sides, check_signs
from cadchain.formats.stack.table_blocks import WORD_KEYS, Block, Row
from cadchain.formats.stack.table_units import TableUnits
from cadchain.formats.table.account import Account
from cadchain.formats.table.cells import Formatted, Spoilt, cell_text, dashed
from cadchain.formats.table.numbers import Numbers
from cadchain.formats.toml_input import Table
from cadchain.model.errors import InputError, errors_at
from cadchain.model.stack.assembly import StackLink
from cadchain.model.stack.units import Unit
from cadchain.model.text import say
from cadchain.model.units import UNIT_SIZES

# A link's key, and its column's.
_NUMBER_KEYS = {"lambda": "spread", "alpha": "alpha", "over": "over", "cp": "cp", "cpk": "cpk"}
_TEXT_KEYS = ("name", "description", "fit", "law", "system")
_FLAG_KEYS = ("bought", "clearance")
_NUMERIC = (*LENGTH_KEYS, *DEVIATIONS, *ZONES, "expansion", "ratio", *_NUMBER_KEYS.values())


class Requirement(NamedTuple):
    """Holds what the row of a closing link asks for."""

    name: str
    least: float | None = None
    greatest: float | None = None
    over: float | None = None  # the length that the limits are over, in an angular chain
    unit: Unit | None = None  # None if the limits are bare numbers


class RowReader:
    """Reads the rows of one block. `stated` holds the units that titles give for the sizes and the deviations."""

    def __init__(self, block: Block, stated: tuple[str | None, str | None], account: Account) -> None:
        self._headings, self._account = block.columns.headings, account
        self._has_directions = block.columns.has_directions
        cells = (row.get(key) for row in block.links.values() for key in _NUMERIC)
        self._numbers = Numbers(cell for cell in cells if isinstance(cell, str))
        self.units = TableUnits(self._headings, block.links, stated, self._numbers, account)
        self.named: dict[str, StackLink] = {}  # the holes and pins that other rows refer to
        self._cells = SizeCells(self._headings, self._numbers, self.units, account)
        self._sizes = SizeReader(self._cells)
        check_signs(self._cells, block.links)
        check_sides(self._cells, block.links)

    def _number(self, row: Row, key: str) -> float | None:
        cell = row.get(key)
        if isinstance(cell, float) or cell is None:
            return cell
        with errors_at(say('column "{heading}"', heading=self._headings[key].text)):
            return None if dashed(cell_text(cell)) == "-" else self._numbers.value(cell_text(cell))

    def ratio(self, row: Row) -> float | None:
        """Return a row's ratio: 0 for the closing link, and None if only the nominal's sign can tell."""
        for key, cell in row.items():
            if isinstance(cell, Spoilt) and key not in WORD_KEYS and key in self._headings:
                raise InputError(
                    'the cell under "{heading}" {fault}.', heading=self._headings[key].text, fault=cell.fault
                )
        if "gain" in row:
            raise InputError("it has both an increasing and a decreasing size. Give each its own row.")
        ratio, text = self._number(row, "ratio"), cell_text(row.get("direction", ""))
        meaning = direction_of(text)
        if meaning == "closing":
            return 0.0
        if ratio == 0:
            raise InputError("a link with the ratio 0 has no effect. Correct the ratio, or take the row out.")
        if not self._headings.keys() & {"direction", "gain"} and (ratio or not self._has_directions):
            return ratio
        if meaning:
            direction = 1.0 if meaning == "increasing" else -1.0
        elif not (re.search(r"\d", text) and (direction := self._number(row, "direction") or 0.0)):
            raise InputError(
                'the direction "{text}" is not known. Write + or -, or = for the closing link. Name a row of sums '
                '"Total".',
                text=text[:40],
            )
        if ratio and ratio < 0 < direction:
            raise InputError("the ratio is negative but the link increasing. Give the sign once.")
        return direction * abs(ratio or 1.0)

    def quantity(self, row: Row) -> int:
        """Return how many like parts a row stands for."""
        text = cell_text(row.get("quantity", "1"))
        count = re.fullmatch(r"(?i)[x×х]? ?([0-9]{1,4})(?:[.,]0{1,2})? ?(?:[x×х]|pcs?|off|ea|шт)?\.?", text)
        if not (count and 0 < int(count[1]) <= MOST_LINKS):
            raise InputError(
                'the quantity "{text}" cannot be used. Give a whole number of parts, up to {limit}.',
                text=text[:40],
                limit=MOST_LINKS,
            )
        return int(count[1])

    def link(self, row: Row, default_name: str) -> tuple[StackLink, bool]:
        """Return a row's link, and whether its size had a minus."""
        keys: dict[str, object] = {key: text for key in _TEXT_KEYS if (text := cell_text(row.get(key, "")))}
        keys.setdefault("name", default_name)
        keys |= {key: self._number(row, column) for key, column in _NUMBER_KEYS.items()}
        keys |= {key: self._flag(row, key) for key in _FLAG_KEYS}
        keys |= self._heat(row)
        scale = UNIT_SIZES[self.units.of_size(row)]
        if "over" in row and (unit := self._unit_of_over(row)):
            keys["over"] = (self._number(row, "over") or 0) * unit / scale
        if "measured" in row:
            keys["measured"] = self._sizes.measured(row)
        geometric = geometric_keys(row, self._headings, self._numbers, self.units.of_size(row))
        if geometric and not row.keys() & {*LENGTH_KEYS, *DEVIATIONS, "measured"}:
            size, is_negative = dict[str, object](), False
        else:
            size, is_negative = self._sizes.keys(row, str(keys["name"]))
        table = Table(size | keys | geometric, "", *LINK_KEYS, *GEOMETRIC_KEYS)
        link = read_any_link(table, scale, None, self._account.notes, self.named)
        if link.is_open and not geometric and not any(row.get(key) == "?" for key in DEVIATIONS):
            raise InputError(
                '"{link}" has no deviations. Give them, 0 for an exact size, or ? to design them.',
                link=link.name,
            )
        if not geometric:
            check_link(self._cells, row, link)
        elif size:  # a geometric link's zone is no longer that of its size
            own = {key: keys[key] for key in keys.keys() & {"name", "fit", "measured"}}
            plain = Table(size | own, "", *LINK_KEYS)
            check_link(self._cells, row, read_link(plain, scale, None, []))
        return link, is_negative

    def _heat(self, row: Row) -> dict[str, object]:
        """Return a row's keys of expansion.

        An unknown material gives none, as a table may name it only for the reader.
        """
        if (expansion := self._number(row, "expansion")) is not None:
            return {"expansion": expansion * heading_factor(self._headings["expansion"].text, expansion)}
        material = cell_text(row.get("material", ""))
        if known_material(material):
            return {"material": material}
        if material:
            self._account.notes.append(
                say('No expansion is known for the material "{name}".', name=material[:40])
            )
        return {}

    def _unit_of_over(self, row: Row) -> float | None:
        cell = row["over"]
        amount = self._numbers.amount(cell) if isinstance(cell, Formatted) else None
        return UNIT_SIZES.get((amount and amount.unit) or self._headings["over"].unit or "")

    def requirement(self, row: Row, default_name: str) -> Requirement:
        """Read the row of a closing link, and doubt its cells that only a link can use."""
        is_limits = row.keys() & {"min", "max"} and not row.keys() & {"nominal", *DEVIATIONS, "over"}
        for key in ("quantity", "ratio", "cp", "cpk", *(("fit", *ZONES) if is_limits else ())):
            if not re.fullmatch(r"[-+]?(?:[01](?:[.,]0*)?)?", dashed(cell_text(row.get(key, "")))):
                words = say(
                    'The cell of the closing link under "{heading}" is not used. Clear it.',
                    heading=self._headings[key].text,
                )
                self._account.doubts.append(words)
        if is_limits:
            return Requirement(cell_text(row.get("name", "")) or default_name, *self._sizes.limits(row))
        link, is_negative = self.link(row, default_name)
        if is_negative:
            raise InputError(
                "the closing link's nominal is negative. Turn the chain round, or take the row out and "
                "give the limits.",
                setting="least",
            )
        if link.is_open:
            raise InputError("a chain takes one closing link, with its deviations. Correct it.")
        return Requirement(link.name, link.size.min, link.size.max, link.over, link.unit)

    def _flag(self, row: Mapping[str, object], key: str) -> bool | None:
        cell = row.get(key, "no")
        flag = flag_of(cell_text(cell)) if isinstance(cell, str | float) else None
        if flag is None:
            raise InputError(
                '"{text}" cannot stand under "{heading}". Write yes or no.',
                text=cell,
                heading=self._headings[key].text,
            )
        return flag
