"""Compares the cells of a size with their column and with the finished link, so that none is passed over."""

import math
import re
from collections.abc import Mapping

from cadchain.formats.stack.headings import DEVIATIONS
from cadchain.formats.stack.size_cells import SizeCells
from cadchain.formats.stack.table_blocks import Row
from cadchain.formats.table.cells import cell_text
from cadchain.formats.table.numbers import Amount
from cadchain.model.errors import InputError
from cadchain.model.stack.assembly import StackLink
from cadchain.model.text import say
from cadchain.model.units import UNIT_SIZES
from cadchain.standards.iso286 import FIT_ROUNDING

# No ISO 286 zone lies further from its nominal than both this many millimetres and this share of it.
_FURTHEST_ZONE, _FURTHEST_SHARE = 0.35, 0.02
_STRAY_TOLERANCES = 10  # from the middle of the zone, beyond which measurements are of something else


def check_signs(cells: SizeCells, rows: Mapping[int, Row]) -> None:
    """Look at the whole column of lower deviations, as only that shows whether its minus signs are written."""
    for key in cells.headings.keys() & {"lower", "minus"}:
        texts = [cells.sign_and_digits(row, key) for row in rows.values()]
        unsigned = next((text for text in texts if re.match(r"[.,0]*[1-9]", text)), None)
        has_minus, heading = any(text.startswith("-") for text in texts), cells.headings[key].text
        if not unsigned or (key == "lower") == has_minus:
            continue
        words = say(
            'under "{heading}", {value} may lie above the nominal or below it. Head the column "-tol" if it has '
            'no minus signs, or "lower deviation" if it has them.',
            heading=heading,
            value=unsigned,
        )
        if key == "lower" and re.search("(?i)tol|допуск", heading):
            raise InputError(words)
        if key == "minus" or not re.search("(?i)dev|ei|откл|відх|abma|^но$", heading):
            cells.account.doubts.append(say("Check the signs: {cause}", cause=words))


def check_sides(cells: SizeCells, rows: Mapping[int, Row]) -> None:
    """Doubt a column of minus tolerances that is left empty, as some programs then repeat the plus."""
    pluses = [cells.sign_and_digits(row, "upper") for row in rows.values()]
    is_unused = "minus" in cells.headings and not any("minus" in row for row in rows.values())
    if is_unused and any(text and "±" not in cells.numbers.plain(text) for text in pluses):
        words = say(
            'The column "{heading}" is empty, and was taken as 0. Fill it in.',
            heading=cells.headings["minus"].text,
        )
        cells.account.doubts.append(words)


def check_link(cells: SizeCells, row: Row, link: StackLink) -> None:
    """Doubt each cell of a row's size that the finished link does not bear out."""
    size, doubts = link.size, cells.account.doubts
    is_asked = any(row.get(key) == "?" for key in DEVIATIONS)
    for key in (*DEVIATIONS, "min", "max") if is_asked else ("both", "tolerance"):
        if not re.search("[1-9]" if is_asked else r"\d", cell_text(row.get(key, ""))):
            continue
        if is_asked or not _tolerance_agrees(cells, row, key, link):
            words = say(
                'The cell of {name} under "{heading}" disagrees with the rest of its row, and is not used. '
                "Correct it, or clear it.",
                name=link.name,
                heading=cells.headings[key].text,
            )
            doubts.append(words)
    is_far = max(size.lower, -size.upper) > max(_FURTHEST_ZONE, _FURTHEST_SHARE * size.nominal)
    if "min" in row and size.nominal and is_far:
        words = say(
            "The limits of {name} are used, but lie far from its nominal. Correct one of them.",
            name=link.name,
        )
        doubts.append(words)
    if link.measured and size.tolerance:
        mean = math.fsum(link.measured) / len(link.measured)
        if abs(mean - (size.min + size.max) / 2) > _STRAY_TOLERANCES * size.tolerance:
            words = say(
                "The measurements of {name} lie far from its size. Give whole sizes, and put their unit in "
                "the heading.",
                name=link.name,
            )
            doubts.append(words)


def _tolerance_agrees(cells: SizeCells, row: Row, key: str, link: StackLink) -> bool:
    """Tell whether a cell says the same as the link's zone. One with no sign may be the whole zone or half."""
    scale, size = UNIT_SIZES[cells.units.of_size(row)], link.size
    slack = max(cells.rounding(row) * scale, FIT_ROUNDING if link.fit else 0.0)
    if written := cells.written_tolerance(row, key):
        own = {"upper": size.upper, "lower": size.lower}
        return all(
            abs(value * scale - own[name]) <= slack if isinstance(value, float) else value == link.fit
            for name, value in written.items()
        )
    amount = cells.amount(row, key) or Amount(0.0)
    value = amount.value and abs(amount.value) * cells.factor(row, key) * scale
    counts = (2,) if key == "both" or amount.sign == "±" else (1, 2)
    return any(abs(count * value - size.tolerance) <= slack for count in counts)
