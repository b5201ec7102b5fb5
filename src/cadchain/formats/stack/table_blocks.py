"""Sorts the rows of a sheet into blocks, each with its header, its links and the texts around them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest

from cadchain.formats.stack.headings import DEVIATIONS, LENGTH_KEYS, direction_of, flag_of
from cadchain.formats.stack.table_header import Columns, Header, header_at, header_score
from cadchain.formats.table.account import Account, holds_a_size, is_comment
from cadchain.formats.table.cells import Cell, Grid, cell_text
from cadchain.formats.table.labels import is_result, is_total
from cadchain.model.errors import InputError, errors_at
from cadchain.model.text import say

Row = dict[str, Cell]
WORD_KEYS = ("name", "description", "chain", "material")
_SWITCHES = (("include", ""), ("exclude", "no"))  # with what an empty cell counts as
_LAST_HEADER_ROW = 100
_NAMES_A_CHAIN = re.compile(r"(?i)(?:\w+ ){0,2}(?:stack|stack-?up|chain|loop|цепь|ланцюг)\b")


@dataclass
class Block:
    """Holds one header with the rows under it. Rows are counted from 0."""

    header: Header
    columns: Columns
    above: dict[int, str] = field(default_factory=dict)  # the titles and notes that lead up to it
    below: dict[int, str] = field(default_factory=dict)  # the texts among its links and under them
    links: dict[int, Row] = field(default_factory=dict)
    captions: dict[int, str] = field(
        default_factory=dict
    )  # rows such as "Stack 2", each of which begins a chain


def find_headers(grid: Grid) -> list[Header]:
    """Find the best header near the top of a sheet, and each further one that names nearly as many columns."""
    found, row = list[Header](), 0
    while row < len(grid.rows) and (found or row < _LAST_HEADER_ROW):
        header = header_at(grid, row) if any(grid.rows[row]) else None
        found += [header] if header else []
        row = header.rows.stop if header else row + 1
    scores = [header_score(header.texts) for header in found]
    return [header for header, score in zip(found, scores, strict=True) if score >= min(max(scores), 3)]


def read_blocks(grid: Grid, headers: Sequence[Header], account: Account) -> list[Block]:
    """Sort every row of the sheet. What is no link is noted, doubted or refused."""
    blocks, above = [], dict(_titles(grid, range(headers[0].rows.start), account))
    for header, following in zip_longest(headers, headers[1:]):
        rows = range(header.rows.stop, following.rows.start if following else len(grid.rows))
        block = Block(header, Columns(grid, header, rows, account), above)
        if (before := header.rows.start - 1) in above and block.columns.take_units(grid, before):
            del above[before]
        _Sorter(grid, block, account).sort(rows)
        last = max(block.links, default=header.rows.stop - 1)
        gap = next((row for row in rows if row > last and grid.is_blank(row)), last)
        above = {row: block.below.pop(row) for row in [*block.below] if following and row > gap}
        _account_for_texts(grid, block, account)
        blocks.append(block)
    return [block for block in blocks if block.links]


def _titles(grid: Grid, rows: range, account: Account) -> Iterator[tuple[int, str]]:
    for row in (row for row in rows if not grid.is_blank(row)):
        text = grid.text(row)
        if holds_a_size(text) or sum(isinstance(cell, float) for cell in grid.rows[row]) > 1:
            account.leave_out(grid, row, is_doubtful=True)
        yield row, text


def _account_for_texts(grid: Grid, block: Block, account: Account) -> None:
    """Doubt a row of words that may be an unfinished link or a requirement, and note any other."""
    last = max(block.links, default=0)
    for row, text in block.below.items():
        name = cell_text(block.columns.row(grid, row).get("name", ""))
        is_like_link = row - 1 in block.links and 0 < len(name.split()) <= 2 and not re.search("[:.]", name)
        if row < last and _NAMES_A_CHAIN.match(text):
            block.captions[row] = text
        else:
            is_among_links = min(block.links, default=0) < row < last
            account.leave_out(grid, row, is_doubtful=is_like_link or is_among_links or holds_a_size(text))


class _Sorter:
    """Tells the links of a block from its texts, its results and the rows that are set aside."""

    def __init__(self, grid: Grid, block: Block, account: Account) -> None:
        self._grid, self._block, self._account = grid, block, account
        self._places = block.columns.places
        self._sized = [self._places[key] for key in (*LENGTH_KEYS, *DEVIATIONS) if key in self._places]
        self._total: int | None = None  # the row of results that has ended the chain
        self._chain: Cell = ""

    def sort(self, rows: range) -> None:
        grid, block = self._grid, self._block
        for row in (row for row in rows if not grid.is_blank(row)):
            cells = block.columns.row(grid, row)
            if not block.links and block.columns.take_units(grid, row):
                continue
            if cells.get("chain", self._chain) != self._chain:
                self._chain, self._total = cells["chain"], None
            if self._is_words(row, cells):
                block.below[row] = grid.text(row)
                self._total = None if _NAMES_A_CHAIN.match(grid.text(row)) else self._total
            elif not (
                self._account.is_set_aside(grid, row, self._sized)
                or self._is_switched_off(row, cells)
                or self._is_result(row, cells)
                or self._is_second_line(row)
            ):
                with errors_at(say("row {number}", number=row + 1)):
                    self._account.check_width(grid, row, block.header.texts)
                block.links[row] = cells | {"chain": self._chain}
        headings = {column: text for column, text in enumerate(block.header.texts) if text}
        self._account.check_unread(grid, [*block.links], headings, self._places.values())
        self._account.check_hidden(grid, block.links)

    def _is_words(self, row: int, cells: Row) -> bool:
        """Tell a note from a link. It may stand in any column, but has no sign and no number in a column of sizes."""
        values = [cell for key, cell in cells.items() if key not in WORD_KEYS]
        if any(not isinstance(cell, str) or direction_of(cell) or _is_sizelike(cell) for cell in values):
            return False
        text = self._grid.text(row)
        if (
            not is_comment(self._grid, row)
            and len(re.findall(r"[;\t|] ?[-+]?\d|,[-+]?\d+\.\d|\d,[-+]\d", text)) > 1
        ):
            raise InputError(
                "row {number}: its cells are not parted as the header's are. Mend it.", number=row + 1
            )
        return True

    def _is_switched_off(self, row: int, cells: Row) -> bool:
        flags = {
            key: flag_of(cell_text(cells.get(key, empty))) for key, empty in _SWITCHES if key in self._places
        }
        for key, flag in flags.items():
            if flag is None and not is_total(cell_text(cells.get("name", ""))):
                raise InputError(
                    'row {number}: write yes or no under "{heading}".',
                    number=row + 1,
                    heading=self._block.columns.headings[key].text,
                    setting="ignore_columns",
                )
        if (
            flags.get("include") is False
            or flags.get("exclude")
            or cell_text(cells.get("quantity", "")) == "0"
        ):
            self._account.notes.append(say("Row {number} is switched off, and is left out.", number=row + 1))
            return True
        return False

    def _is_result(self, row: int, cells: Row) -> bool:
        """Tell whether a row holds figures that were worked out from the links."""
        words = (
            text for cell in self._grid.rows[row] if (text := cell_text(cell))[:1].isalpha() or "σ" in text
        )
        label = cell_text(cells.get("name", next(words, "")))
        direction = direction_of(cell_text(cells.get("direction", "")))
        if direction == "closing":
            return False
        if is_total(label) and direction and "gain" not in self._places:
            raise InputError(
                'row {number}: "{label}" may be a link or a sum. Rename it, or clear its direction.',
                number=row + 1,
                label=label,
            )
        lacks_direction = self._block.columns.has_directions and not cells.keys() & {"direction", "ratio"}
        if is_total(label) or (self._total is not None and not direction and is_result(label)):
            self._account.leave_out(self._grid, row, is_doubtful=False)
            is_last = self._block.links and not re.match("(?i)sub|промеж|проміж", label)
            self._total = row if is_last and self._total is None else self._total
        elif lacks_direction and self._block.links and (self._total is not None or is_result(label)):
            self._account.leave_out(self._grid, row, is_doubtful=True)
        elif self._total is not None:
            raise InputError(
                "row {number}: a link follows the results in row {total}. If it begins another chain, repeat the "
                "header above it. Otherwise move the results to the end, or put # before them.",
                number=row + 1,
                total=self._total + 1,
            )
        else:
            return False
        return True

    def _is_second_line(self, row: int) -> bool:
        """Tell whether a row only continues the merged cells of the link above it."""
        own = [c for c in self._sized if self._grid.cell(row, c) != "" and (row, c) not in self._grid.copied]
        merged = [
            (row, self._places[key]) in self._grid.copied
            for key in ("name", "nominal")
            if key in self._places
        ]
        if not (merged and all(merged)):
            return False
        if own:
            raise InputError(
                "row {number}: one link is merged over several rows. Give it one row.", number=row + 1
            )
        return True


def _is_sizelike(text: str) -> bool:
    """Tell a size, a tolerance or a short placeholder from a sentence that merely stands in their column."""
    return not text[0].isalpha() or (bool(re.search(r"\d", text)) and len(text.split()) < 3)
