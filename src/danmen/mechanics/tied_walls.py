"""A row of equal walls that bend, tied to two anchors by tiers of bars whose stiffness is in proportion to their load.

In each of a wall's modes the row is a string on an elastic bed, which has a closed form. Bars that are softer in
tension only move the point of greatest sway, and to the same place in every mode.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from danmen.mechanics.terms import Array, Value, maximum, sqrt, tanh

_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(8)


class Modes(NamedTuple):
    stiffness: Array
    """Of each mode, per unit of load: the inverse of its sway with no bars."""
    shares: Array
    """Of each tier's sway (rows) in each mode (columns). A row adds up to 1."""
    foot_moments: Array
    """Of each mode, for a unit of sway."""


def wall_modes(
    depths: Array, foot: float, rigidity: Callable[[Array], Array], loads: Array, *, hinged: bool
) -> Modes:
    """The tiers are at `depths`, from the top down. `rigidity` gives E·I at a depth."""
    halves = np.diff([*depths, foot])[:, None] / 2
    points = depths[:, None] + halves * (1 + _POINTS)
    moments = np.maximum(points.ravel() - depths[:, None], 0.0)
    wall = np.linalg.inv(moments * (halves * _WEIGHTS / rigidity(points)).ravel() @ moments.T)
    arms = foot - depths
    if hinged:
        wall = wall - np.outer(wall @ arms, wall @ arms) / (arms @ wall @ arms)
    roots = np.sqrt(loads)
    stiffness, vectors = np.linalg.eigh(wall / np.outer(roots, roots))
    shares = vectors / roots[:, None] * (roots @ vectors)
    return Modes(np.maximum(stiffness, 0.0), shares, arms @ wall @ shares)


def restraint(stiffness: Value, free_sway: Value) -> Value:
    """How firmly the walls hold a mode, where the bars alone would allow `free_sway`. Never quite zero."""
    return maximum(sqrt(2 * stiffness * free_sway), 0.001)


def sway_ratio(held: Value) -> Value:
    """A mode's greatest sway over that of the bars alone: 2 (1 - sech z)/z²."""
    return 2 * tanh(held) * tanh(held / 2) / held**2


def force_ratio(held: Value) -> Value:
    """A mode's force at the anchors over that of the bars alone."""
    return tanh(held) / held
