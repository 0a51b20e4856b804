"""Plane figures given by their corners."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeAlias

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
