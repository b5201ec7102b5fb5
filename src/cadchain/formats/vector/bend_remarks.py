"""Doubts the notes, the remarks and the order of a bend table, where they could change the tube."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import pairwise

from cadchain.formats.table.account import Account
from cadchain.formats.table.cells import Cell, Grid, cell_text
from cadchain.formats.table.remarks import check_left_in, check_units, doubt_column, picks_rows, remarks_of
from cadchain.model.text import say

_OTHER_CONVENTION = re.compile(
    r"(?i)\b(?:radians|in rad\b|рад[иі]ан|absolute|cumulative|абсолютн|included angle)"
)
_SENSE = re.compile(
    r"c?cw|(?:counter|anti)?-?clockwise|left|right|up|down|(?:по|проти\w*) (?:часов|годин).*|в?(?:л[еі]|пра)во"
)


def check_convention(row: int, text: str, account: Account) -> None:
    """Doubt a title or a note that measures the angles in another way."""
    if _OTHER_CONVENTION.search(text):
        words = say(
            'Row {number} says "{text}", but angles are taken in degrees, and each turn from the bend before '
            "it. Convert them, and take these words out."
        )
        account.doubt_words(row, text, words)


def check_remarks(grid: Grid, rows: Collection[int], unread: Mapping[int, str], account: Account) -> None:
    """Go through the cells of the bends' rows in the `unread` columns, and through their comments."""
    for row in rows:
        check_left_in(row, remarks := remarks_of(grid, row, unread), account)
        for text in remarks:
            check_units(row, text, account.scales, account)
    for column, heading in unread.items():
        words = [cell_text(grid.cell(row, column)).casefold() for row in rows]
        if picks_rows(heading, words) or any(map(_SENSE.fullmatch, words)):
            doubt_column(heading, words, account)


def check_order(
    grid: Grid, header: Sequence[Cell], rows: Collection[int], numbering: Iterable[int], account: Account
) -> None:
    """Doubt a repeated header, or a falling number in a column of `numbering`, as the rows are taken as one tube."""
    breaks = [row for row in range(min(rows), max(rows)) if grid.rows[row] == header]
    for column in numbering:
        texts = {row: cell_text(grid.cell(row, column)) for row in rows}
        numbers = [(row, int(text)) for row, text in texts.items() if re.fullmatch("[0-9]{1,6}", text)]
        breaks += [row for (_, above), (row, below) in pairwise(numbers) if below <= above]
    if breaks:
        words = say(
            "The rows from {number} on were taken to continue the tube above them. Give each tube a file of its "
            "own, with one header and with its bends in order.",
            number=min(breaks) + 1,
        )
        account.doubts.append(words)
