"""Plane figures given by their corners."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from typing import TypeAlias

import numpy as np

from danmen.mechanics.terms import Array

Point: TypeAlias = tuple[float, float]


def area_and_centroid(corners: Sequence[Point]) -> tuple[float, Point]:
    """For either winding. A figure with no area has the mean of its corners as centroid."""
    twice_area = moment_x = moment_y = 0.0
    for (x0, y0), (x1, y1) in edges(corners):
        cross = x0 * y1 - x1 * y0
        twice_area += cross
        moment_x += (x0 + x1) * cross
        moment_y += (y0 + y1) * cross
    if abs(twice_area) < 1e-12:
        return 0.0, (sum(x for x, _ in corners) / len(corners), sum(y for _, y in corners) / len(corners))
    return abs(twice_area) / 2, (moment_x / (3 * twice_area), moment_y / (3 * twice_area))


def with_crossings(x: Array, y: Array) -> tuple[Array, Array]:
    """A polyline with a corner added wherever it crosses zero."""
    crossing = np.flatnonzero(y[:-1] * y[1:] < 0)
    at = x[crossing] + np.diff(x)[crossing] * y[crossing] / (y[crossing] - y[crossing + 1])
    return np.insert(x, crossing + 1, at), np.insert(y, crossing + 1, 0.0)


def positive_part(x: Array, y: Array) -> tuple[float, float, float]:
    """Where a polyline is above zero: the length along x, the area, and its first moment about y = 0."""
    x, y = with_crossings(x, y)
    widths, left, right = np.diff(x), np.maximum(y[:-1], 0), np.maximum(y[1:], 0)
    return (
        float(widths[left + right > 0].sum()),
        float(widths @ (left + right) / 2),
        float(widths @ (left**2 + left * right + right**2) / 6),
    )


def edges(corners: Sequence[Point]) -> list[tuple[Point, Point]]:
    return list(zip(corners, [*corners[1:], corners[0]], strict=True))


def _turn(a: Point, b: Point, c: Point) -> float:
    turn = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
    return turn if abs(turn) > 1e-9 else 0.0


def clockwise(corners: Sequence[Point]) -> list[Point]:
    """Clockwise, without repeated corners or any that lie on a straight side."""
    distinct = [start for start, end in edges(corners) if start != end] or list(corners[:1])
    kept = [
        b for a, (b, c) in zip([distinct[-1], *distinct[:-1]], edges(distinct), strict=True) if _turn(a, b, c)
    ]
    return kept if sum(_turn((0, 0), *edge) for edge in edges(distinct)) < 0 else kept[::-1]


def crossing_edges(corners: Sequence[Point]) -> tuple[int, int] | None:
    """The places of two edges that cross, or of which one ends in the middle of the other from the side."""
    for (first, (a, b)), (second, (c, d)) in itertools.combinations(enumerate(edges(corners)), 2):
        astride = _turn(a, b, c) * _turn(a, b, d), _turn(c, d, a) * _turn(c, d, b)
        # Touching the ground line between two mounds is no crossing.
        on_ground = a[1] == b[1] == 0 or c[1] == d[1] == 0
        if max(astride) <= 0 and min(astride) < 0 and not on_ground:
            return first, second
    return None


def thickness_at(corners: Sequence[Point], x: Array) -> Array:
    """The height of a clockwise figure's material above each x."""
    height = np.zeros_like(x)
    for (x0, y0), (x1, y1) in edges(corners):
        if x0 != x1:
            height += np.where(
                (min(x0, x1) <= x) & (x < max(x0, x1)),
                np.sign(x1 - x0) * (y0 + (y1 - y0) * (x - x0) / (x1 - x0)),
                0.0,
            )
    return height
