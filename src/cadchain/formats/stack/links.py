"""Reads one link of an assembly chain, from a TOML table or a spreadsheet's row."""

from dataclasses import replace

from cadchain.formats.stack.design_keys import DESIGN_LINK_KEYS, with_design_keys
from cadchain.formats.stack.heat_keys import HEAT_KEYS, with_expansion
from cadchain.formats.stack.link_units import is_in_degrees, read_unit
from cadchain.formats.stack.scatter_keys import CAPABILITY_KEYS, with_capability
from cadchain.formats.toml_input import Table, as_number
from cadchain.formats.toml_values import SMALLEST, UNITS, read_size, refuse_both
from cadchain.model.errors import errors_at
from cadchain.model.size import Size, System, tidy
from cadchain.model.spread import Distribution
from cadchain.model.stack.assembly import StackLink
from cadchain.model.stack.units import Unit
from cadchain.model.text import say
from cadchain.notation.size import LONGEST_TEXT, WrittenSize, parse_size
from cadchain.notation.spelling import INCH, latin, plain_signs, take_units

MOST_LINKS, MOST_CHAINS = 1000, 100
LINK_KEYS = (
    *("name", "description", "size", "nominal", "upper", "lower", "tolerance", "fit", "units", "system"),
    *("bought", "clearance", "law", "distribution", "lambda", "alpha", "measured", "over"),
    *DESIGN_LINK_KEYS,
    *CAPABILITY_KEYS,
    *HEAT_KEYS,
)
MILLIMETRES = {"mm": 1.0, "inch": INCH}
LAWS = {
    Distribution.NORMAL: ("gauss", "gaussian", "нормальный", "нормальное", "нормальний", "гаусса"),
    Distribution.UNIFORM: ("rectangular", "равномерный", "равномерное", "рівномірний", "равной вероятности"),
    Distribution.TRIANGULAR: (
        "triangle",
        "simpson",
        "треугольный",
        "треугольное",
        "трикутний",
        "симпсона",
        "сімпсона",
    ),
    Distribution.RAYLEIGH: ("рэлея", "релея"),
    Distribution.MEASURED: ("измеренный", "виміряний"),
}
SYSTEMS = {System.HOLE: ("отверстие", "отвір"), System.SHAFT: ("вал",), System.SYMMETRIC: ("step", "other")}
_ONE_CLASS = say("one tolerance class; the play in a fit is given as `clearance`")
_RAYLEIGH_ALPHA = -0.27  # a field from 0 to the 99.73 % point, 3.44 s, has the mean at 1.25 s


def read_scale(table: Table, default: float) -> float:
    """Return the millimetres in the unit that a table's `units` names, or the default if it names none."""
    units = table.choice("units", UNITS)
    return MILLIMETRES[units] if units else default


def read_law(table: Table) -> Distribution | None:
    """Read the distribution that a table gives under `law` or `distribution`, or return None if it gives none."""
    refuse_both(table, "law", "distribution")
    return table.choice("law", LAWS) or table.choice("distribution", LAWS)


def read_length(table: Table, key: str, scale: float) -> float | None:
    """Read a length that is above zero and return it in millimetres, or return None if the key is absent."""
    value = table.number(key, SMALLEST / scale)
    return None if value is None else tidy(value * scale)


def read_link(table: Table, scale: float, law: Distribution | None, notes: list[str]) -> StackLink:
    """Read a link that is a plain size, with its tolerance, its scatter and its expansion.

    `scale` and `law` are the file's, for a link that gives none. What is assumed is added to `notes`.
    """
    name, unit = table.need("name", table.text("name") or None), read_unit(table)
    scale = read_scale(table, scale) if unit is Unit.MM else 1.0
    measured = _measured(table, scale)
    law = read_law(table) or (Distribution.MEASURED if measured else law or Distribution.NORMAL)
    if (law is Distribution.MEASURED) != bool(measured):
        raise table.error('the law "measured" and the list `measured` go together. Give both or neither.')
    refuse_both(table, "measured", "lambda", "alpha")
    alpha = table.number("alpha", -1)
    if abs(alpha or 0) > 1:
        raise table.wrong("alpha", say("the mean's shift as a share of half the tolerance, from -1 to 1"))
    if (table.number("lambda", 0.01) or 0) > 1:
        raise table.wrong("lambda", say("the standard deviation over half the tolerance, up to 1: 0.33"))
    link = replace(
        with_design_keys(_sized(table, name, scale, unit, measured, notes), table, scale),
        system=table.choice("system", SYSTEMS) or System.SYMMETRIC,
        bought=table.flag("bought"),
        law=law,
        relative_spread=table.number("lambda"),
        alpha=alpha or 0.0,
        measured=measured,
        over=read_length(table, "over", scale),
        description=table.text("description") or "",
        unit=unit,
    )
    if link.is_open and (link.bought or measured):
        raise table.error("a bought or measured part's tolerance cannot be designed. Give its deviations.")
    if law is Distribution.RAYLEIGH and alpha is None and link.size.min == 0 and not link.is_open:
        notes.append(say("Rayleigh link {name} starts at zero, so its mean shift is -0.27.", name=name))
        link = replace(link, alpha=_RAYLEIGH_ALPHA)
    return with_expansion(with_capability(link, table, notes), table)


