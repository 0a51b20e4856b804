"""Reinforced sections made of rectangles. Depths run down from the face that the moment compresses.

Axial force is positive in tension and acts at the gross centroid.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from danmen.mechanics.terms import Array, Numbers, Value

STEEL_DENSITY = 7.85
_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(12)


class Section(NamedTuple):
    rectangles: Sequence[tuple[float, float, float]]
    """Top, bottom and width, from the top down."""
    bars: Sequence[tuple[float, Numbers]]
    """Depth and area, from the top down."""
    centroid: float

    @property
    def height(self) -> float:
        return self.rectangles[-1][1]

    def flipped(self) -> Section:
        h = self.height
        rectangles = [(h - bottom, h - top, width) for top, bottom, width in reversed(self.rectangles)]
        return Section(
            rectangles, [(h - depth, area) for depth, area in reversed(self.bars)], h - self.centroid
        )


class Transformed(NamedTuple):
    """The compressed concrete and n times the steel."""

    neutral_axis: Value
    area: Value
    centroid: Value
    inertia: Value


def cracked(section: Section, ratio: Numbers, moment: Numbers, axial: Numbers) -> Transformed:
    """The elastic section that takes no tension, found by iteration. NaN where that does not settle."""
    h = section.height
    # With no load at all, the section is that of pure bending.
    moment = np.where((moment == 0) & (axial == 0), 1.0, moment)
    low = np.zeros(np.broadcast(moment, axial, *(area for _, area in section.bars)).shape)
    high = low + h
    for _ in range(60):
        sums = [sum(ratio * area * depth**power for depth, area in section.bars) for power in range(3)]
        for top, bottom, width in section.rectangles:
            a, b = np.clip(low, top, bottom), np.clip(high, top, bottom)
            sums = [
                each + width * (b ** (power + 1) - a ** (power + 1)) / (power + 1)
                for power, each in enumerate(sums)
            ]
        area, centroid = sums[0], sums[1] / sums[0]
        inertia = sums[2] - area * centroid**2
        gradient = (moment + axial * (section.centroid - centroid)) / inertia
        axis = np.clip(centroid - axial / area / np.where(gradient == 0, 1e-30, gradient), 0, h)
        before, (low, high) = (
            (low, high),
            (np.where(gradient < 0, axis, 0.0), np.where(gradient < 0, h, axis)),
        )
        settled = np.abs(low - before[0]) + np.abs(high - before[1]) < 1e-10 * h
        if settled.all():
            break
    return Transformed(*(np.where(settled, each, np.nan)[()] for each in (axis, area, centroid, inertia)))


def stress_at(
    depth: Value, found: Transformed, moment: Value, axial: Value | None, gross_centroid: Value
) -> Value:
    """In the concrete, or over n in the steel; tension is positive. `axial` may be None."""
    if axial is None:
        return moment * (depth - found.centroid) / found.inertia
    return (
        axial / found.area
        + (moment + axial * (gross_centroid - found.centroid)) * (depth - found.centroid) / found.inertia
    )


class Confined(NamedTuple):
    """Concrete that rises along a power curve to its peak, then falls along a line to its ultimate strain."""

    modulus: float
    peak: float
    peak_strain: float
    descent: float
    ultimate_strain: float

    def stress(self, shortening: Array) -> Array:
        power = self.modulus * self.peak_strain / (self.modulus * self.peak_strain - self.peak)
        rising = (
            self.modulus
            * shortening
            * (1 - np.minimum(shortening / self.peak_strain, 1) ** (power - 1) / power)
        )
        return np.where(
            shortening <= self.peak_strain, rising, self.peak - self.descent * (shortening - self.peak_strain)
        )


class Steel(NamedTuple):
    modulus: float
    yield_stress: float
    ultimate_strain: float


class Capacity(NamedTuple):
    """Each a curvature and its moment."""

    first_yield: tuple[float, float]
    ultimate: tuple[float, float]


def capacity(section: Section, concrete: Confined, steel: Steel, axial: float) -> Capacity:
    """Yield is that of the outer tension bar. Ultimate is crushing at the outer compression bar, or the steel's limit."""
    from scipy.optimize import brentq

    depths, areas = np.array(section.bars, dtype=float).T
    tops, bottoms, widths = np.array(section.rectangles).T
    crushed, yielded, torn = (
        -concrete.ultimate_strain,
        steel.yield_stress / steel.modulus,
        steel.ultimate_strain,
    )

    def respond(near: float, far: float) -> tuple[float, float, float]:
        """From the strains at the two outer bars: force in excess of `axial`, curvature and moment."""
        curvature = max((far - near) / (depths[-1] - depths[0]), 1e-12)
        # Concrete strained past its limit has spalled.
        low, high = (
            np.clip(depths[0] + (strain - near) / curvature, tops, bottoms) for strain in (crushed, 0.0)
        )
        fibres = low[:, None] + (high - low)[:, None] * (_POINTS + 1) / 2
        shortening = np.clip(-near - curvature * (fibres - depths[0]), 0, concrete.ultimate_strain)
        pushes = concrete.stress(shortening) * (widths * (high - low) / 2)[:, None] * _WEIGHTS
        pulls = areas * np.clip(
            steel.modulus * (near + curvature * (depths - depths[0])), -steel.yield_stress, steel.yield_stress
        )
        moment = pulls @ (depths - section.centroid) - (pushes * (fibres - section.centroid)).sum()
        return float(pulls.sum() - pushes.sum() - axial), curvature, float(moment)

    def balanced(
        state: Callable[[float], tuple[float, float, float]], most: float
    ) -> tuple[float, float] | None:
        if state(crushed)[0] > 0 or state(most)[0] < 0:
            return None
        return state(brentq(lambda strain: state(strain)[0], crushed, most, xtol=1e-13))[1:]

    ultimate = (
        balanced(lambda near: respond(near, torn), torn)
        or balanced(lambda far: respond(crushed, far), torn)
        or (0.0, 0.0)
    )
    return Capacity(balanced(lambda near: respond(near, yielded), yielded) or ultimate, ultimate)
