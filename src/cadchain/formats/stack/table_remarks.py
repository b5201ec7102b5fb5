"""Looks through the words of a stack table that are not read, and doubts those that could change the answer."""

import re
from collections.abc import Sequence
from itertools import groupby

from cadchain.formats.stack.headings import DEVIATIONS, LENGTH_KEYS, direction_of
from cadchain.formats.stack.links import LAWS
from cadchain.formats.stack.table_blocks import WORD_KEYS, Block, Row
from cadchain.formats.stack.table_units import TableUnits
from cadchain.formats.table.account import Account, is_bystander, states_a_limit
from cadchain.formats.table.cells import Grid, cell_text, dashed
from cadchain.formats.table.labels import is_total
from cadchain.formats.table.remarks import (
    check_left_in,
    check_units,
    doubt_column,
    picks_rows,
    remarks_of,
    unread_columns,
)
from cadchain.model.spread import Distribution
from cadchain.model.text import say
from cadchain.model.units import UNIT_SIZES
from cadchain.notation.spelling import NUMBER, plain_signs

_SEVERAL = r"(?:[2-9]|[1-9]\d|two|three|four|five|six|дв[аеі]|три)"
_COUNT = re.compile(
    r"(?:^|[ (])(?:[x×х] ?[2-9]|[2-9] ?[x×х]\.?)(?:\)|$| (?!\d))"
    rf"|(?<![\w.,]){_SEVERAL} ?(?:pcs|pieces|off|places|plcs|times|шт|штук\w*|раза|рази)\b"
    rf"|\b(?:qty|quantity|кол-во|кількість)\W{{0,3}}{_SEVERAL}\b|\b(?:twice|дважды|двічі)\b",
    re.IGNORECASE,
)
_HALF = re.compile(
    r"(?i)^\W*half\W*$|\b(?:use|take|only|count) half\b|\bhalf of\b|\bhalved?\b|\bполовин[ау]\b"
)
_BESIDE_A_NAME = re.compile(r"[(\[]([^][()]*)[)\]]|(?: -|,) (.*)| (?i:(ref\.?))$")
# A tolerance, or a size that is said to replace another.
_OTHER_VALUE = re.compile(
    rf"± ?({NUMBER})(?![\d.]| ?[°%σ])|\+({NUMBER}) ?/? ?-({NUMBER})"
    rf"|\b(?:now|should be|changed? to|use|теперь|стало|тепер|замен\w+ на|измен\w+ на|змін\w+ на):? (\d*\.\d+)",
    re.IGNORECASE,
)
_LAWS = {word: law for law, words in LAWS.items() for word in (str(law), *words)}
_AXES = {"x", "y", "z", "axial", "radial", "horizontal", "vertical"}  # sizes along two of them do not add up
_CLOSING = re.compile(
    r"(?i)\b(?:closing (?:link|dim\w*|gap)|(?:required|target|resulting) (?:gap|clearance|play)|requirement"
    r"|замыкающ\w+|исходное звено|замикальн\w+|вихідна ланка)\b|^[^\W\d][ _]?[Δ∆Σ]$"
)
_CLOSING_IF_LAST = re.compile(r"(?i)gap|зазор|[^\W\d]0")
_OF_THE_GAP = re.compile(r"(?i)\b(?:gap|clearance|(?:end ?)?play|зазор\w*|люфт\w*)\b")
_DEMAND = re.compile(r"(?i)[≥≤<>]|\b(?:must|shall|should|долж\w+|повин\w+|має бути)\b")
_DEGREES = r"[-+]?\d{1,4}(?:\.\d{1,2})?"
_TEMPERATURE = re.compile(
    rf"(?<![\d.])(?:({_DEGREES}) ?(?:\.{{2,3}}|[-…/]|to|до) ?)?({_DEGREES}) ?"
    r"(?:(?:[°º]|(?i:deg\.?|degrees)) ?([CСF])\b(?!-)|℃)"
)
# Sizes hold at 20 °C, and a note such as "measured at 23 °C" says no more than that.
_ROOM = {"C": (15, 25), "F": (59, 77)}


def check_remarks(grid: Grid, block: Block, units: TableUnits, account: Account, *, is_stated: bool) -> None:
    """Go through a block's titles, notes, remarks and unread columns. `is_stated` tells that a text gave the unit."""
    places, header = block.columns.places, block.header
    is_headed = any(heading.unit for heading in block.columns.headings.values())
    valued = {column for key, column in places.items() if key not in WORD_KEYS}
    headings = [text for column, text in enumerate(header.texts) if column not in valued]
    texts = block.above | block.below | {header.rows.start: ", ".join([*headings, grid.name])}
    for row, text in texts.items():
        if not (is_stated or is_headed) or min(block.links) < row < max(block.links):
            account.check_mentions(row, text, units.usual)
        _check_temperature(row, text, account)
    has_closing = any(
        direction_of(cell_text(cells.get("direction", ""))) == "closing" for cells in block.links.values()
    )
    unread = unread_columns(grid, header.texts, block.links, places.values(), account)
    for row, cells in block.links.items():
        remarks = [*remarks_of(grid, row, unread), cell_text(cells.get("description", ""))]
        _check_row(row, cells, [*filter(None, remarks)], units, account)
        if not has_closing:
            for text in remarks:
                _check_requirement(row, text, account)
    if not has_closing:
        _check_closing(block, account)
    for column, heading in unread.items():
        words = [cell_text(grid.cell(row, column)).casefold() for row in block.links]
        if not is_bystander(heading) and _is_telling(heading, words, [*block.links.values()]):
            doubt_column(heading, words, account)


