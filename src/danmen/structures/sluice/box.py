"""The box's cross-section, block by block."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from danmen.mechanics.concrete import Section
from danmen.mechanics.terms import Numbers
from danmen.structures.sluice.case import keys


class Gross(NamedTuple):
    area: float
    centroid: float
    """Below the top."""
    inertia: float


@dataclass(frozen=True)
class Profile:
    box: keys.Box
    block: keys.Block
    start: float

    @property
    def end(self) -> float:
        return self.start + self.block.length

    @property
    def web(self) -> float:
        return 2 * self.block.wall + (self.box.cells - 1) * (self.box.middle_wall or 0.0)

    @property
    def width(self) -> float:
        return self.web + self.box.cells * self.box.cell_width

    @property
    def base_width(self) -> float:
        return self.width + 2 * self.block.overhang

    @property
    def height(self) -> float:
        return self.block.top_slab + self.box.cell_height + self.block.base_slab

    @property
    def cover(self) -> float:
        return self.box.cover / 1000

    @property
    def bar_spread(self) -> float:
        return self.width - 2 * self.cover

    @property
    def rectangles(self) -> list[tuple[float, float, float]]:
        roof, floor = self.block.top_slab, self.height - self.block.base_slab
        return [(0.0, roof, self.width), (roof, floor, self.web), (floor, self.height, self.base_width)]

    @cached_property
    def gross(self) -> Gross:
        haunch = self.box.haunch
        parts = [
            (width * (low - top), (top + low) / 2, width * (low - top) ** 3 / 12)
            for top, low, width in self.rectangles
        ]
        parts.append((haunch**2, self.block.top_slab + haunch / 3, haunch**4 / 18))
        area = sum(each for each, _, _ in parts)
        centroid = sum(each * depth for each, depth, _ in parts) / area
        return Gross(area, centroid, sum(own + each * (depth - centroid) ** 2 for each, depth, own in parts))

    def water_area(self, depth: float) -> float:
        into_haunch = max(depth - (self.box.cell_height - self.box.haunch), 0.0)
        return self.box.cells * self.box.cell_width * depth - into_haunch**2

    def reinforced(self, top: tuple[Numbers, Numbers], bottom: tuple[Numbers, Numbers]) -> Section:
        """For a sagging moment, from the outer and inner steel of each slab. The haunches do not count."""
        (_, roof, _), _, (floor, height, _) = self.rectangles
        depths = self.cover, roof - self.cover, floor + self.cover, height - self.cover
        return Section(
            self.rectangles, list(zip(depths, (*top, *reversed(bottom)), strict=True)), self.gross.centroid
        )

    def collar_volume(self, collar: keys.Collar) -> float:
        return (
            (self.width + 2 * collar.side) * (self.height + collar.top) - self.width * self.height
        ) * collar.thickness


def profiles_of(box: keys.Box) -> list[Profile]:
    return [
        Profile(box, block, sum(each.length for each in box.blocks[:place]))
        for place, block in enumerate(box.blocks)
    ]


def profile_at(profiles: list[Profile], x: float) -> Profile:
    return next((each for each in profiles if x <= each.end), profiles[-1])
