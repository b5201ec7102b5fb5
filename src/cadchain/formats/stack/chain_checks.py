"""Looks at the rows of one chain together, for signs that they are not the links of just that chain."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from cadchain.formats.table.account import Account
from cadchain.formats.table.cells import Grid
from cadchain.formats.table.labels import is_result
from cadchain.model.errors import InputError
from cadchain.model.size import EPSILON
from cadchain.model.stack.assembly import StackLink
from cadchain.model.text import say

_LIKE_A_RESULT = 0.02  # share by which rounding may part a row's tolerance from that of the rows above
_LIKE_A_REVISION = 0.1  # share by which a link's nominal may differ from that of its earlier version


class Term(NamedTuple):
    """Holds a link as its row gives it."""

    number: int  # of the row, as a spreadsheet shows it
    link: StackLink
    ratio: float
    has_minus: bool  # on its nominal


def check_directions(terms: Sequence[Term], account: Account, *, has_directions: bool) -> None:
    """Stop unless the chain shows in one way which links decrease."""
    decreasing = [term for term in terms if term.ratio < 0 and term.link.size.nominal]
    signed = [term.number for term in decreasing if term.has_minus]
    unsigned = [term.number for term in decreasing if not term.has_minus]
    if signed and unsigned:
        raise InputError(
            "row {signed}: both the nominal and the direction are negative, unlike row {unsigned}. Give the sign "
            "once, in the direction.",
            signed=signed[0],
            unsigned=unsigned[0],
        )
    if signed:
        account.notes.append(
            say("A negative nominal marks a decreasing link, and its deviations apply to the unsigned size.")
        )
    elif not has_directions:
        raise InputError('nothing shows which links decrease. Add the column "direction", with + and -.')


def check_sums(terms: Sequence[Term], account: Account, *, has_directions: bool) -> None:
    """Look for a row of results under an unknown name, which would pass for a link."""
    nominals = [term.ratio * term.link.size.nominal for term in terms]
    widths = [abs(term.ratio) * term.link.size.tolerance for term in terms]
    for index in range(2, len(terms)):
        term, total, spread = terms[index], math.fsum(nominals[:index]), math.fsum(widths[:index])
        is_sum = nominals[index] and abs(total - nominals[index]) < EPSILON
        is_like = spread and any(
            math.isclose(widths[index], each, rel_tol=_LIKE_A_RESULT)
            for each in (spread, math.hypot(*widths[:index]))
        )
        is_last = all(each in (0, nominals[index]) for each in nominals[index:])
        if not has_directions and is_sum and is_last:
            raise InputError(
                'row {number}: its nominal is the sum of those above. Name it "Total", or add the column '
                '"direction" if it is a link.',
                number=term.number,
            )
        is_trailing = not has_directions and min(nominals[index:]) >= 0
        if (is_sum and is_like) or (is_trailing and is_result(term.link.name)):
            words = say(
                'Row {number} ({name}) was taken as a link, but looks like a result. If so, name it "Total".',
                number=term.number,
                name=term.link.name,
            )
            account.doubts.append(words)


def check_revisions(terms: Sequence[Term], account: Account) -> None:
    """Doubt two links with one name and one direction whose sizes differ only a little."""

    def kind(term: Term) -> tuple[str, float]:
        return term.link.name.casefold(), term.ratio

    for pair in pairwise(sorted(terms, key=lambda term: (kind(term), term.link.size.nominal))):
        first, second = sorted(pair, key=lambda term: term.number)
        old, new = first.link.size, second.link.size
        is_near = old != new and math.isclose(old.nominal, new.nominal, rel_tol=_LIKE_A_REVISION)
        if kind(first) == kind(second) and is_near:
            words = say(
                "Rows {first} and {second} both give {name}, in nearly the same size, and both are counted. If "
                "one replaces the other, put # before the old one. If not, name them apart.",
                first=first.number,
                second=second.number,
                name=second.link.name,
            )
            account.doubts.append(words)


def check_whole(terms: Sequence[Term], grid: Grid, account: Account, *, is_alone: bool) -> None:
    """Doubt a chain that may be two, or a part of one."""

    def is_closed(part: Sequence[Term]) -> bool:
        return len({term.ratio > 0 for term in part}) == 2

    for index, (above, below) in enumerate(pairwise(terms), 1):
        is_parted = any(map(grid.is_blank, range(above.number, below.number - 1)))
        if is_parted and is_closed(terms[:index]) and is_closed(terms[index:]):
            words = say(
                "The links from row {number} on were added to those above. If they are another chain, repeat the "
                "header above them; if not, take out the empty row.",
                number=below.number,
            )
            account.doubts.append(words)
            break
    if not is_alone and not is_closed(terms):
        words = say(
            "The links from row {number} on were taken as a chain of their own, but all have one direction. If "
            "the header only begins a new page, take it out.",
            number=terms[0].number,
        )
        account.doubts.append(words)
