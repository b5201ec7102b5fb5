"""Reads the cells of an XLSX workbook, with their formats, merged ranges and struck-out text."""

import io
import re
import warnings
import zipfile
from typing import Any

from openpyxl import load_workbook
from openpyxl.cell.rich_text import CellRichText
from openpyxl.packaging.relationship import get_dependents, get_rels_path
from openpyxl.utils import coordinate_to_tuple, range_boundaries
from openpyxl.xml.functions import fromstring

from cadchain.formats.files import MEGABYTE
from cadchain.formats.table.cells import (
    LONGEST_CELL,
    MOST_COLUMNS,
    MOST_ROWS,
    Cell,
    Formatted,
    Grid,
    Place,
    Spoilt,
    clean_text,
    dashed,
    too_large,
)
from cadchain.formats.table.units import unit_of
from cadchain.model.errors import InputError
from cadchain.model.text import say
from cadchain.notation.size import MAX_LENGTH

LARGEST_UNPACKED = 10 * MEGABYTE
_MOST_SHEETS = 50
_LAST_EMPTY_ROW = 2**16  # a sheet may be formatted far below its table
# A quoted or escaped literal, a colour or padding that shows nothing, or any other character.
_FORMAT_PART = re.compile(r'"([^"]*)"|\\(.)|\[[^]]*]|[_*].|(General|[Ee][-+]|.)', re.IGNORECASE)
# A text that stands in the sheet itself. The read-only mode of openpyxl joins its runs, struck out or not.
_INLINE_TEXT = re.compile(r'<c r="([A-Z]+\d+)"[^<>]*>\s*(<is>(?:(?!<c ).)*?</is>)', re.DOTALL)


