"""Plane figures given by their corners."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np

from danmen.mechanics.terms import Array

Point: TypeAlias = tuple[float, float]


def area_and_centroid(corners: Sequence[Point]) -> tuple[float, Point]:
    """For either winding. A figure with no area has the mean of its corners as centroid."""
    twice_area = moment_x = moment_y = 0.0
    for (x0, y0), (x1, y1) in zip(corners, [*corners[1:], corners[0]], strict=True):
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
