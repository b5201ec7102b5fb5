"""Finds the chain of a gap between solids. A length that no dimension gives is measured, and left open."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations, islice, pairwise

import networkx as nx

from cadchain.model.errors import InputError
from cadchain.model.part import Dimension, Part, Severity, Side, ToleranceSource
from cadchain.model.size import Size
from cadchain.model.stack.assembly import Assembly
from cadchain.model.stack.solids import Solids, key_of, solid_in
from cadchain.model.text import say
from cadchain.model.units import UNIT_SIZES, unit_codes
from cadchain.recognition.stack.chain import Gap, PartDimension, PartFace, find_chain

_NAME = re.compile(r"[^\W\d_]\d{1,2}(?![^\W_])")
_LEFT_OVER = ("unreadable", "unplaced", "unread_symbol", "untied_symbol", "unread_note")
_MEASURING = 10_000  # a measured length costs more than any path of dimensions
_SHUT = 1e-6  # mm: faces that are nearer lie in one plane


def chain_of(solids: Solids, gap: Sequence[str]) -> Assembly:
    """Find the chain of a gap, with no limits yet. Each link's `source` is its key."""
    drawn = {
        f"{name}.{dimension.id}": (name, dimension)
        for name, part in solids.parts.items()
        for dimension in part.links
        if all(key_of(name, face) in solids.faces for face in dimension.faces or ())
    }
    given = [_given(id, *each, solids) for id, each in drawn.items()]
    measured = _measured(solids, given, gap)
    by_id = {each.id: each for each in (*given, *measured)}
    planes = (
        PartFace(key, solids.label_at(key), at.position, at.material) for key, at in solids.faces.items()
    )
    try:
        found = find_chain(planes, solids.contacts, list(by_id.values()), Gap((gap[0], gap[1])))
    except InputError as error:
        raise error.followed_by(*_near_misses(solids, gap), *solids.left_out()) from None
    notes, doubts, links = [*found.assumptions, *solids.left_out()], [*found.doubts], []
    for link in found.links:
        faces = by_id[link.source].faces
        key = key_of(solid_in(faces[0]), *(int(face.partition(":")[2]) for face in faces))
        solid, dimension = drawn.get(link.source, ("", None))
        links.append(replace(link, source=key, is_open=dimension is None or dimension.size is None))
        if dimension:
            doubts += _doubts(link.name, solids.parts[solid], dimension, solids)
            if dimension.tolerance_from is ToleranceSource.GENERAL:
                notes.append(say("{link} has the general tolerance of its page.", link=link.name))
        else:
            notes.append(
                say(
                    "No dimension gives {link}, so its nominal is measured on {part}.",
                    link=link.name,
                    part=link.description,
                )
            )
    low, high = sorted((solids.faces[face] for face in gap), key=lambda face: face.position)
    if high.position - low.position > _SHUT and (low.material, high.material) == (Side.RIGHT, Side.LEFT):
        notes.append(say("The marked faces look away from each other: this is a length or an overlap."))
    if all(any(each.code == "unconfirmed_units" for each in part.findings) for part in solids.parts.values()):
        doubts.append(
            say(
                "Sizes are taken as millimetres. If the parts are drawn with one unit to the inch, scale them."
            )
        )
    names = {solid_in(link.source) for link in links}
    doubts += [*_unused(solids, names), *_frames(solids, [link.source for link in links])]
    codes = {code for name in names for code in solids.parts[name].input_units.split(", ")}
    return replace(
        found,
        links=tuple(links),
        assumptions=tuple(dict.fromkeys(notes)),
        doubts=tuple(dict.fromkeys(doubts)),
        input_units=unit_codes(UNIT_SIZES[code] for code in codes),
    )


def _near_misses(solids: Solids, gap: Sequence[str]) -> Iterator[str]:
    """Say which two faces come nearest to closing a broken path."""
    for pair in [pair for pair in solids.near if set(pair) != set(gap)][:1]:
        low, high = sorted(pair, key=lambda key: solids.faces[key].material is Side.RIGHT)
        first, second = solids.label_at(low), solids.label_at(high)
        clearance = round(solids.step(high, low), 4)
        if clearance > 0:
            yield say(
                "The path may break between {first} and {second}, whose faces are {distance} mm apart.",
                first=first,
                second=second,
                distance=clearance,
            )
        else:
            yield say(
                "The path may break between {first} and {second}, whose faces pass each other by {distance} mm.",
                first=first,
                second=second,
                distance=-clearance,
            )


