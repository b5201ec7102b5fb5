"""Reads the size in one row of a stack table, from its nominal, its deviations or its limits."""

import math
import re

from cadchain.formats.stack.headings import DEVIATIONS
from cadchain.formats.stack.size_cells import Keys, SizeCells
from cadchain.formats.stack.table_blocks import Row
from cadchain.formats.table.cells import Formatted, cell_text
from cadchain.formats.table.numbers import Amount, refuse_date, shown_text
from cadchain.model.errors import InputError
from cadchain.model.size import tidy
from cadchain.model.text import say
from cadchain.model.units import UNIT_SIZES
from cadchain.notation.size import parse_size

_FEWEST_MICRONS = 3  # a deviation of this many units or more may be in micrometres


class SizeReader:
    """Turns the cells of a size into the keys of a link, in the unit of the row's nominal."""

    def __init__(self, cells: SizeCells) -> None:
        self._cells = cells

    def keys(self, row: Row, name: str) -> tuple[Keys, bool]:
        """Return the keys of a row's size, and whether the size had a minus."""
        nominal, is_negative = self._nominal(row)
        if any(row.get(key) == "?" for key in DEVIATIONS):
            return {"nominal": nominal}, is_negative
        keys = {"nominal": nominal} | self._deviations(row, nominal)
        if any(
            self._cells.sign_and_digits(row, key) and self._cells.units.is_lent(row, key)
            for key in DEVIATIONS
        ):
            self._cells.account.notes.append(
                say("The deviations of {name} are taken in the unit written with its nominal.", name=name)
            )
        if self._cells.amount(row, "min") or self._cells.amount(row, "max"):
            return self._with_limits(row, keys, is_negative=is_negative)
        if nominal is None and "measured" not in row:
            raise InputError("the nominal is missing. Give it, even if it is 0.")
        upper, lower = keys.get("upper"), keys.get("lower")
        numbers = [each for each in (nominal, lower, upper) if isinstance(each, float)]
        if len(numbers) == 3 and 0 < numbers[0] / 2 < min(numbers) <= max(numbers) < 2 * numbers[0]:
            raise InputError(
                'these look like limits of size. Head their columns "min" and "max", or give deviations from the '
                "nominal: 0.1 and -0.1."
            )
        if len(numbers) == 3 and max(map(abs, numbers[1:])) >= max(
            _FEWEST_MICRONS, numbers[0] / 5 or math.inf
        ):
            words = say(
                "The deviations of {name} are over a fifth of its nominal. If they are micrometres, say so in their "
                "heading.",
                name=name,
            )
            self._cells.account.doubts += (
                [] if any(each.unit for each in self._cells.headings.values()) else [words]
            )
        return keys, is_negative

    def measured(self, row: Row) -> list[float]:
        """Return a row's measurements in the unit of its size."""
        cell, own, heading = row["measured"], self._cells.units.of_size(row), self._cells.headings["measured"]
        texts = filter(None, re.split(r"; ?|,? (?=[-+.,\d])", shown_text(cell)))
        amounts = [
            self._cells.numbers.amount(text) or Amount(self._cells.numbers.value(text)) for text in texts
        ]
        # A unit after the last value alone holds for them all.
        usual = (amounts and not amounts[0].unit and amounts[-1].unit) or heading.unit or own
        scales = [UNIT_SIZES[each.unit or usual] for each in amounts]
        self._cells.account.scales.update(scales)
        return [each.value * scale / UNIT_SIZES[own] for each, scale in zip(amounts, scales, strict=True)]

    def _nominal(self, row: Row) -> tuple[float | str | None, bool]:
        if (cell := row.get("nominal")) is None:
            return None, False
        if (amount := self._cells.numbers.amount(cell)) and amount.sign != "±":
            return abs(amount.value), amount.sign == "-"
        if not isinstance(cell, Formatted):
            refuse_date(cell_text(cell))
        text = self._cells.numbers.plain(shown_text(cell))
        return re.sub("^[-+]", "", text), text.startswith("-")

    def limits(self, row: Row) -> tuple[float | None, float | None]:
        """Return the limits of a requirement in millimetres. Either may be absent, or negative."""
        scale = UNIT_SIZES[self._cells.units.of_size(row)]
        least, greatest = (None if each is None else tidy(each * scale) for each in self._pair(row))
        if least is not None and greatest is not None and least > greatest:
            raise InputError("its least size is above its greatest. Swap them.")
        return least, greatest

    def _pair(self, row: Row) -> list[float | None]:
        unit, amounts = (
            self._cells.units.of_size(row),
            [self._cells.amount(row, key) for key in ("min", "max")],
        )
        return [each and each.value * UNIT_SIZES[each.unit or unit] / UNIT_SIZES[unit] for each in amounts]

    def _with_limits(self, row: Row, keys: Keys, *, is_negative: bool) -> tuple[Keys, bool]:
        """Take the columns Min and Max as limits of size, or as deviations where they are far from the nominal."""
        least, greatest = self._pair(row)
        if least is None or greatest is None:
            raise InputError("it has only one limit. Give a link both its least and its greatest size.")
        written = parse_size(str(keys["nominal"])) if isinstance(keys["nominal"], str) else None
        nominal = written.nominal if written else keys["nominal"]
        is_far = isinstance(nominal, float) and max(abs(least), abs(greatest)) < nominal / 2
        if greatest < 0 and least < 0 and not is_far and nominal != 0:
            is_negative = is_negative or keys["nominal"] is None
            least, greatest = sorted((-least, -greatest))
        if least > greatest:
            raise InputError("its least size is above its greatest. Swap them.")
        if not isinstance(nominal, float):
            nominal = keys["nominal"] = keys["nominal"] or tidy(max(0.0, (least + greatest) / 2))
            if not isinstance(nominal, float):
                return keys, is_negative  # the link's reader names what is wrong with this nominal
        upper, lower = (tidy(limit - (0 if is_far else nominal)) for limit in (greatest, least))
        given = (written and written.deviations) or (keys.get("upper"), keys.get("lower"))
        if given != (None, None) and any(
            abs((each if isinstance(each, float) else 0) - own) > self._cells.rounding(row)
            for each, own in zip(given, (upper, lower), strict=True)
        ):
            raise InputError("its limits and its deviations differ. Keep one pair.", setting="ignore_columns")
        if upper == lower:
            return keys | {"nominal": nominal + upper, "upper": 0.0, "lower": 0.0}, is_negative
        return keys if written and written.deviations else keys | {
            "upper": upper,
            "lower": lower,
        }, is_negative

    def _deviations(self, row: Row, nominal: float | str | None) -> Keys:
        written = {
            key: found
            for key in ("tolerance", "both")
            if key in row and (found := self._cells.written_tolerance(row, key))
        }
        if written and not any(self._cells.amount(row, key) for key in ("upper", "lower", "minus")):
            return next(iter(written.values()))
        amounts = {
            key: amount
            for key in DEVIATIONS
            if key not in written and (amount := self._cells.amount(row, key))
        }
        values = {
            key: each.value and each.value * self._cells.factor(row, key) for key, each in amounts.items()
        }
        signs = {key: each.sign for key, each in amounts.items()}
        upper, lower, minus, both, tolerance = map(values.get, DEVIATIONS)
        if minus and signs["minus"] == "+":
            raise InputError(
                'a plus under "{heading}" may mean either sign. Head the columns "upper" and "lower", and write each '
                "deviation with its sign.",
                heading=self._cells.headings["minus"].text,
            )
        lower = lower if minus is None else -abs(minus)
        if "±" in (signs.get("upper"), signs.get("lower"), signs.get("minus")):
            halves = {abs(each) for each in (upper, lower) if each is not None}
            if len(halves) > 1:
                raise InputError("one deviation has ±, but the other one differs. Correct one.")
            upper, lower = max(halves), -max(halves)
        both = tolerance if signs.get("tolerance") == "±" else both
        if upper is None and lower is None:
            if both is not None:
                return {"upper": abs(both), "lower": -abs(both)}
            has_other = row.keys() & {"fit", "min"} or re.search(
                r"[A-Za-z]\d|\d ?[-+±]", cell_text(nominal or "")
            )
            if tolerance and not has_other:
                raise InputError(
                    "a bare tolerance may be the whole zone or half. Write ± and the half: ±0.1."
                )
            return {"tolerance": 0.0} if tolerance == 0 and not has_other else {}
        width = (upper or 0) - (lower or 0)
        if both is not None and abs(2 * abs(both) - width) > self._cells.rounding(row):
            raise InputError("the ± tolerance and the deviations differ. Keep one.")
        if upper is None or lower is None:
            self._cells.account.notes.append(say("An empty deviation beside a given one is taken as 0."))
        return next(iter(written.values()), {}) | {"upper": upper, "lower": lower}  # with its class, if any
