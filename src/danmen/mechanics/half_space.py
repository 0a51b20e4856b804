"""Loads on the surface of elastic ground."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from danmen.mechanics.polygons import Point, edges
from danmen.mechanics.terms import Array, Value, tan, total


def vertical_stress(fill: Sequence[Point], x: Array, depth: float) -> Array:
    """Boussinesq in plane strain, under a clockwise figure of unit weight that stands on y = 0."""
    stress = np.zeros_like(x)
    for (x0, y0), (x1, y1) in edges(fill):
        if x0 != x1:
            slope = (y1 - y0) / (x1 - x0)
            overhead = y0 + slope * (x - x0)
            for sign, t in ((1, x1 - x), (-1, x0 - x)):
                stress += (
                    sign
                    * (
                        overhead * np.arctan(t / depth)
                        + (overhead * t * depth - slope * depth**3) / (t**2 + depth**2)
                    )
                    / np.pi
                )
    return stress


def equivalent_modulus(
    width: Value, length: Value, depths: Sequence[Value], moduli: Sequence[Value], spread: Value = 30.0
) -> Value:
    """Of layers whose undersides lie at `depths` below a rectangle, its load spreading at `spread` degrees."""

    def reach(depth: Value) -> Value:
        wide, long = (side if depth is None else side + 2 * depth * tan(spread) for side in (width, length))
        return -1 / wide if abs(float(width) - float(length)) < 1e-6 else np.log(wide / long)

    reaches = [reach(None), *map(reach, depths)]
    return (reaches[-1] - reaches[0]) / total(
        (low - high) / each for high, low, each in zip(reaches, reaches[1:], moduli, strict=False)
    )
