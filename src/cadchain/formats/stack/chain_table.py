"""Reads assembly chains from a table with a row for each link."""

from collections.abc import Iterator, Sequence

from cadchain.formats.stack.chain_checks import (
    Term,
    check_directions,
    check_revisions,
    check_sums,
    check_whole,
)
from cadchain.formats.stack.chain_row import Requirement, RowReader
from cadchain.formats.stack.links import MOST_CHAINS, MOST_LINKS
from cadchain.formats.stack.row_geometry import named_links
from cadchain.formats.stack.table_blocks import Block, find_headers, read_blocks
from cadchain.formats.stack.table_header import header_score
from cadchain.formats.stack.table_remarks import check_remarks
from cadchain.formats.table.account import Account
from cadchain.formats.table.cells import Grid, cell_text, column_letter
from cadchain.formats.table.remarks import check_sheets, check_texts
from cadchain.formats.table.sheets import read_grids
from cadchain.formats.table.units import statements, unit_of
from cadchain.model.errors import InputError, errors_at
from cadchain.model.stack.assembly import Assembly, StackChain, StackLink
from cadchain.model.stack.geometric_links import renamed
from cadchain.model.stack.units import Unit
from cadchain.model.text import say, say_count
from cadchain.model.units import unit_codes


def parse_table(data: bytes, units: str | None = None, ignored: Sequence[str] = ()) -> Assembly:
    """Read the chains of a CSV or XLSX file.

    `units` is for the sizes whose unit no heading or cell gives. `ignored` names columns by heading or letter.
    """
    grids = read_grids(data, header_score)
    found = [(grid, headers) for grid in grids if (headers := find_headers(grid))]
    if not found:
        raise InputError("no row names the columns. Head them: name, direction, nominal, upper, lower.")
    (grid, headers), *others = found
    account = Account(ignored, [*grid.notes])
    if others:
        left = [other.name for other, _ in others]
        account.doubts.append(
            say("Only the sheet {name} is read, not {others}.", name=grid.name, others=left)
        )
    blocks = read_blocks(grid, headers, account)
    _check_count(sum(len(block.links) for block in blocks))
    table = _ChainTable(grid, account)
    for block, stated in zip(blocks, _stated_units(blocks, units, account), strict=True):
        table.add(block, stated, is_alone=len(blocks) == 1)
    texts = {row: text for block in blocks for row, text in (block.above | block.below).items()}
    check_texts(grid, texts, {row for block in blocks for row in block.links}, account)
    check_sheets(grids, [own for own, _ in found], account)
    title = next(
        (cell_text(c) for row in grid.rows[: headers[0].rows.start] for c in row if cell_text(c)), ""
    )
    return Assembly(
        tuple(table.links.values()),
        tuple(table.chains),
        "" if unit_of(title) else title,
        assumptions=tuple(dict.fromkeys(account.notes)),
        doubts=tuple(dict.fromkeys(account.doubts)),
        input_units=unit_codes(account.scales),
    )


def _check_count(count: int) -> None:
    if not 0 < count <= MOST_LINKS:
        raise InputError(
            "there are {links} under the header. Give 1 to {limit}.",
            links=say_count("{count} link", "{count} links", count),
            limit=MOST_LINKS,
        )


def _stated_units(
    blocks: Sequence[Block], units: str | None, account: Account
) -> Iterator[tuple[str | None, str | None]]:
    """Yield the units that the texts state for each block. One with none takes those of the title or the last notes."""
    notes = [{row: text for row, text in block.below.items() if row > max(block.links)} for block in blocks]
    for block, own in zip(blocks, notes, strict=True):
        texts = block.above | own | {row: text for row, text in block.below.items() if row < min(block.links)}
        if not any(each.is_firm for text in texts.values() for each in statements(text)):
            texts = blocks[0].above | notes[-1]
        yield account.stated_units(texts, units)