def _given(id: str, solid: str, dimension: Dimension, solids: Solids) -> PartDimension:
    """Make a solid's dimension one of the assembly. A label or a constraint that begins as `A1` does names its link."""
    assert dimension.faces and dimension.nominal is not None
    name = _NAME.match(solids.labels[solid, dimension.id])
    first, second = (key_of(solid, face) for face in dimension.faces)
    size = dimension.size or Size(dimension.nominal)
    return PartDimension(id, (first, second), size, name=name[0] if name else "", fit=dimension.fit)


def _measured(solids: Solids, given: Sequence[PartDimension], gap: Sequence[str]) -> list[PartDimension]:
    """Return the fewest lengths between the bearing faces of a solid that close the chain."""
    contacts = [pair for pair in solids.contacts if set(pair) != set(gap)]
    bearing = sorted({*gap, *(face for pair in contacts for face in pair)})
    graph: nx.Graph[str] = nx.Graph()
    graph.add_nodes_from(gap)
    own = (pair for pair in combinations(bearing, 2) if solid_in(pair[0]) == solid_in(pair[1]))
    graph.add_edges_from(own, weight=_MEASURING)
    graph.add_edges_from([*contacts, *(each.faces for each in given)], weight=1)
    if not nx.has_path(graph, *gap):
        return []
    ways = [
        [pair for pair in pairwise(path) if graph.edges[pair]["weight"] == _MEASURING]
        for path in islice(nx.all_shortest_paths(graph, gap[0], gap[1], weight="weight"), 2)
    ]
    if ways[0] != ways[-1]:
        parts = sorted({solids.label_at(pair[0]) for pair in set(ways[0]) ^ set(ways[-1])})
        raise InputError(
            "The chain may run more than one way through {parts}. Dimension the faces that locate.",
            parts=parts,
        )
    return [
        PartDimension(
            f"{a}-{b}", (a, b), Size(round(abs(solids.faces[a].position - solids.faces[b].position), 6))
        )
        for a, b in ways[0]
    ]


def _doubts(link: str, part: Part, dimension: Dimension, solids: Solids) -> Iterator[str]:
    """Yield the remarks on a link's dimension. Raise InputError if the dimension is at fault."""
    for finding in part.findings:
        if dimension.id in finding.dimensions and finding.code != "no_tolerance":
            words = say("{a}: {b}", a=part.name, b=finding.message)
            if finding.severity is Severity.ERROR:
                raise InputError(words)
            yield words
    fitted = [name for name, each in solids.parts.items() if any(d.id == dimension.id for d in each.links)]
    if len({solids.originals[name] for name in fitted}) > 1:
        yield say(
            "The dimension of {link} fits each of {parts}. Check that it is meant for {part}.",
            link=link,
            parts=[solids.parts[name].name for name in fitted],
            part=part.name,
        )


def _unused(solids: Solids, names: set[str]) -> Iterator[str]:
    """Yield the findings on the dimensions, symbols and notes of the chain's solids that no link took."""
    placed = {dimension.id for part in solids.parts.values() for dimension in part.links}
    for name in sorted(names):
        for finding in solids.parts[name].findings:
            if finding.code in _LEFT_OVER and placed.isdisjoint(finding.dimensions):
                yield finding.message


def _frames(solids: Solids, keys: Sequence[str]) -> Iterator[str]:
    """Name the tolerance frames that stand on the faces of these links, as they are not made into links."""
    for name, *faces in (key.split(":") for key in keys):
        part = solids.parts[name]
        for frame in (each for each in part.demands.frames if set(map(int, faces)) & set(each.faces)):
            yield say(
                "{part} has a geometric tolerance of {value} on a face of the chain, which is not read as a link. "
                "If it moves the gap, check that you have added it.",
                part=part.name,
                value=float(frame.value),
            )
