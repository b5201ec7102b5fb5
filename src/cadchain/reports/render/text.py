"""Tables and lists as text for a terminal."""

import re
from collections.abc import Iterable
from unicodedata import east_asian_width

from cadchain.model.report import Table, cell_text
from cadchain.model.text import ENGLISH, Language


def printable(text: str) -> str:
    """Replace control characters by spaces, so that a user's text cannot break a row or steer the terminal."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", text)


def _width(text: str) -> int:
    """Count the columns that a text takes in a terminal, where a Chinese or Japanese character takes two."""
    return len(text) + (0 if text.isascii() else sum(east_asian_width(letter) in "WF" for letter in text))


def table_text(table: Table, language: Language = ENGLISH) -> str:
    """Set a table under its title, or return an empty string if it has no rows.

    Numbers line up on their decimal mark. Columns with nothing in them are dropped.
    """
    columns = []
    for heading, *cells in zip(table.columns, *table.rows, strict=True):
        texts = [printable(cell_text(cell, language)) for cell in cells]
        if not any(texts):
            continue
        numeric = all(isinstance(cell, int | float | None) for cell in cells)
        if numeric:
            tails = [len("".join(text.partition(language.decimal_mark)[1:])) for text in texts]
            longest = max(tails)
            texts = [text + " " * (longest - tail) for text, tail in zip(texts, tails, strict=True)]
        texts.insert(0, printable(language.text(heading)))
        width = max(map(_width, texts))
        pads = [" " * (width - _width(text)) for text in texts]
        columns.append([pad + text if numeric else text + pad for pad, text in zip(pads, texts, strict=True)])
    lines = ("  " + "  ".join(row).rstrip() for row in zip(*columns, strict=True))
    return "\n".join([printable(language.text(table.title)), *lines]) if table.rows else ""


def list_text(title: str, items: Iterable[str], language: Language = ENGLISH) -> str:
    """Set items as a list under a title, or return an empty string if there are none."""
    lines = [f"  - {printable(language.text(item))}" for item in items]
    return "\n".join([language.text(title), *lines]) if lines else ""


def joined(*blocks: str) -> str:
    """Join the blocks of text that are not empty, with a blank line between them."""
    return "\n\n".join(block for block in blocks if block)
