"""Draws PDF and PNG pictures with matplotlib, in the font DejaVu Sans that comes with it."""

import io
import logging
import math
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

from matplotlib import figure as plots
from matplotlib import font_manager, patches, path, rc_context, rcParamsDefault, text
from matplotlib.artist import Artist

from cadchain.figures.canvas.metrics import CAPITAL_HEIGHT
from cadchain.formats.images.page import page_box, primitives, printable
from cadchain.model.figure import Circle, Figure, Label, Primitive

INCH = 25.4
_DPI = 200.0
_MOST_PIXELS, _LONGEST_SIDE = 24e6, 12_000
_LONGEST_PAGE = 200 * INCH  # PDF's limit
_ALIGNMENTS: dict[str, Any] = {"left": "left", "centre": "center", "right": "right"}
_FONT = "DejaVu Sans"
_EAST_ASIAN = re.compile("[\u3000-\u9fff\uff00-\uffef]")
# Fonts of Windows, macOS and Linux with those characters. Only TrueType outlines can go into our PDF.
_EAST_ASIAN_FONTS = (
    *("Microsoft YaHei", "SimSun", "Yu Gothic", "MS Gothic", "Arial Unicode MS", "Heiti TC"),
    *("WenQuanYi Micro Hei", "WenQuanYi Zen Hei", "Droid Sans Fallback", "IPAGothic"),
)
_OWN_SETTINGS = {
    "font.family": _FONT,
    "pdf.fonttype": 42,  # keeps the text searchable
    "lines.scale_dashes": False,
    "path.snap": False,
    "text.hinting": "no_hinting",  # hinted text is wider than was measured
}


@contextmanager
def own_settings() -> Iterator[None]:
    """Use matplotlib's defaults and our own settings for a while, so that a user's settings cannot change a picture."""
    settings: Any = {key: value for key, value in rcParamsDefault.items() if key != "backend"} | _OWN_SETTINGS
    with rc_context(settings), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # it shows as an empty box
        fonts = logging.getLogger("matplotlib.font_manager")
        level = fonts.level
        fonts.setLevel(logging.ERROR)  # most East Asian fonts have no bold, and the plain one serves
        try:
            yield
        finally:
            fonts.setLevel(level)


def plotted(figure: Figure, kind: str) -> bytes:
    """Return a figure as a file of this kind, `pdf` or `png`. A figure too large for either is scaled down."""
    page = page_box(figure)
    scale = min(1.0, _LONGEST_PAGE / max(page.width, page.height))
    width, height = page.width * scale / INCH, page.height * scale / INCH
    dpi = min(_DPI, _LONGEST_SIDE / max(width, height), math.sqrt(_MOST_PIXELS / (width * height)))
    with own_settings():
        plot = plots.Figure((width, height))
        axes = plot.add_axes((0, 0, 1, 1), xlim=(page.left, page.right), ylim=(page.bottom, page.top))
        axes.set_axis_off()
        for shape in primitives(figure):
            axes.add_artist(artist_of(shape, scale * 72 / INCH))
        undated = {"CreationDate": None, "Creator": "cadchain"} if kind == "pdf" else {"Software": "cadchain"}
        output = io.BytesIO()
        plot.savefig(output, format=kind, dpi=dpi, metadata={"Title": printable(figure.title), **undated})
    return output.getvalue()


@cache
def _east_asian_fonts() -> list[str]:
    """List the installed fonts that have the Chinese and Japanese characters which our own font lacks."""
    installed = {font.name for font in font_manager.fontManager.ttflist}
    return [name for name in _EAST_ASIAN_FONTS if name in installed]


def artist_of(shape: Primitive, points: float) -> Artist:
    """Return the matplotlib artist that draws a shape. `points` is the printer's points in a unit of the figure."""
    pen = shape.pen
    if isinstance(shape, Label):
        return text.Text(
            *shape.at,
            printable(shape.text),
            color=pen.colour.value,
            fontfamily=[_FONT, *_east_asian_fonts()] if _EAST_ASIAN.search(shape.text) else _FONT,
            fontsize=shape.height / CAPITAL_HEIGHT * points,
            horizontalalignment=_ALIGNMENTS[shape.align],
            rotation=shape.angle,
            rotation_mode="anchor",
            parse_math=False,
        )
    paint: dict[str, Any] = {
        "edgecolor": pen.colour.value,
        "facecolor": pen.colour.value if shape.filled else "none",
        "linewidth": pen.width * points,
        "linestyle": (0, [dash * points for dash in pen.dashes]) if pen.dashes else "solid",
        "joinstyle": "round",
    }
    if isinstance(shape, Circle):
        return patches.Circle(shape.centre, shape.radius, **paint)
    corners = [*shape.points, shape.points[0]] if shape.closed else shape.points
    return patches.PathPatch(path.Path(corners, closed=shape.closed), **paint)
