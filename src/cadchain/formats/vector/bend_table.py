"""Reads a tube's bend table in CSV or XLSX, as the rows that its TOML file would have."""

import re
from collections.abc import Iterator, Sequence

from cadchain.formats.table.account import Account, holds_a_size
from cadchain.formats.table.cells import Cell, Formatted, Grid, Spoilt, cell_text, spaced
from cadchain.formats.table.labels import is_total
from cadchain.formats.table.numbers import Numbers, refuse_date
from cadchain.formats.table.remarks import check_sheets, check_texts, unread_columns
from cadchain.formats.table.sheets import read_grids
from cadchain.formats.table.units import UNREAD, take_unit
from cadchain.formats.vector.bend_remarks import check_convention, check_order, check_remarks
from cadchain.formats.vector.tube import SIZE_KEYS, column_size, with_tolerance
from cadchain.model.errors import InputError, errors_at
from cadchain.model.size import tidy
from cadchain.model.text import say
from cadchain.model.units import UNIT_SIZES
from cadchain.notation.size import parse_size
from cadchain.standards.methods import name_key

_SPELLINGS = {
    "feed": "length,straight,straight length,dbb,distance between bends,l,y,"
    "подача,длина,прямой участок,довжина,пряма ділянка",
    "turn": "rotation,rotation angle,turn angle,twist,pob,plane of bend,bend plane,plane,rot,b,"
    "поворот,плоскость гиба,площина згину,угол поворота,кут повороту",
    "angle": "bend angle,dob,degree of bend,a,c,угол,угол гиба,угол изгиба,кут,кут згину,кут гнуття",
    "radius": "bend radius,clr,centerline radius,centreline radius,"
    "радиус,радиус гиба,радиус изгиба,радіус,радіус згину",
    "side": "direction,сторона,направление,бік,напрям",
    "clamp": "хомут,зажим,затискач",
    "number": "no,n,nr,row,bend,bend no,step,номер,гиб,згин",
    "r": "",
}
_COLUMNS = {
    name_key(word): key for key, words in _SPELLINGS.items() for word in (key, *words.split(",")) if word
}
_TOLERANCE = re.compile(r"±|\+ ?/? ?-|\b(?:tol|tolerance|допуск)\b")
_DEGREES = re.compile(r"(?i)\b(?:deg|degrees|град\w*)\b|°")
_LENGTHS = ("feed", "radius", "clamp")
_TOLERANCE_OF = "±"
Rows = list[tuple[str, object]]


def _without_unit(text: str) -> tuple[str, str | None]:
    return take_unit(_DEGREES.sub("", spaced(text)))


def _heading(cell: Cell) -> str | None:
    """Return a column's key, with `±` before it for a column of tolerances."""
    if not isinstance(cell, str) or len(cell) > 80:
        return None
    text, tolerance = _TOLERANCE.subn("", re.sub("[№#]", "no ", _without_unit(cell)[0].casefold()))
    key = _COLUMNS.get(name_key(text))
    return _TOLERANCE_OF + (key or "") if tolerance and (key or not name_key(text)) else key


def _score(row: Sequence[Cell]) -> int:
    keys = set(map(_heading, row))
    return len(keys - {None}) if {"feed", "angle"} <= keys else 0


def _columns(header: Sequence[Cell], account: Account) -> dict[int, str]:
    """Return each column's key.

    A bare `±` belongs to the column before it. `R` is whichever of the turn and the radius is lacking.
    """
    keys = [
        "" if account.is_ignored(i, cell_text(cell)) else _heading(cell) or ""
        for i, cell in enumerate(header)
    ]
    if "r" in keys:
        if ("turn" in keys) == ("radius" in keys):
            raise InputError('the column "R" may be the rotation or the radius. Head it "turn" or "radius".')
        meant = "radius" if "turn" in keys else "turn"
        keys = [key[:-1] + meant if key.lstrip(_TOLERANCE_OF) == "r" else key for key in keys]
    columns: dict[int, str] = {}
    for index, (cell, found) in enumerate(zip(header, keys, strict=True)):
        key = found + columns.get(index - 1, "") if found == _TOLERANCE_OF else found
        if key.startswith(_TOLERANCE_OF) and key[1:] not in set(SIZE_KEYS) & set(keys):
            raise InputError(
                'the column "{heading}" is the tolerance of no size. Head it as "feed ±".', heading=cell
            )
        if key and key != "number" and key in columns.values():
            raise InputError('the column "{heading}" is there twice. Keep one.', heading=cell)
        if key:
            columns[index] = key
    return columns


