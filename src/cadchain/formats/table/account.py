"""Keeps the account of a table: what was assumed, what is in doubt, and what is left over when it has been read."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from cadchain.formats.table.cells import Cell, Grid, cell_text, column_letter, dashed
from cadchain.formats.table.units import statements, unit_of
from cadchain.model.errors import InputError
from cadchain.model.text import Phrase, say
from cadchain.model.units import unit_names
from cadchain.standards.methods import name_key

# Headings of numbers that are no part of a size: catalogue data, and shares that were worked out from the sizes.
_CATALOGUE = re.compile(
    r"\b(?:id|p/?n|rev|revision|date|cost|price|mass|kg|drawing|dwg|material|supplier|source"
    r"|номер|дата|цена|ціна|мас+а|черт\w*|кресл\w*|матер[иі]ал)\b"
    r"|\b(?:part|item|row|line|serial|step) ?(?:no|number|#)|^(?:item|row|line|step|index|pos|поз|п/?п)\W*$|№",
    re.IGNORECASE,
)
_SHARE = re.compile(
    r"\b(?:contrib\w*|share|percent\w*|squared?|вклад|внесок|доля|частка)\b|²|\^2", re.IGNORECASE
)
# These words outweigh those above, as in "Drawing tolerance" and "Contribution factor".
_OF_A_SIZE = re.compile(
    r"±|\b(?:tol|dev|nom|size|dim(?:ension)?s?\b(?! ?(?:id|no|nr|number|#))|thick|length|width|height|depth|dia|"
    r"units\b|(?:min|max|upper|lower)\b|допуск|откл|відх|ном[иі]н|размер\b|розмір\b|толщ|товщ|длин|довж)",
    re.IGNORECASE,
)
_OF_A_TERM = re.compile(
    r"\b(?:qty|quantity|count\b|factor\b|coeff|sensitiv|ratio|sign\b|direction|кол-?во|количество|кількість|коэф|коеф)",
    re.IGNORECASE,
)
_COUNTER = re.compile(
    r"(?i)(?:#|n|no|nr|number)\W*"
)  # these head a quantity too, but not in the first column
# A cell that may belong to a size: a number with a sign, a tolerance or a unit, a sign alone, or a tolerance class.
_TELLING = re.compile(
    r"[-+±=<>x×⌀Ø( ]*[.,]?\d[-+±/\d.,e%°) ]*[^\W\d]{0,4}[\d.]{0,2}|[+±]|(?:[Hh]|[Jj][Ss])\d\d?"
)
_SIZE_IN_WORDS = re.compile(r"(?i)[±≥≤<>]|(?<![\w.,])(?<!rev )(?<!version )\d*[.,]\d+(?![.,]?\d)")
_LIMIT_IN_WORDS = re.compile(
    r"(?i)\b(?:at (?:least|most)|(?:more|less) than|between(?= \d)|m(?:in|ax)(?:imum)?\b|requir|target|exceed"
    r"|не (?:мен|бол|біл)|треб[уо]|вимог|потріб)\D{0,30}(?<![\w./-])\d{1,3}(?![./-]?\d| \w{3,} \d{4})"
)
_MAYBE_COMMENT = re.compile(r"(?:[;%!*]|--|~~).*|#\d+")
_COMMENT = re.compile(r"//|#(?!\d|[A-ZА-Я/0]+[!?]$|N/A$|Н/Д$)")


@dataclass
class Account:
    """Gathers what the reader of a table has to tell. `ignored` holds the columns that the user has set aside."""

    ignored: Sequence[str] = ()
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    scales: set[float] = field(default_factory=set)  # the millimetres in each unit that a value was taken in

    def is_ignored(self, column: int, heading: str) -> bool:
        """Tell whether a column is set aside, by its heading or letter, or by a `#` before its heading."""
        names = {heading.casefold(), column_letter(column).casefold()}
        is_marked = column > 0 and re.match(r"#\s*(?!of\b)[^\W\d]", heading)
        return bool(is_marked) or any(name.strip().casefold() in names for name in self.ignored)

    def check_unread(
        self, grid: Grid, rows: Sequence[int], headings: Mapping[int, str], read: Iterable[int]
    ) -> None:
        """Stop at a column that is not read but could change the answer, and list the other unread columns."""
        width = max((len(grid.rows[row]) for row in rows), default=0)
        unread = []
        for column in sorted({*range(width), *headings} - {*read}):
            heading, cells = headings.get(column, ""), [grid.cell(row, column) for row in rows]
            unread += [heading or column_letter(column)] if heading or any(map(cell_text, cells)) else []
            if (
                self.is_ignored(column, heading)
                or is_bystander(heading)
                or _counts_rows(heading, cells, column)
            ):
                continue
            if telling := next(filter(_is_telling, cells), ""):
                raise InputError(
                    'the column "{heading}" is not known, and its values, such as {value}, could change the answer. '
                    "Give it a heading that the manual lists, or have it ignored: put # before its heading.",
                    heading=heading or column_letter(column),
                    value=cell_text(telling),
                    setting="ignore_columns",
                )
        if unread:
            self.notes.append(say("These columns are not read: {names}.", names=unread))

    def is_set_aside(self, grid: Grid, row: int, sized: Iterable[int]) -> bool:
        """Tell whether a row is commented out or struck out, and note that. `sized` are the columns of its values."""
        filled = [column for column in sized if grid.cell(row, column) != ""]
        numbers = [column for column in filled if re.search(r"\d", cell_text(grid.cell(row, column)))]
        if is_comment(grid, row):
            words = say("Row {number} is commented out, and is left out.", number=row + 1)
        elif numbers and all((row, column) in grid.struck for column in numbers):
            words = say("Row {number} is struck out, and is left out.", number=row + 1)
        elif filled and any((row, column) in grid.struck for column in (0, *filled)):
            raise InputError(
                "row {number}: only some of its cells are struck out. Strike out the whole row, or correct them.",
                number=row + 1,
            )
        else:
            if _MAYBE_COMMENT.fullmatch(cell_text(grid.cell(row, 0))) and not self._is_usual_mark(grid, row):
                words = say(
                    "Row {number} was read, but may be meant as a comment. Begin a comment with // or with # and a "
                    "space.",
                    number=row + 1,
                )
                self.doubts.append(words)
            return False
        self.notes += [words] if numbers else []
        return True

    @staticmethod
    def _is_usual_mark(grid: Grid, row: int) -> bool:
        """Tell whether a row is numbered like its neighbours, as in a column of `#1`, `#2`."""
        beside = (each for each in (row - 1, row + 1) if each < len(grid.rows))
        return (
            any(re.match(r"#\d", cell_text(grid.cell(each, 0))) for each in beside)
            and grid.text(row)[0] == "#"
        )

    def leave_out(self, grid: Grid, row: int, *, is_doubtful: bool) -> None:
        """Note a row of words or of results, or doubt it. A comment needs neither."""
        text = grid.text(row)[:60]
        if is_comment(grid, row):
            return
        if is_doubtful:
            words = say(
                'Row {number} ("{text}") is not read, and may hold a link or a requirement. Complete it, or put # '
                "before it.",
                number=row + 1,
                text=text,
            )
            self.doubts.append(words)
        else:
            name = text.split(", ")[0]
            self.notes.append(
                say("Row {number} ({name}) is not a link, and is left out.", number=row + 1, name=name)
            )

    def check_width(self, grid: Grid, row: int, header: Sequence[Cell]) -> None:
        """Stop at a row that is longer than the header because its decimal commas have split its numbers."""
        width = max(column for column, cell in enumerate(header) if cell != "") + 1
        beyond = [column for column, cell in enumerate(grid.rows[row]) if column >= width and cell != ""]
        if grid.separator == "," and not all(self.is_ignored(column, "") for column in beyond):
            raise InputError(
                "it has more cells than the header. Where commas part the cells, write decimals with a point."
            )

    def check_hidden(self, grid: Grid, rows: Iterable[int]) -> None:
        """Doubt the hidden ones among the rows that were read."""
        if hidden := [row + 1 for row in rows if row in grid.hidden]:
            self.doubts.append(
                say(
                    "These rows are hidden, and were read: {numbers}. Show them, or strike them out.",
                    numbers=hidden,
                )
            )

    def stated_units(self, texts: Mapping[int, str], given: str | None) -> tuple[str | None, str | None]:
        """Return the units of the sizes and of the deviations, as far as these rows of text state them.

        The unit that the user has given wins over the texts for the sizes.
        """
        given = "in" if given == "inch" else given
        found: tuple[dict[str, int], dict[str, int]] = ({}, {})
        for row, text in texts.items():
            for each in (each for each in statements(text) if each.is_firm):
                is_vague = each.unit in ("µm", "thou") and not (each.of_sizes or each.of_deviations)
                if is_vague:
                    words = say(
                        "Row {number} names {unit}, which is taken as the unit of the deviations alone. Put the "
                        "units in the headings.",
                        number=row + 1,
                        unit=unit_names(each.unit),
                    )
                    self.doubts.append(words)
                found[is_vague or (each.of_deviations and not each.of_sizes)].setdefault(each.unit, row + 1)
        sizes, deviations = found
        if len(deviations) > 1 or (len(sizes) > 1 and given not in sizes):
            both = deviations if len(deviations) > 1 else sizes
            raise InputError(
                "row {number}: the table's notes name more than one unit: {units}. Keep one.",
                number=max(both.values()),
                units=unit_names(", ".join(both)),
                setting="units",
            )
        if given and sizes and given not in sizes:
            ((unit, number),) = sizes.items()
            self.doubt_unit(number - 1, unit, given)
        return given or next(iter(sizes), None), next(iter(deviations), None)

    def check_mentions(self, row: int, text: str, unit: str) -> None:
        """Doubt a text that mentions inches or another large unit, where the sizes were taken in `unit`."""
        for named in dict.fromkeys(each.unit for each in statements(text)):
            if named not in (unit, "mm", "µm"):
                self.doubt_unit(row, named, unit)

    def doubt_words(self, row: int, text: str, sentence: Phrase) -> None:
        """Doubt a text in a row. The sentence has places for the row's `number` and for the `text`."""
        self.doubts.append(sentence.with_values({"number": row + 1, "text": text[:60]}))

    def doubt_unit(self, row: int, named: str, taken: str) -> None:
        """Doubt a row that names one unit, where the sizes were taken in others."""
        words = say(
            "Row {number} names {named}, but the sizes were taken in another unit: {taken}. Put the unit in the "
            "heading.",
            number=row + 1,
            named=unit_names(named),
            taken=unit_names(taken),
        )
        self.doubts.append(words)