class _ChainTable:
    """Gathers the links and the chains of a sheet's blocks."""

    def __init__(self, grid: Grid, account: Account) -> None:
        self._grid, self._account = grid, account
        self.links: dict[str, StackLink] = {}
        self.chains: list[StackChain] = []

    def add(self, block: Block, stated: tuple[str | None, str | None], *, is_alone: bool) -> None:
        reader = RowReader(block, stated, self._account)
        groups: dict[tuple[str, int], list[int]] = {}
        aside = self._enter_named(block, reader)
        for row, cells in (item for item in block.links.items() if item[0] not in aside):
            start = max((each for each in block.captions if each < row), default=-1)
            groups.setdefault((cell_text(cells["chain"]), start), []).append(row)
        for (name, start), rows in groups.items():
            texts = block.above | {row: text for row, text in block.below.items() if row < min(block.links)}
            above = "" if is_alone or not texts else texts[max(texts)]
            caption = block.captions.get(start) or ("" if any(statements(above)) else above)
            self._add_chain(block, reader, rows, name, caption[:60], is_alone=is_alone)
        check_remarks(self._grid, block, reader.units, self._account, is_stated=stated[0] is not None)

    def _enter_named(self, block: Block, reader: RowReader) -> set[int]:
        """Read the holes and pins that other rows name. Return those rows that are no terms, having no direction."""
        wanted, aside = {name for cells in block.links.values() for name in named_links(cells)}, set()
        seen: dict[str, StackLink] = {}
        for row, cells in block.links.items():
            if (name := cell_text(cells.get("name", ""))) not in wanted or "feature" not in cells:
                continue
            with errors_at(say("row {number}", number=row + 1)):
                link = reader.link(cells, name)[0]
                if (name in seen and seen[name] != link) or reader.quantity(cells) > 1:
                    raise InputError(
                        'other rows refer to "{name}", which stands for several parts. Give each a name.',
                        name=name,
                    )
            if name not in seen:
                seen[name], [own] = link, self._entered([Term(row + 1, link, 1.0, False)])
                reader.named[name] = self.links[own]
            if block.columns.has_directions and not cells.keys() & {"direction", "ratio"}:
                aside.add(row)
        return aside

    def _add_chain(
        self, block: Block, reader: RowReader, rows: list[int], name: str, caption: str, *, is_alone: bool
    ) -> None:
        terms, closing = list[Term](), None
        default = caption or f"{column_letter(len(self.chains))}0"
        for row in rows:
            with errors_at(say("row {number}", number=row + 1)):
                ratio = reader.ratio(cells := block.links[row])
                if ratio == 0:
                    if closing:
                        raise InputError("a chain takes one closing link, with its deviations. Correct it.")
                    closing = reader.requirement(cells, default)
                    continue
                link, has_minus = reader.link(cells, f"{column_letter(len(self.chains))}{len(terms) + 1}")
                if has_minus and ratio is not None and ratio > 0:
                    raise InputError("the nominal is negative but the link increasing. Give the sign once.")
                term = Term(row + 1, link, ratio or (-1.0 if has_minus else 1.0), has_minus)
                terms += self._repeated(term, reader.quantity(cells))
                _check_count(len(self.links) + len(terms))
        if not terms:
            raise InputError("there is only a closing link. Add a row for each link, with + or -.")
        check_directions(terms, self._account, has_directions=block.columns.has_directions)
        check_sums(terms, self._account, has_directions=block.columns.has_directions)
        check_whole(terms, self._grid, self._account, is_alone=is_alone)
        check_revisions(terms, self._account)
        own, least, greatest, over, asked = closing or Requirement(default)
        unit, *others = {term.link.unit for term in terms} | ({asked} if asked else set())
        if others:
            raise InputError(
                "row {number}: an angle stands in one chain with lengths. Give a `formula` of them in a TOML file.",
                number=next((term.number for term in terms if term.link.unit is not Unit.MM), rows[-1] + 1),
            )
        if any((term.link.over is None) != (over is None) for term in terms):
            raise InputError(
                'in an angular chain every row needs "over", also that of the closing link (=). Add it.'
            )
        name = name or own
        if any(chain.name == name for chain in self.chains):
            name = f"{name} ({rows[0] + 1})"
        if len(self.chains) == MOST_CHAINS:
            raise InputError(
                "there are over {limit} chains, which is the limit. Split the table.", limit=MOST_CHAINS
            )
        self.chains.append(StackChain(name, self._entered(terms), least, greatest, over, unit=unit))

    def _repeated(self, term: Term, count: int) -> list[Term]:
        """Make a link of each of several like parts. A link that is still to be designed stays one."""
        name = term.link.name
        if count == 1:
            return [term]
        if term.link.is_open:
            words = say(
                "The {count} parts {name} are taken as one link of that ratio.", count=count, name=name
            )
            self._account.notes.append(words)
            return [term._replace(ratio=term.ratio * count)]
        words = say(
            "The {count} parts {name} are taken to vary independently. If they vary together, give a ratio in place "
            "of the quantity.",
            count=count,
            name=name,
        )
        self._account.notes.append(words)
        return [term._replace(link=renamed(term.link, f"{name} #{each + 1}")) for each in range(count)]

    def _entered(self, terms: Sequence[Term]) -> dict[str, float]:
        """Enter a chain's links. One that an earlier chain has, with the same name and size, is the same part."""
        ratios: dict[str, float] = {}
        for number, link, ratio, _ in terms:
            name = link.name
            while name in ratios or self.links.get(name, renamed(link, name)) != renamed(link, name):
                name = f"{name} ({number})"
            if name != link.name:
                self._account.notes.append(
                    say("{name} repeats a name, and is taken as another part.", name=name)
                )
            self.links[name], ratios[name] = renamed(link, name), ratio
        return ratios