def _check_row(row: int, cells: Row, remarks: Sequence[str], units: TableUnits, account: Account) -> None:
    """Doubt a unit, a count, a temperature, another value or an order to leave out in a name or a remark."""
    name = cell_text(cells.get("name", ""))
    check_left_in(row, [*remarks, *map("".join, _BESIDE_A_NAME.findall(name))], account)
    taken = {units.of_size(cells), *(units.of_deviation(cells, key) for key in DEVIATIONS if cells.get(key))}
    own = " ".join(cell_text(cells.get(key, "")) for key in (*LENGTH_KEYS, *DEVIATIONS))
    values = {*map(float, re.findall(NUMBER, plain_signs(own)))} | {0.0}
    is_single = all(cell_text(cells.get(key, "1")).lstrip("+-") == "1" for key in ("quantity", "ratio"))
    for text in (*remarks, name):
        check_units(row, text, [UNIT_SIZES[unit] for unit in taken], account)
        _check_temperature(row, text, account)
        if (_COUNT.search(text) or _HALF.search(text)) and is_single:
            words = say(
                'Row {number} says "{text}", but was counted once. Give the number of parts in a column "quantity", '
                'or a factor in a column "ratio".'
            )
            account.doubt_words(row, text, words)
        if any(
            each and float(each) not in values
            for found in _OTHER_VALUE.findall(plain_signs(text))
            for each in found
        ):
            words = say(
                'Row {number} says "{text}", but its columns give another size, which is used. Correct one of them.'
            )
            account.doubt_words(row, text, words)


def _check_temperature(row: int, text: str, account: Account) -> None:
    """Doubt a temperature other than that of a room."""
    for *ends, scale in _TEMPERATURE.findall(plain_signs(text)):
        low, high = _ROOM["F" if scale == "F" else "C"]
        if any(end and not low <= float(end) <= high for end in ends):
            words = say(
                'Row {number} says "{text}", but no temperature is read from a table. Take these words out, and set '
                "the working range if it matters.",
                number=row + 1,
                text=text[:60],
                setting="temperature",
            )
            account.doubts.append(words)


def _check_requirement(row: int, text: str, account: Account) -> None:
    """Doubt a remark that sets a limit on the gap."""
    if _OF_THE_GAP.search(text) and (
        states_a_limit(text) or (_DEMAND.search(text) and re.search(r"\d", text))
    ):
        words = say(
            'Row {number} says "{text}", but the gap is not checked against that. Give the requirement a row of its '
            "own, with the direction =."
        )
        account.doubt_words(row, text, words)


def _check_closing(block: Block, account: Account) -> None:
    """Doubt a link that is named as a closing link is."""
    last = max(block.links)
    for row, cells in block.links.items():
        name = cell_text(cells.get("name", ""))
        if _CLOSING.search(name) or (row == last and _CLOSING_IF_LAST.fullmatch(name)):
            words = say(
                "Row {number} ({name}) was taken as a link, but is named like the closing link. If it is that, give "
                "it the direction =. If not, rename it.",
                number=row + 1,
                name=name[:60],
            )
            account.doubts.append(words)


def _is_telling(heading: str, words: Sequence[str], rows: Sequence[Row]) -> bool:
    """Tell whether an unread column's words give distributions, directions, axes or chains, or pick out rows."""
    chains = [cell_text(row["chain"]) for row in rows]
    has_laws = any(
        _LAWS.get(text) not in (None, Distribution.NORMAL, Distribution.MEASURED) for text in words
    )
    has_axes = {*words} <= _AXES and len({*zip(chains, words, strict=True)}) > len({*chains})
    has_other_sense = any(
        sense not in (None, _sense(row))
        for text, row in zip(words, rows, strict=True)
        for sense in ["closing" if is_total(text) else direction_of(text) if len(text) > 1 else None]
    )
    has_chains = len({*chains}) == 1 and _parts_chains(words, rows)
    return has_laws or has_axes or has_other_sense or has_chains or picks_rows(heading, words)


def _parts_chains(words: Sequence[str], rows: Sequence[Row]) -> bool:
    """Tell whether these words sort the rows into several runs, each of which could be a chain of its own."""
    runs = [
        [row for _, row in run] for _, run in groupby(zip(words, rows, strict=True), key=lambda each: each[0])
    ]
    return (
        "" not in words
        and len(runs) > 1
        and all({*map(_sense, run)} >= {"increasing", "decreasing"} for run in runs)
    )


def _sense(row: Row) -> str:
    """Return the direction that a row gives, by whichever of its cells."""
    texts = [dashed(cell_text(row.get(key, ""))) for key in ("direction", "ratio", "nominal")]
    return direction_of(texts[0]) or (
        "decreasing" if any(text[:1] == "-" for text in texts) else "increasing"
    )
