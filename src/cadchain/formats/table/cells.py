"""Holds a spreadsheet's cells, with as much of their look as changes their meaning."""

import re
from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass, field

from cadchain.model.errors import InputError

MOST_ROWS, MOST_COLUMNS = 5000, 100
LONGEST_CELL = 2000  # characters; the rest of a cell is not read
_PLAIN = str.maketrans("−–—‑－＋．（）０１２３４５６７８９", "-----+.()0123456789")


@dataclass(frozen=True)
class Spoilt:
    """Stands for a cell that holds no usable value. The fault completes the sentence "The cell ..."."""

    fault: str


class Formatted(float):
    """Holds a number whose format shows a sign before it or a unit after it, such as `±0.005 in`."""

    before: str
    after: str


Cell = str | float | Spoilt  # an empty one is ""
Place = tuple[int, int]  # a cell's row and column, from 0


@dataclass(frozen=True)
class Grid:
    """Holds the cells of one worksheet or text file."""

    rows: Sequence[Sequence[Cell]]
    name: str = ""  # of the worksheet
    separator: str = ""
    struck: Set[Place] = frozenset()
    copied: Set[Place] = frozenset()  # these repeat the merged cell that begins above them
    hidden: Set[int] = frozenset()  # rows
    notes: Sequence[str] = ()  # what was assumed to read the file
    comments: Mapping[int, Sequence[str]] = field(default_factory=dict)  # and text boxes, by their row

    def cell(self, row: int, column: int) -> Cell:
        """Return a cell, which is empty if the row ends before it."""
        return self.rows[row][column] if column < len(self.rows[row]) else ""

    def text(self, row: int) -> str:
        """Return the words and numbers of a row as one text."""
        return ", ".join(filter(None, map(cell_text, self.rows[row])))

    def is_blank(self, row: int) -> bool:
        """Tell whether a row is empty, or only a rule of dashes or backticks."""
        return all(isinstance(cell, str) and not cell.strip("-–—`") for cell in self.rows[row])


def cell_text(cell: Cell) -> str:
    """Return a cell as text. A spoilt cell has none."""
    return f"{cell:.12g}" if isinstance(cell, float) else cell if isinstance(cell, str) else ""


def clean_text(text: str) -> str:
    """Remove invisible characters, and the `'` or `="..."` that keeps a text from being taken for a formula."""
    text = " ".join(re.sub("[\u200b-\u200f\u202a-\u202e\u2060\xad]", "", text[:LONGEST_CELL]).split())
    return re.sub(r'^="(.*)"$', r"\1", text).lstrip("'’").strip()


def dashed(text: str) -> str:
    """Write every kind of minus as a hyphen, and the wide digits and signs of East Asian keyboards as plain ones."""
    return text.translate(_PLAIN)


def spaced(heading: str) -> str:
    """Part the words of a heading such as `plusTol` or `plus_tol`, and make its signs plain."""
    return re.sub(r"(?<=[a-z]{2})(?=[A-Z])|_", " ", dashed(heading))


def column_letter(column: int) -> str:
    """Name a column, counted from 0, as a spreadsheet does: A, B, ... AA."""
    first, last = divmod(column, 26)
    return (chr(64 + first) if first else "") + chr(65 + last)


def too_large() -> InputError:
    """Return the error for a table that is over the limits."""
    return InputError(
        "the table is over the limit of {rows} rows and {columns} columns. Save the chain alone.",
        rows=MOST_ROWS,
        columns=MOST_COLUMNS,
    )
