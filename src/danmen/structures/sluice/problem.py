"""The sluice's design problem: the least longitudinal steel."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from danmen.constraints import Check, Dimension, Problem, Quantity, Section
from danmen.mechanics import concrete
from danmen.mechanics.terms import Value, as_array, number
from danmen.model.case import COUNT, dimension, unit_prices
from danmen.model.case_values import CaseValues
from danmen.structures.sluice import bars
from danmen.structures.sluice.beam import Culvert, Variant, variants
from danmen.structures.sluice.box import profile_at, profiles_of
from danmen.structures.sluice.case.definition import SluiceCase
from danmen.structures.sluice.checks import all_checks, room_for_bars
from danmen.structures.sluice.ground import Ground
from danmen.structures.sluice.level2 import Analysis, Earthquake

_SLABS = ("top_bars", "bottom_bars")


class Model:
    """Solves the beam once for each choice of spans and camber."""

    def __init__(self, case: SluiceCase) -> None:
        self.case, self.ground, self.profiles = case, Ground(CaseValues(case)), profiles_of(case.box)
        self._culverts: dict[tuple[int, float, Variant | None], Culvert] = {}
        self._earthquakes: dict[Culvert, Earthquake] = {}
        # Indexed by block, then face, then layout.
        self._areas = {
            name: np.array(
                [
                    [
                        [face.area(x.bar_spread) for face in bars.faces(each) or ()]
                        for each in case.layouts(name)
                    ]
                    for x in self.profiles
                ]
            ).transpose(0, 2, 1)
            for name in _SLABS
        }

        self._sizes = {
            name: np.array(
                [np.mean([face.size for face in bars.faces(each) or ()]) for each in case.layouts(name)]
            )
            for name in _SLABS
        }

    def culvert(self, section: Section, variant: Variant | None = None) -> Culvert:
        choice = round(float(section["spans"])), float(section["camber"]), variant
        if choice not in self._culverts:
            self._culverts[choice] = Culvert(self.ground, *choice)
        return self._culverts[choice]

    def sections(self, section: Section) -> list[concrete.Section]:
        top, bottom = (self._areas[name][..., np.rint(section[name]).astype(int)] for name in _SLABS)
        return [
            profile.reinforced(tuple(top[place]), tuple(bottom[place]))
            for place, profile in enumerate(self.profiles)
        ]

    def checks(self, section: Section) -> list[Check]:
        sizes = (self._sizes[name][np.rint(number(section[name])).astype(int)] for name in _SLABS)
        return [*self._in_variant(section, None), *room_for_bars(self.case, *sizes)]

    def advice(self, section: Section) -> list[Check]:
        return [
            check for variant in variants(self.ground.given) for check in self._in_variant(section, variant)
        ]

    def _in_variant(self, section: Section, variant: Variant | None) -> list[Check]:
        columns = dict(zip(section, np.broadcast_arrays(*map(number, section.values())), strict=True))
        shape = columns["spans"].shape
        if not shape:
            return all_checks(self.ground.given, self.culvert(section, variant), self.sections(section))
        merged: list[Check] = []
        for spans, camber in np.unique(
            np.column_stack([columns["spans"].ravel(), columns["camber"].ravel()]), axis=0
        ):
            own = (columns["spans"] == spans) & (columns["camber"] == camber)
            part = {"spans": spans, "camber": camber} | {name: columns[name][own] for name in _SLABS}
            found = all_checks(self.ground.given, self.culvert(part, variant), self.sections(part))
            merged = merged or [
                replace(each, demand=np.empty(shape), limit=np.empty(shape)) for each in found
            ]
            for whole, each in zip(merged, found, strict=True):
                as_array(whole.demand)[own], as_array(whole.limit)[own] = each.demand, each.limit
        return merged

    def level2(self, section: Section) -> Analysis:
        culvert = self.culvert(section)
        if culvert not in self._earthquakes:
            self._earthquakes[culvert] = Earthquake(culvert)
        return self._earthquakes[culvert].analyse(self.sections(section))

    def quantities(self, section: Section) -> list[Quantity]:
        steel: Value = sum(
            x.block.length * area
            for x, own in zip(self.profiles, self.sections(section), strict=True)
            for _, area in own.bars
        )
        volume = sum(each.block.length * each.gross.area for each in self.profiles)
        volume += sum(profile_at(self.profiles, each.x).collar_volume(each) for each in self.case.collars)
        listed = [Quantity("steel", concrete.STEEL_DENSITY * steel, "t"), Quantity("concrete", volume, "m3")]
        priced = self.case.prices is not None and self.case.prices.joints is not None
        return [*listed, Quantity("joints", section["spans"] - 1, COUNT)] if priced else listed


def problems(case: SluiceCase) -> list[Problem]:
    model = Model(case)
    slabs = [
        Dimension.listed(name, range(len(case.layouts(name))), labels=tuple(case.layouts(name)))
        for name in _SLABS
    ]
    camber = dimension("camber", case.section.camber, limits=(0.0,))
    problem = Problem(
        dimensions=(dimension("spans", case.section.spans, limits=(1.0,), whole=True), camber, *slabs),
        checks=model.checks,
        quantities=model.quantities,
        prices=unit_prices(case),
        slow_checks=(lambda section: model.level2(section).checks) if case.level2 else None,
        advice=model.advice,
        # Every joint may leak, and costs money whether or not it is priced.
        rank=lambda section: section["spans"],
        relaxable=False,
        slow_limit=200,
    )
    return [problem]
