"""Looks up tolerances in ISO 286-1:2010, the code system for linear sizes up to 3150 mm.

The tables are in micrometres, as printed. Arguments and results are millimetres.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from cadchain.model.errors import InputError
from cadchain.model.size import EPSILON, tidy
from cadchain.standards.size_table import size_table

LARGEST_SIZE = 3150.0
FIT_ROUNDING = 0.0011  # mm by which a printed deviation may differ: js is printed to a whole micron
GRADES = ("01", "0", *(str(grade) for grade in range(1, 19)))
CLEARANCE_LETTERS = ("a", "b", "c", "cd", "d", "e", "ef", "f", "fg", "g", "h")
INTERFERENCE_LETTERS = ("p", "r", "s", "t", "u", "v", "x", "y", "z", "za", "zb", "zc")
LETTERS = (*CLEARANCE_LETTERS, "js", "j", "k", "m", "n", *INTERFERENCE_LETTERS)


@contextmanager
def _looking_up(name: str, nominal: float) -> Iterator[None]:
    """Turn the reason why the standard has no value into a whole message."""
    try:
        yield
    except InputError as reason:
        raise InputError(
            "ISO 286 has no {name} for {nominal} mm: {reason}. Check the size and its class, or give the "
            "deviations as numbers.",
            name=name,
            nominal=float(nominal),
            reason=reason,
        ) from None


def standard_tolerance(nominal: float, grade: int | str) -> float:
    """Return the width of an IT grade at this size, in millimetres.

    The grade is given as `7`, `"7"` or `"IT7"`. IT01 can only be given as text.
    """
    name = str(grade).strip().upper().removeprefix("IT")
    with _looking_up(f"IT{name}", nominal):
        return tidy(_width(nominal, name) / 1000)


def deviations(nominal: float, fit: str) -> tuple[float, float]:
    """Return the upper and the lower deviation of a tolerance class, in millimetres. `H7` is a hole, `h7` a shaft.

    js and JS are exactly half the grade each way; editions before 2010 rounded odd widths down.
    """
    match = re.fullmatch(r"([a-z]{1,2}|[A-Z]{1,2}|Js) ?([0-9]{1,2})", fit.strip())
    if not match or match[1].lower() not in LETTERS:
        raise InputError(
            "{fit} is not an ISO 286 tolerance class. Write a Latin letter from a to zc (in capitals for a hole) "
            "and a grade, such as h11 or H7.",
            fit=f"{fit!r}",
        )
    with _looking_up(match[0], nominal):
        upper, lower = _field(nominal, match[1], match[2])
    return tidy(upper / 1000), tidy(lower / 1000)


def _over(nominal: float, limit: float) -> bool:
    return nominal - EPSILON > limit


def _rank(grade: str) -> int:
    return GRADES.index(grade) - 1


def _width(nominal: float, grade: str) -> float:
    if grade not in GRADES:
        raise InputError("the grades are 01, 0 and 1 to 18")
    if not nominal > 0 or _over(nominal, LARGEST_SIZE):
        raise InputError("it covers sizes over 0 and up to {limit} mm", limit=LARGEST_SIZE)
    if _rank(grade) >= 14 and not _over(nominal, 1):
        raise InputError("grades 14 to 18 are only for sizes over 1 mm")
    return _cell("iso286-grades", f"IT{grade}", nominal)


def _cell(table: str, column: str, nominal: float) -> float:
    value = size_table(table).cell(column, nominal)
    if value is None:
        raise InputError("its tables leave that combination out")
    return value


def _field(nominal: float, letter: str, grade: str) -> tuple[float, float]:
    """Return a class's deviations in micrometres. The fundamental one fixes one limit, and the width the other."""
    width = _width(nominal, grade)
    is_hole, small = letter[0].isupper(), letter.lower()
    if small == "js":
        return width / 2, -width / 2
    if small in ("a", "b") and not _over(nominal, 1):
        raise InputError("the letters a and b are only for sizes over 1 mm")

    if small == "j":
        fundamental = _cell("iso286-j", letter + grade, nominal)
    elif is_hole:
        fundamental = _hole_deviation(nominal, small, _rank(grade))
    elif letter == "k" and not 4 <= _rank(grade) <= 7:
        fundamental = 0
    else:
        fundamental = _cell("iso286-shafts", letter, nominal)

    fixes_upper = (small in CLEARANCE_LETTERS) != is_hole
    return (fundamental, fundamental - width) if fixes_upper else (fundamental + width, fundamental)


def _hole_deviation(nominal: float, letter: str, grade: int) -> float:
    """Return a hole's fundamental deviation in micrometres.

    A hole mirrors the shaft of its letter, except in fine transition and interference classes.

    Those, over 3 and up to 500 mm, are raised by delta = IT(n) - IT(n - 1), so that P7/h6 fits as H7/p6.
    """
    mirrored = -_cell("iso286-shafts", letter, nominal)
    if letter == "k" and grade > 8 and _over(nominal, 3):
        raise InputError("K coarser than grade 8 is only for sizes up to 3 mm")
    if letter == "n" and grade > 8 and not _over(nominal, 1):
        raise InputError("N coarser than grade 8 is only for sizes over 1 mm")
    if letter in CLEARANCE_LETTERS or not _over(nominal, 3) or _over(nominal, 500):
        return mirrored
    if grade > (7 if letter in INTERFERENCE_LETTERS else 8):
        return 0 if letter == "n" else mirrored
    if grade < 3:
        raise InputError("holes K to ZC of this size begin at grade 3")
    if (letter, grade) == ("m", 6) and _over(nominal, 250) and not _over(nominal, 315):
        return -9  # the standard's one special case; the rule would give -11
    return mirrored + _width(nominal, str(grade)) - _width(nominal, str(grade - 1))
