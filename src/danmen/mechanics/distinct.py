"""Work that depends on a few dimensions only, done once for each combination that a search meets."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from danmen.mechanics.terms import Array, Numbers, Value, as_array


class Found(NamedTuple):
    table: Array
    """An entry for each distinct combination, padded with zeros to one shape."""
    places: NDArray[np.intp]
    """The entry of each section."""

    def column(self, index: int) -> Numbers:
        values: Array = self.table[:, index]
        return values[0] if len(values) == 1 else values[self.places]


class Distinct:
    def __init__(self, compute: Callable[..., ArrayLike]) -> None:
        self._compute = compute
        self._known: dict[tuple[float, ...], Array] = {}

    def at(self, *dimensions: Value) -> Found:
        columns = [as_array(each) for each in dimensions]
        code = np.zeros(np.broadcast_shapes(*(each.shape for each in columns)), dtype=np.intp)
        for each in (each for each in columns if each.ndim):
            values = np.unique(each)
            code = code * len(values) + np.searchsorted(values, each)
        codes = np.unique(code)
        places = np.searchsorted(codes, code)
        sample = np.empty(len(codes), dtype=np.intp)
        sample[places.ravel()] = np.arange(code.size)
        keys = zip(
            *(np.broadcast_to(each, code.shape).flat[sample].tolist() for each in columns), strict=True
        )
        entries = [self._entry(key) for key in keys]
        table = np.zeros((len(entries), *map(max, zip(*{each.shape for each in entries}, strict=True))))
        for row, entry in zip(table, entries, strict=True):
            row[tuple(map(slice, entry.shape))] = entry
        return Found(table, places)

    def _entry(self, key: tuple[float, ...]) -> Array:
        if key not in self._known:
            self._known[key] = np.asarray(self._compute(*key), dtype=float)
        return self._known[key]