def workbook_grids(data: bytes) -> list[Grid]:
    """Read each worksheet, with the visible ones first."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings():
            _check_archive(archive)
            warnings.simplefilter("ignore")  # about styles and extensions that are not read
            values, formulas = (
                load_workbook(
                    io.BytesIO(data), read_only=True, data_only=cached, keep_links=False, rich_text=cached
                ).worksheets
                for cached in (True, False)
            )
            if len(values) > _MOST_SHEETS:
                raise InputError(
                    "the workbook has over {limit} sheets. Save the chain alone.", limit=_MOST_SHEETS
                )
            pairs = sorted(zip(values, formulas, strict=True), key=lambda p: p[0].sheet_state != "visible")
            return [_grid(*pair, archive) for pair in pairs]
    except InputError:
        raise
    except Exception:  # a damaged workbook fails in zipfile, zlib, the XML parser or anywhere in openpyxl
        raise InputError(
            "this is not an .xlsx workbook, or is damaged. Save it again as .xlsx or .csv."
        ) from None


def _check_archive(archive: zipfile.ZipFile) -> None:
    """Refuse a workbook that could swell beyond the limit.

    zipfile unpacks no more than the declared sizes. XML entities could swell further, and no workbook has them.
    """
    if sum(entry.file_size for entry in archive.infolist()) > LARGEST_UNPACKED:
        raise InputError(
            "unpacked, the workbook is over the limit of {limit} MB. Save the chain alone.",
            limit=LARGEST_UNPACKED // MEGABYTE,
        )
    for entry in archive.infolist():
        with archive.open(entry) as member:
            if b"<!ENTITY" in member.read(entry.file_size + 1).replace(b"\0", b""):
                raise InputError("the workbook defines XML entities. Save it again as .xlsx or .csv.")


def _grid(values: Any, formulas: Any, archive: zipfile.ZipFile) -> Grid:
    rows, struck = list[list[Cell]](), set[Place]()
    for sheet in (values, formulas):
        sheet.reset_dimensions()  # some programs state a wrong size, which would hide rows
    for index, (row, written) in enumerate(zip(values.rows, formulas.rows, strict=True)):
        is_used = any(cell.value is not None for cell in written)
        if (is_used and index >= MOST_ROWS) or index >= _LAST_EMPTY_ROW or len(row) > 2**10:
            raise too_large()
        if any(cell.value is not None for cell in written[MOST_COLUMNS:]):
            raise too_large()
        if index < MOST_ROWS:
            rows.append([_cell(*pair) for pair in zip(row[:MOST_COLUMNS], written, strict=False)])
            struck |= {(index, j) for j, cell in enumerate(row) if _is_struck(cell)}
    # Only openpyxl's full mode gives merged and hidden ranges, and it makes an object of each cell in them.
    xml = archive.read(values._worksheet_path).decode(errors="replace")
    hidden = re.findall(r"""<(?:\w+:)?row(?=[^<>]* hidden=["'][1t])[^<>]* r=["'](\d+)""", xml)
    merged = re.findall(r"""<(?:\w+:)?mergeCell ref=["']([A-Z]+\d+:[A-Z]+\d+)""", xml)
    for reference, markup in _INLINE_TEXT.findall(xml) if "<strike" in xml else ():
        i, j = (each - 1 for each in coordinate_to_tuple(reference))
        if "<strike" in markup and i < len(rows) and j < len(rows[i]):
            standing = _standing_text(CellRichText.from_tree(fromstring(markup)))
            rows[i][j] = standing or rows[i][j]
            struck |= set() if standing else {(i, j)}
    copied = _spread_merged(rows, merged)
    return Grid(
        rows,
        values.title,
        struck=struck,
        copied=copied,
        hidden={int(n) - 1 for n in hidden},
        comments=_comments(archive, values._worksheet_path),
    )


def _comments(archive: zipfile.ZipFile, path: str) -> dict[int, list[str]]:
    """Return a sheet's comments and text boxes, by the row at which each stands. The read-only mode has neither."""
    found, names = dict[int, list[str]](), archive.namelist()
    related = get_dependents(archive, get_rels_path(path)) if get_rels_path(path) in names else ()
    parts = {each.target for each in related if each.Type.endswith(("/comments", "/drawing"))}
    for part in sorted(parts.intersection(names)):
        root = fromstring(archive.read(part))
        for item in root.findall("{*}commentList/{*}comment") or root:
            lines = item.findall(".//{*}p") or [item]
            text = " ".join("".join(run.text or "" for run in line.findall(".//{*}t")) for line in lines)
            place = item.get("ref")
            row = range_boundaries(place)[1] - 1 if place else int(item.findtext("{*}from/{*}row") or 0)
            if text := clean_text(text):
                found.setdefault(row, []).append(text)
    return found


def _is_struck(cell: Any) -> bool:
    if isinstance(cell.value, CellRichText):
        return not _standing_text(cell.value)
    return cell.value is not None and bool(cell.font and cell.font.strike)


def _standing_text(runs: Any) -> str:
    """Return the part of a cell's text that is not struck out."""
    return clean_text("".join(str(run) for run in runs if isinstance(run, str) or not run.font.strike))


def _spread_merged(rows: list[list[Cell]], ranges: list[str]) -> set[Place]:
    """Repeat each merged cell in the used rows under it, and return the places that were filled so.

    A unit is also repeated to the right. A bare number is not, as it cannot be both deviations.
    """
    copied, covered = set[Place](), 0
    used = [any(cell != "" for cell in row) for row in rows]
    for left, top, right, bottom in map(range_boundaries, ranges):
        if top > len(rows) or left > len(rows[top - 1]) or (cell := rows[top - 1][left - 1]) == "":
            continue
        beside = cell if unit_of(cell) else ""
        if type(cell) is float:
            beside = Spoilt(say("is merged with the number to its left. Give each column its own value"))
        right, bottom = min(right, MOST_COLUMNS), min(bottom, len(rows))
        if (covered := covered + (right - left + 1) * (bottom - top + 1)) > MOST_ROWS * MOST_COLUMNS:
            raise too_large()
        for index in (each for each in range(top - 1, bottom) if used[each]):
            rows[index] += [""] * (right - len(rows[index]))
            rows[index][left - 1 : right] = [cell, *[beside] * (right - left)]
            copied |= {(index, left - 1)} if index >= top else set()
    return copied


def _cell(cell: Any, written: Any) -> Cell:
    value = cell.value
    if value is None:
        if written.data_type == "f" and cell.data_type not in ("s", "str"):
            return Spoilt(say("is a formula with no saved value. Open the file in a spreadsheet and save it"))
        return ""
    if cell.data_type == "e":
        return Spoilt(say("is the error {error}. Mend its formula", error=value))
    if isinstance(value, CellRichText):
        return _standing_text(value) or clean_text(str(value))
    if isinstance(value, str | bool):
        return clean_text(str(value))
    if not isinstance(value, int | float):
        return Spoilt(
            say("was turned into a date by the spreadsheet. Format the cell as a number and type it again")
        )
    if abs(value) > MAX_LENGTH:
        return str(value)[:LONGEST_CELL]
    return _as_shown(float(value), cell.number_format or "")


def _as_shown(value: float, number_format: str) -> Cell:
    """Return a number with the text that its format shows around it."""
    sections: list[list[str]] = [[""]]  # the texts that stand before, between and after the digits
    codes = ""
    for quoted, escaped, code in _FORMAT_PART.findall(number_format[:LONGEST_CELL]):
        codes += code
        if code == ";":
            sections.append([""])
        elif len(code) > 1 or (code and code in "0#?.,/@%"):
            sections[-1].append("")
        else:
            sections[-1][-1] += quoted + escaped + code
    if "%" in codes:
        return Spoilt(say("is a percentage. Format the cell as a number and type it again"))
    if re.search(r"[0#],+(?![0#?,])", codes):
        return Spoilt(say("is shown in thousands. Format the cell as a plain number"))
    wanted = 0 if value > 0 else 1 if value < 0 else 2
    texts = sections[wanted if wanted < len(sections) else 0]
    before, after = (dashed(text).strip("() \xa0") for text in (texts[0], texts[-1] if texts[1:] else ""))
    if not (value and (before or after)):
        return value
    shown = Formatted(-abs(value) if before == "-" else value)
    shown.before, shown.after = before, after
    return shown
