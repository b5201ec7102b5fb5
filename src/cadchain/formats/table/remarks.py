"""Doubts the words in a table that are not read, where they could change the answer of any kind of table."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence

from cadchain.formats.table.account import Account
from cadchain.formats.table.cells import Grid, cell_text, column_letter, dashed
from cadchain.formats.table.units import has_unread_statement, statements
from cadchain.model.text import say
from cadchain.model.units import UNIT_SIZES, unit_codes, unit_names

_SET_ASIDE = re.compile(
    r"^\W*(?:ref|reference|old|off|optional|inactive|void)\W*$|\b(?:obsolete|deleted|removed|unused|ignore"
    r"|excluded?|superseded|cancell?ed|suppressed|ref(?:erence)? only|for ref(?:erence)?\b"
    r"|(?:do not|don't|not) (?:use|incl|count|fitted))"
    r"|\bне (?:учит|исполь|врахов|використ)|исключ|удал[её]н|аннулир|вилуч|видален|справочн|для справ|довідков",
    re.IGNORECASE,
)
_MARKS = {"x", "х", "yes", "y", "n", "true", "да", "так", "✓", "✔", "✗"}
# Headings of marks that only rank a row or sign it off.
_RANKING = re.compile(
    r"(?i)critical|ctq|key|check|verif|approv|confirm|inspect|done|ok|критич|провер|перевір"
)
_OF_THE_REST = re.compile(r"(?i)unless|except|\bu\.?o\.?s|если|кроме|якщо|крім")


def unread_columns(
    grid: Grid, header: Sequence[str], rows: Collection[int], read: Collection[int], account: Account
) -> dict[int, str]:
    """Return the heading, or else the letter, of each column that is neither read nor set aside."""
    width = max((len(grid.rows[row]) for row in rows), default=0)
    return {
        column: heading or column_letter(column)
        for column, heading in enumerate([*header, *[""] * width][:width])
        if column not in read and not account.is_ignored(column, heading)
    }


def remarks_of(grid: Grid, row: int, unread: Iterable[int]) -> list[str]:
    """List a row's texts in the unread columns, and its comments."""
    return [
        *filter(None, (cell_text(grid.cell(row, column)) for column in unread)),
        *grid.comments.get(row, ()),
    ]


def check_left_in(row: int, remarks: Iterable[str], account: Account) -> None:
    """Doubt a row that was read although a remark says that it does not count."""
    if aside := next(filter(_SET_ASIDE.search, remarks), None):
        words = say('Row {number} says "{text}", but was read as a link. To leave it out, put # before it.')
        account.doubt_words(row, aside, words)


def check_units(row: int, text: str, scales: Collection[float], account: Account) -> None:
    """Doubt a text that says how the numbers are given, unless it states a unit that holds one of the `scales`."""
    if has_unread_statement(text):
        words = say(
            'Row {number} says "{text}", which is not understood. Give plain sizes with their unit in the '
            "heading, and take these words out."
        )
        account.doubt_words(row, text, words)
    for unit in _other_units(text, scales):
        account.doubt_unit(row, unit, unit_codes(scales))


def check_texts(grid: Grid, texts: Mapping[int, str], rows: Collection[int], account: Account) -> None:
    """Check the titles, the notes and the comments outside the read `rows` against the units that were taken.

    A title or a note that gives the unit of all that is not marked was applied, even if nothing was left for it.
    """
    for row, text in texts.items():
        default = {
            UNIT_SIZES[each.unit] for each in statements(text) if each.is_firm and _OF_THE_REST.search(text)
        }
        check_units(row, text, account.scales | default, account)
    for row in (row for row in grid.comments if row not in rows):
        for text in grid.comments[row]:
            check_units(row, text, account.scales, account)


def check_sheets(grids: Iterable[Grid], tables: Sequence[Grid], account: Account) -> None:
    """Doubt the sheets other than the `tables` that state a unit in which no value was taken."""
    for grid in (each for each in grids if all(each is not own for own in tables)):
        texts = (grid.text(row) for row in range(len(grid.rows)))
        if unit := next((unit for text in texts for unit in _other_units(text, account.scales)), None):
            words = say(
                "The sheet {name} names {named}, but the sizes were taken in another unit: {taken}. Put the unit in "
                "the heading.",
                name=grid.name,
                named=unit_names(unit),
                taken=unit_names(unit_codes(account.scales)),
            )
            account.doubts.append(words)


def _other_units(text: str, scales: Collection[float]) -> list[str]:
    """List the units, beside those taken, that a text states for the sizes or for some of the deviations."""
    stated = (each.unit for each in statements(text) if each.is_firm or each.of_deviations)
    return [unit for unit in dict.fromkeys(stated) if UNIT_SIZES[unit] not in scales]


def picks_rows(heading: str, words: Sequence[str]) -> bool:
    """Tell whether a column's cells, in small letters, are marks that single out some of the rows."""
    filled = {text for text in words if dashed(text) not in ("", "-")}
    return bool(filled) and filled <= _MARKS and len({*words}) > 1 and not _RANKING.search(heading)


def doubt_column(heading: str, words: Iterable[str], account: Account) -> None:
    """Doubt an unread column of words, and quote its rarest one."""
    counts = Counter(text for text in words if dashed(text) not in ("", "-"))
    said = say(
        'The column "{heading}" is not read, but its values, such as {value}, could change the answer. Give it a '
        "heading that the manual lists, or have it ignored: put # before its heading.",
        heading=heading,
        value=counts.most_common()[-1][0][:40],
        setting="ignore_columns",
    )
    account.doubts.append(said)
