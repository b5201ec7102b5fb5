"""A small stack table, whose gap is 50 +0.2/0 less 49.9 +0.05/-0.15, and ways to save and read it."""

import io

from openpyxl import Workbook

from cadchain.engine.stack.analysis import analyse
from cadchain.formats.stack.chain_table import parse_table

GAP = (0.05, 0.45)
HEAD = "name,direction,nominal,upper,lower\n"
BODY = "a,+,50,0.2,0\nb,-,49.9,0.05,-0.15\n"
MICRONS = "a,+,50,200,0\nb,-,49.9,50,-150\n"
OTHER = "c,+,20,0.02,-0.02\nd,-,19.9,0.02,-0.02\n"


def read(data, *settings):
    assembly = parse_table(data.encode() if isinstance(data, str) else data, *settings)
    chains = analyse(assembly, samples=0).chains
    return assembly, [(round(c.worst_case.min, 6), round(c.worst_case.max, 6)) for c in chains]


def workbook(text, change=None):
    book, out = Workbook(), io.BytesIO()
    for line in text.splitlines():
        cells = line.split(",")
        book.active.append(
            [float(c) if c.lstrip("-").replace(".", "").isdigit() else c or None for c in cells]
        )
    if change:
        change(book.active)
    book.save(out)
    return out.getvalue()