def table_rows(data: bytes, account: Account | None = None, units: str | None = None) -> Rows:
    """Return each row of a bend table with its place, in millimetres. What is left out goes into the account.

    `units` is for the lengths whose unit no heading or cell gives.
    """
    account = account or Account()
    grids = read_grids(data, _score)
    tables = [
        (grid, start)
        for grid in grids
        for start in [next((index for index, row in enumerate(grid.rows) if _score(row)), None)]
        if start is not None
    ]
    if not tables:
        raise InputError("no bend table is found. Head its columns: feed, turn, angle, radius.")
    grid, start = tables[0]
    account.notes += grid.notes
    if tables[1:]:
        account.doubts.append(say("Only the bend table on the sheet {name} is read.", name=grid.name))
    rows = _BendTable(grid, start, account).read(units)
    check_sheets(grids, [own for own, _ in tables], account)
    return rows


class _BendTable:
    def __init__(self, grid: Grid, start: int, account: Account) -> None:
        self._grid, self._start, self._account = grid, start, account
        self._header = grid.rows[start]
        self._columns = _columns(self._header, account)
        self._sized = {index: key for index, key in self._columns.items() if key != "number"}
        self._units: dict[str, str] = {}
        self._texts = {row: grid.text(row) for row in range(start) if not grid.is_blank(row)}
        if start - 1 in self._texts and self._take_units(start - 1):
            del self._texts[start - 1]
        for row in (row for row, text in self._texts.items() if holds_a_size(text)):
            account.leave_out(grid, row, is_doubtful=True)
        for index, key in self._sized.items():
            self._set_unit(key, cell_text(self._header[index]))
        self._rows = dict(self._sorted_rows())
        self._numbers = Numbers(c for row in self._rows.values() for c in row.values() if isinstance(c, str))

    def _set_unit(self, key: str, text: str) -> None:
        unit = _without_unit(text)[1]
        is_length = key.lstrip(_TOLERANCE_OF) in _LENGTHS
        if unit and (unit == UNREAD or not is_length or self._units.setdefault(key, unit) != unit):
            raise InputError(
                'the unit in "{heading}" does not suit its column. Give a length one unit, and an angle degrees.',
                heading=text,
            )

    def _cells(self, row: int) -> dict[str, Cell]:
        return {
            key: cell for index, key in self._sized.items() if (cell := self._grid.cell(row, index)) != ""
        }

    def _take_units(self, row: int) -> bool:
        """Take the columns' units from a row that holds nothing else, and tell whether it is such a row."""
        texts = {key: cell_text(cell) or "?" for key, cell in self._cells(row).items()}
        if not texts or any(_without_unit(text)[0].strip("()[] .") for text in texts.values()):
            return False
        for key, text in texts.items():
            self._set_unit(key, text)
        return True

    def _sorted_rows(self) -> Iterator[tuple[int, dict[str, Cell]]]:
        grid, account, has_begun = self._grid, self._account, False
        rows = range(self._start + 1, len(grid.rows))
        last = max(
            (row for row in rows if cell_text(self._cells(row).get("feed", ""))[:1].isdigit()), default=0
        )
        for row in rows:
            cells = self._cells(row)
            if (
                grid.is_blank(row)
                or grid.rows[row] == self._header
                or (not has_begun and self._take_units(row))
            ):
                continue
            is_words = all(isinstance(c, str) and c[0].isalpha() and " " in c for c in cells.values())
            if is_words or any(isinstance(cell, str) and is_total(cell) for cell in grid.rows[row]):
                self._texts[row] = grid.text(row)
                is_among_bends = has_begun and row < last
                account.leave_out(
                    grid, row, is_doubtful=is_words and (is_among_bends or holds_a_size(grid.text(row)))
                )
            elif not account.is_set_aside(grid, row, self._sized):
                has_begun = True
                yield row, cells

    def read(self, given: str | None) -> Rows:
        grid, account, rows = self._grid, self._account, Rows()
        sizes, deviations = account.stated_units(self._texts, given)
        # A radius that names no unit is in that of the feeds.
        usual = sizes or self._units.get("feed") or self._units.get("radius") or "mm"
        for row, text in self._texts.items():
            check_convention(row, text, account)
            if not (sizes or self._units):
                account.check_mentions(row, text, usual)
        for row, cells in self._rows.items():
            place = say("row {number}", number=row + 1)
            with errors_at(place):
                account.check_width(grid, row, self._header)
                if content := self._row(cells, usual, deviations):
                    rows.append((place, content))
        if not rows:
            raise InputError("the bend table has no rows. Add one for each feed.")
        headings = {index: text for index, cell in enumerate(self._header) if (text := cell_text(cell))}
        account.check_unread(grid, [*self._rows], headings, self._columns)
        account.check_hidden(grid, self._rows)
        check_texts(grid, self._texts, self._rows, account)
        unread = unread_columns(grid, [*map(cell_text, self._header)], self._rows, self._columns, account)
        check_remarks(grid, self._rows, unread, account)
        check_order(grid, self._header, self._rows, self._columns.keys() - self._sized.keys(), account)
        return rows

    def _row(self, cells: dict[str, Cell], usual: str, deviations: str | None) -> dict[str, object]:
        content: dict[str, object] = {}
        for key, cell in cells.items():
            if isinstance(cell, Spoilt):
                raise InputError('the cell under "{heading}" {fault}.', heading=key, fault=cell.fault)
            if isinstance(cell, str):
                refuse_date(cell)
            if (value := self._numbers.plain(cell) if isinstance(cell, str) else cell) == "-":
                continue
            of = key.lstrip(_TOLERANCE_OF)
            if of in _LENGTHS:
                unit = self._units.get(key) or (key != of and deviations) or self._units.get(of) or usual
                value = self._in_millimetres(value, unit, is_tolerance=key != of)
            elif isinstance(value, Formatted) and _without_unit(value.after)[1]:
                self._set_unit(key, value.after)
            content[key] = value
        for key in SIZE_KEYS:
            tolerance = content.pop(_TOLERANCE_OF + key, None)
            if tolerance is not None and key == "turn" and content.get("angle"):
                content.setdefault(key, 0.0)  # an empty turn is 0, and still has its tolerance
            if tolerance is not None and key in content:
                size = column_size(key, content[key])
                if size is None or size.tolerance:
                    raise InputError(
                        "its {key} has a column of tolerances, so give it as a plain number.", key=key
                    )
                content[key] = with_tolerance(key, size, tolerance)
        return content

    def _in_millimetres(self, value: str | float, unit: str, *, is_tolerance: bool) -> str | float:
        """Convert a length or its tolerance. What cannot be read is left for the tube's reader to refuse."""
        if amount := self._numbers.amount(value):
            self._account.scales.add(scale := UNIT_SIZES[amount.unit or unit])
            number = tidy(amount.value * scale)
            return f"{amount.sign}{abs(number):.9f}" if is_tolerance and amount.sign else number
        written = parse_size(f"1 {value}" if is_tolerance else str(value))
        self._account.scales.add(scale := (written and written.unit) or UNIT_SIZES[unit])
        if not written or scale == 1 or (is_tolerance and written.fit):
            return value
        size = written.size(scale)
        deviations = f"{size.upper:+.9f}/{size.lower:+.9f}" if size.tolerance else "±0"
        if is_tolerance:
            return deviations
        return size.nominal if written.is_bare else f"{size.nominal:.9f} {deviations}"
