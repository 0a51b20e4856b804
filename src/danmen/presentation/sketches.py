"""Pieces of drawing that the structures share."""

from __future__ import annotations

import itertools
from collections.abc import Sequence

from danmen.document.drawing import Arrow, Drawing, Label, Layer, Line, Polygon, Shape
from danmen.document.numbers import fixed, typeset_unit
from danmen.mechanics.polygons import Point, area_and_centroid
from danmen.mechanics.stability import Direction, Load, Resultant
from danmen.mechanics.terms import Value
from danmen.model.case import Case, unit_in
from danmen.text import Text


def rectangle(left: float, low: float, right: float, high: float) -> list[Point]:
    return [(left, low), (right, low), (right, high), (left, high)]


def labelled_block(name: str, corners: Sequence[Point], layer: Layer, size: float) -> list[Shape]:
    """A block of a load diagram `size` across. The name stands upright in a slender one, and over a sliver."""
    area, centre = area_and_centroid(corners)
    xs, ys = zip(*corners, strict=True)
    width, height = max(xs) - min(xs), max(ys) - min(ys)
    if height < 0.045 * size and width > height:
        label = (
            Label((centre[0], max(ys)), name, "above")
            if centre[1] > 0
            else Label((centre[0], min(ys)), name, "below")
        )
    else:
        slender = height > width and area / height < 0.028 * size * len(name)
        label = Label(centre, name, angle=90 if slender else 0)
    return [Polygon(corners, layer), label]


def load_arrows(loads: Sequence[Load], outline: Sequence[Point]) -> list[Shape]:
    """Each load as a named arrow on its line of action, clear of the body and of the others. The toe is at x = 0."""
    xs, ys = zip(*outline, strict=True)
    size = max(max(xs) - min(xs), max(ys) - min(ys))
    length, shapes = 0.09 * size, list[Shape]()
    taken: dict[tuple[Direction, int], list[float]] = {}
    for each in loads:
        if not each.force:
            continue
        at = float(each.arm)
        lane = next(
            n
            for n in itertools.count()
            if all(
                abs(at - x) > (0.08 if each.direction is Direction.FORWARD else 0.14) * size
                for x in taken.get((each.direction, n), [])
            )
        )
        taken.setdefault((each.direction, lane), []).append(at)
        # A name takes more room along a level arrow than along an upright one.
        near = 0.03 * size + (3.8 if each.direction is Direction.FORWARD else 2.3) * length * lane
        if each.direction is Direction.FORWARD:
            head, tail = (max(xs) + near, at), (max(xs) + near + length, at)
            label = Label(tail, each.name, "right")
        elif each.direction is Direction.DOWN:
            head, tail = (at, max(ys) + near), (at, max(ys) + near + length)
            label = Label(tail, each.name, "above")
        else:
            head, tail = (at, min(ys) - near), (at, min(ys) - near - length)
            label = Label(tail, each.name, "below")
        shapes += [Arrow(tail, head) if each.force > 0 else Arrow(head, tail), label]
    return shapes


def base_pressure(case: Case, title: str, width: Value, sums: Resultant, peak: Value) -> Drawing:
    """The ground's reaction, with the toe on the left."""
    base = float(width)
    depth, offset = 0.14 * base, abs(float(sums.eccentricity))
    shapes: list[Shape] = [Line([(0, 0), (base, 0)], Layer.CONCRETE)]
    shapes += [Line([(x, 0), (x, 0.04 * base)], Layer.GUIDE) for x in (base / 3, 2 * base / 3)]
    if offset >= base / 2:
        shapes.append(
            Label(
                (base / 2, -depth / 2), Text("The resultant is outside the base", "合力が底面の外にあります")
            )
        )
    else:
        share = max((base - 6 * offset) / (base + 6 * offset), 0.0)
        contact = min(base, 3 * (base / 2 - offset))
        high, low = (0.0, contact) if sums.eccentricity >= 0 else (base, base - contact)
        unit = " " + typeset_unit(unit_in(case, "kN/m2"))
        at = float(sums.distance)
        shapes += [
            Polygon([(high, 0), (low, 0), (low, -depth * share), (high, -depth)], Layer.LOAD),
            Label((high, -depth), fixed(float(peak), 2) + unit, "below"),
            Label((low, -depth * share), fixed(float(peak) * share, 2), "below"),
            Arrow((at, depth * 0.8), (at, 0)),
            Label((at, depth * 0.8), "ΣV", "above"),
        ]
    return Drawing(Text("Base pressure: ", "地盤反力：") + title, shapes)