def is_bystander(heading: str) -> bool:
    """Tell whether a heading is that of catalogue data, or of figures that were worked out from the sizes."""
    is_catalogue = _CATALOGUE.search(heading) and not _OF_A_SIZE.search(heading)
    return bool(is_catalogue or _SHARE.search(heading)) and not _OF_A_TERM.search(heading)


def holds_a_size(text: str) -> bool:
    """Tell whether a row of words has a decimal number, a tolerance or a limit in it."""
    return bool(_SIZE_IN_WORDS.search(text)) or states_a_limit(text)


def states_a_limit(text: str) -> bool:
    """Tell whether a text has a number after words such as "at least"."""
    return bool(_LIMIT_IN_WORDS.search(text))


def is_comment(grid: Grid, row: int) -> bool:
    """Tell whether a row begins with `#` or `//`. A number such as `#10` and an error such as `#REF!` do not count."""
    return bool(_COMMENT.match(next(filter(None, map(cell_text, grid.rows[row])), "")))


def _is_telling(cell: Cell) -> bool:
    text = dashed(cell_text(cell))
    return bool(_TELLING.fullmatch(text[:60]) or unit_of(text)) or name_key(text) in (
        "false",
        "no",
        "нет",
        "ні",
    )


def _counts_rows(heading: str, cells: Sequence[Cell], column: int) -> bool:
    """Tell whether this is a first column that numbers the rows, by its heading or by three rising numbers."""
    if not column and _COUNTER.fullmatch(heading):
        return True
    texts = [cell_text(cell).rstrip(".") for cell in cells]
    if column or len(texts) < 3 or not all(re.fullmatch("[0-9]{1,6}", text) for text in texts):
        return False
    return [*map(int, texts)] == sorted({*map(int, texts)})
