"""The surveyed line of the foundation rock, under a crest at the dam's height above its lowest point."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from danmen.mechanics.terms import Array

_HAIR = 1e-6


class Survey:
    def __init__(self, points: Sequence[Sequence[float]], height: float) -> None:
        self._distances, levels = np.array(points, dtype=float).T
        self._depths = height - (levels - levels.min())

    @property
    def reaches_crest(self) -> bool:
        return bool(max(self._depths[0], self._depths[-1]) <= _HAIR)

    @property
    def banks(self) -> tuple[float, float]:
        """Where the crest meets the rock, outermost."""
        wet = np.flatnonzero(self._depths > _HAIR)
        left, right = (
            float(np.interp(0.0, self._depths[pair], self._distances[pair]))
            for pair in ([wet[0] - 1, wet[0]], [wet[-1] + 1, wet[-1]])
        )
        return left, right

    @property
    def crest_length(self) -> float:
        left, right = self.banks
        return round(right - left, 6)

    def depth(self, along: Array) -> Array:
        """Below the crest, at distances from the left bank. At a cliff, the deeper side."""
        places = self.banks[0] + along
        sides = [
            np.interp(places + side, self._distances, self._depths, 0.0, 0.0) for side in (-_HAIR, _HAIR)
        ]
        depths: Array = np.round(np.maximum(np.maximum(*sides), 0.0), 4)
        return depths

    def under_buttresses(self, spacing: float, bays: int) -> Array:
        return self.depth(spacing * np.arange(bays + 1.0))

    def water_on_rock(self, spacing: float, bays: int) -> Array:
        """For each buttress, the thrust on its two half bays below its own base, over that on a full-height bay."""
        beside = self.depth(spacing * (np.arange(bays + 1.0)[:, None] + np.arange(-0.495, 0.5, 0.01)))
        below = np.maximum(beside**2 - self.under_buttresses(spacing, bays)[:, None] ** 2, 0.0)
        return np.asarray(below.mean(axis=1) / self._depths.max() ** 2)

    def under_bays(self, spacing: float, bays: int) -> Array:
        """A row of twenty evenly spread depths for each bay."""
        return self.depth(spacing * (np.arange(bays)[:, None] + np.arange(0.025, 1, 0.05)))
