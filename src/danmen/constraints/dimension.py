"""A dimension and the values that it may take."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from danmen.mechanics.terms import Array, Mask, Numbers

Indices: TypeAlias = NDArray[np.int64]
Index: TypeAlias = int | np.integer | Indices


@dataclass(frozen=True)
class Dimension:
    """Fixed (`low == high`), listed (`values`), stepped (`step`) or continuous (none of these)."""

    name: str
    low: float
    high: float
    step: float | None = None
    values: tuple[float, ...] = ()
    """Ascending."""
    limits: tuple[float, ...] = ()
    """Ends that nature or the standard sets. An optimum on any other end of the range gets a warning."""
    whole: bool = False
    labels: tuple[str, ...] = ()
    """For a choice among names, such as bar sizes: a value is then an index into these."""

    @classmethod
    def listed(cls, name: str, values: Sequence[float], **options: Any) -> Dimension:
        ordered = tuple(sorted(set(map(float, values))))
        return cls(name, ordered[0], ordered[-1], values=ordered, **options)

    @property
    def count(self) -> int | None:
        """How many values are buildable; None if continuous."""
        if self.low == self.high:
            return 1
        if self.values:
            return len(self.values)
        return None if self.step is None else math.floor((self.high - self.low) / self.step + 1e-9) + 1

    @property
    def is_open(self) -> bool:
        return self.count != 1

    @property
    def last(self) -> float:
        """The greatest buildable value, which is under `high` when the step does not divide the range."""
        return self.high if self.count is None else float(self.at(self.count - 1))

    def at(self, index: Index) -> Numbers:
        """The buildable values with these indices, free of float dust."""
        if self.values:
            return np.asarray(self.values)[index]
        return np.round(self.low + index * self.step, 10) if self.step else self.low + 0.0 * index

    def indices_around(self, value: float) -> list[int]:
        """The index of the buildable value nearest to `value`, and of its neighbours."""
        if self.values:
            nearest = int(np.abs(np.asarray(self.values) - value).argmin())
        else:
            nearest = round((value - self.low) / self.step) if self.step else 0
        return [index for index in (nearest - 1, nearest, nearest + 1) if 0 <= index < (self.count or 1)]

    def below(self, value: Numbers) -> Numbers:
        """The buildable value one step smaller, or 1 % if continuous. NaN at the bottom of the range."""
        if self.values:
            smaller = self.at(np.maximum(np.searchsorted(self.values, value) - 1, 0))
        else:
            smaller = np.round(value - self.step, 10) if self.step else np.round(0.99 * value, 6)
        at_bottom = np.less_equal(
            value, self.low + 1e-5 * (self.step or self.high - self.low) * (not self.values)
        )
        return np.where(at_bottom, np.nan, np.maximum(smaller, self.low))[()]

    def around(self, value: float, reach: int) -> Array:
        """Up to `reach` buildable values on either side of `value`; fortieths of the range if continuous."""
        if self.count is None:
            return np.unique(
                np.clip(
                    value + (self.high - self.low) / 40 * np.arange(-reach, reach + 1), self.low, self.high
                )
            )
        middle = min(self.indices_around(value), key=lambda index: abs(float(self.at(index)) - value))
        return np.asarray(
            self.at(np.arange(max(middle - reach, 0), min(middle + reach + 1, self.count))), dtype=float
        )

    def shown(self, value: float) -> float | int | str:
        """The value as a case file holds it."""
        if self.labels:
            return self.labels[round(value)]
        return round(value) if self.whole and value == round(value) else float(value)

    def on_artificial_edge(self, value: Numbers) -> Mask:
        near = 1e-5 * (self.high - self.low) if self.count is None else 0.0
        on_edge: Mask = np.False_
        for end in () if self.labels else {self.low, self.last} - set(self.limits):
            on_edge = on_edge | (np.abs(value - end) <= near)
        return on_edge