def _measured(table: Table, scale: float) -> tuple[float, ...]:
    values = [as_number(value) for _, value in table.items("measured")]
    if None in values or len(values) == 1:
        raise table.wrong("measured", say("two or more sizes: [20.01, 19.98]"))
    return tuple(tidy(value * scale) for value in values if value is not None)


def _sized(
    table: Table, name: str, scale: float, unit: Unit, measured: tuple[float, ...], notes: list[str]
) -> StackLink:
    if not isinstance(table.get("clearance"), bool | None):
        refuse_both(table, "clearance", "size", "nominal", "upper", "lower", "tolerance", "fit")
        play = _play(table, scale)
        return StackLink(name, Size(0.0, play / 2, -play / 2), clearance=True)
    if measured and all(table.get(key) is None for key in ("size", "nominal", "upper", "lower", "tolerance")):
        notes.append(say("The zone of link {name} is the range of its measurements.", name=name))
        return StackLink(name, Size.between(min(measured), max(measured)))
    size, fit, is_open = read_field(table, scale, unit)
    if size.nominal < 0 and unit is Unit.MM:
        raise table.error("its nominal is negative. Give the size itself, and the sign in the chain's terms.")
    return StackLink(name, size, is_open, fit=fit, clearance=table.flag("clearance"))


def _play(table: Table, scale: float) -> float:
    """Return the largest clearance, which is given as a number or by a fit."""
    first, _, second = str(table.get("clearance")).partition("/")
    bore = parse_size(first)
    if not (bore and bore.fit and second):
        return read_length(table, "clearance", scale) or 0.0
    with errors_at(table.place):
        hole, shaft = bore.size(scale), replace(bore, fit=latin(second.strip())).size(scale)
    if not (bore.fit[0].isupper() and second.islower() and hole.max > shaft.min):
        raise table.wrong("clearance", say('a fit that has play, with the hole first: "60 H7/g6"'))
    return tidy(hole.max - shaft.min)


def read_field(table: Table, scale: float, unit: Unit = Unit.MM) -> tuple[Size, str | None, bool]:
    """Return the size in millimetres, its tolerance class if any, and whether it lacks a tolerance.

    A size whose `unit` is no length is returned in that unit.
    """
    refuse_both(table, "size", "nominal")
    refuse_both(table, "tolerance", "upper", "lower", "fit")
    key = "nominal" if table.get("size") is None else "size"
    given, fit = _deviations(table), latin(table.text("fit") or "") or None
    written = WrittenSize(0.0) if given and table.get(key) is None else _written(table, key, unit)
    if unit is not Unit.MM and (written.unit or written.fit or fit):
        raise table.wrong(
            key, say("a size with no unit of length and no tolerance class, as this is no length")
        )
    if written.deviations and (given or fit):
        raise table.error("its tolerance is given twice. Keep one.")
    if fit and written.fit not in (None, fit):
        raise table.wrong(key, _ONE_CLASS)
    written = replace(written, deviations=written.deviations or given, fit=written.fit or fit)
    with errors_at(table.place):
        return written.size(scale), written.fit, written.is_bare


def _written(table: Table, key: str, unit: Unit) -> WrittenSize:
    value = table.need("size", table.get(key))
    if isinstance(value, str) and unit is Unit.DEGREES and is_in_degrees(table):
        if written := parse_size(value, angle=True):
            return written
        raise table.wrong(key, say('an angle with its tolerance: "30° ±0.5°"'))
    if isinstance(value, str):
        if written := parse_size(value):  # before numbers: 25e8 is a shaft
            return written
        if len(take_units(plain_signs(value[:LONGEST_TEXT]))[1]) > 1:
            raise table.wrong(key, say("the nominal and its deviations in one unit"))
        if (hole := parse_size(value.partition("/")[0])) and hole.fit:
            raise table.wrong(key, _ONE_CLASS)
    if (number := as_number(value)) is not None:
        return WrittenSize(number)
    size = table.need(key, read_size(table, key))
    return WrittenSize(size.nominal, (size.upper, size.lower))


def _deviations(table: Table) -> tuple[float, float] | None:
    if (tolerance := table.number("tolerance", 0)) is not None:
        return tolerance / 2, -tolerance / 2
    upper, lower = table.number("upper"), table.number("lower")
    if upper is None and lower is None:
        return None
    upper, lower = upper or 0.0, lower or 0.0
    if upper < lower or upper == lower != 0:
        raise table.error(
            "the upper deviation {upper} is not above the lower {lower}. Give both with their signs, such as 0.1 "
            "and -0.1.",
            upper=f"{upper:g}",
            lower=f"{lower:g}",
        )
    return upper, lower
