"""The loads on one metre of dam, with arms about the toe."""

from __future__ import annotations

from functools import cached_property
from typing import Literal, NamedTuple

from danmen.constraints import LoadCase
from danmen.mechanics.calculator import GRAVITY
from danmen.mechanics.faces import hydrodynamic
from danmen.mechanics.stability import Direction, Load, load, rankine_coefficient
from danmen.mechanics.terms import Value
from danmen.model.case import from_kn
from danmen.model.case_values import CaseValues
from danmen.structures.check_dam import standard
from danmen.structures.check_dam.case.definition import CheckDamCase
from danmen.structures.check_dam.debris import Surge, surge
from danmen.structures.check_dam.spillway import Opening, opening
from danmen.text import Text

_BODY = Text("Concrete", "堤体自重")
_OVERFLOW = Text("Overflow", "越流水")
_WATER = Text("Water", "水重")
_SEDIMENT = Text("Sediment", "堆砂重")
_WATER_PRESSURE = Text("Water pressure", "水圧")
_EARTH_PRESSURE = Text("Earth pressure", "土圧")
_UPLIFT = Text("Uplift", "揚圧力")
_INERTIA = Text("Inertia", "慣性力")
_HYDRODYNAMIC = Text("Hydrodynamic", "動水圧")
_TAILWATER = Text("Tailwater", "下流水")
_DEBRIS = Text("Debris", "土石流の重さ")
_IMPACT = Text("Debris impact", "土石流流体力")
_BASE = Text("Base width", "堤底厚")
_RANKINE = Text("Earth pressure coefficient", "土圧係数")
_SUBMERGED = Text("Unit weight of submerged sediment", "水中土単位重量")
_SEALED = Text("Depth of sealed sediment", "背土深")
_OPEN_WATER = Text("Depth of water behind", "背水深")


class Situation(NamedTuple):
    type: int
    event: Literal["flood", "no-flood", "earthquake", "debris-flow"] = "flood"

    @property
    def load_case(self) -> LoadCase:
        if self.event == "flood":
            return LoadCase(f"type-{self.type}", standard.TYPES[self.type])
        if self.event == "no-flood":
            return LoadCase(
                f"type-{self.type}-no-flood",
                Text("Type {}, after the flood", "{}型：平常時").format(self.type),
            )
        if self.event == "debris-flow":
            return LoadCase(self.event, Text("Debris flow", "土石流時"))
        return LoadCase(
            f"type-{self.type}-earthquake", Text("Type {}, earthquake", "{}型：地震時").format(self.type)
        )


def high_dam_loads_apply(case: CheckDamCase) -> bool:
    return case.loads.high_dam_loads == "always" or case.section.height >= standard.HIGH_DAM


def situations(case: CheckDamCase) -> list[Situation]:
    # The sediment under a debris flow is loose and full of water, as in type 1.
    return type_situations(case, case.loads.types) + (
        [Situation(1, "debris-flow")] if case.debris_flow else []
    )


def type_situations(case: CheckDamCase, types: list[int]) -> list[Situation]:
    shaken = case.loads.seismic_coefficient is not None and high_dam_loads_apply(case)
    listed = [Situation(each) for each in types]
    # A flood's tailwater may hold the dam up, so it must stand without that too.
    listed += [Situation(each, "no-flood") for each in types if case.loads.tailwater_depth is not None]
    return listed + [Situation(each, "earthquake") for each in types if shaken]


class Dam:
    """A section with its materials. What several load cases share is computed, and printed, once."""

    def __init__(self, given: CaseValues[CheckDamCase]) -> None:
        self.given, self.calc, self.case = given, given.calc, given.case
        self.h, self.b = given("section.height"), given("section.crest_width")
        self.n, self.m = given("section.downstream_slope"), given("section.upstream_slope")
        self.base = self.calc.step("B", (self.n + self.m) * self.h + self.b, _BASE, "m", exact=True)
        self.course_waters: dict[float, Value] = {}
        self._depths: dict[int, tuple[Value | None, Value | None]] = {}

    def area(self) -> Value:
        return self.calc.step("A", (self.b + self.base) * self.h / 2, Text("Section area", "断面積"), "m2", 2)

    @cached_property
    def spillway(self) -> Opening | None:
        flood, spillway = self.case.flood, self.case.spillway
        return opening(self.calc, self.given, flood, spillway) if flood and spillway else None

    @cached_property
    def surge(self) -> Surge:
        assert self.case.debris_flow
        return surge(
            self.calc, self.given, self.case.debris_flow, self.spillway and self.spillway.peak_discharge
        )

    @property
    def overflow(self) -> Value:
        return self.spillway.overflow_depth if self.spillway else self.given("loads.overflow_depth")

    def tailwater(self, situation: Situation) -> Value | None:
        """None without any. A pool that stands at other times stands in the flood too."""
        keys = ["loads.tailwater_depth"] * (situation.event == "flood") + ["loads.normal_tailwater_depth"]
        return next((self.given(key) for key in keys if self.given.has(key)), None)

    @cached_property
    def rankine(self) -> Value:
        return self.calc.step("c", rankine_coefficient(self.given("materials.friction_angle")), _RANKINE)

    @cached_property
    def submerged(self) -> Value:
        if self.given.has("materials.submerged_sediment"):
            return self.given("materials.submerged_sediment")
        by_course = self.case.materials.weights == "course"
        water = from_kn(self.case, standard.COURSE_PORE_WATER) if by_course else self.water(1)
        weight = self.given("materials.sediment") - water
        return self.calc.step(
            "s'", weight, _SUBMERGED, "kN/m3", 1 if self.case.units == "kN" else 2, exact=True
        )

    def water(self, load_type: int) -> Value:
        if self.given.has("materials.water"):
            return self.given("materials.water")
        weight = standard.COURSE_WATER[load_type]
        if weight not in self.course_waters:
            types = ", ".join(str(each) for each, own in standard.COURSE_WATER.items() if own == weight)
            label = Text("Unit weight of water, types {}", "水単位重量（{}型）").format(types)
            self.course_waters[weight] = self.calc.step(
                "γ",
                from_kn(self.case, weight),
                label,
                "kN/m3",
                1 if self.case.units == "kN" else 3,
                exact=True,
            )
        return self.course_waters[weight]

    def overflow_water(self, load_type: int) -> Value:
        own = self.given.has("materials.overflow_water")
        return self.given("materials.overflow_water") if own else self.water(load_type)

    def depths(self, load_type: int) -> tuple[Value | None, Value | None]:
        """Of the sealed sediment and of the water above it; None where there is none."""
        if load_type not in (3, 4):
            return (self.h, None) if load_type == 5 else (None, self.h)
        if load_type not in self._depths:
            of_type = Text(", type {}", "（{}型）").format(load_type)
            sealed = self.calc.step("h1", self.h / (3 if load_type == 3 else 2), _SEALED + of_type, "m", 2)
            self._depths[load_type] = (
                sealed,
                self.calc.step("h2", self.h - sealed, _OPEN_WATER + of_type, "m", 2, exact=True),
            )
        return self._depths[load_type]

    def _down(self, name: str, label: str, force: Value, arm: Value) -> Load:
        return load(self.calc, name, label, Direction.DOWN, force, arm)

    def _forward(self, name: str, label: str, force: Value, arm: Value) -> Load:
        return load(self.calc, name, label, Direction.FORWARD, force, arm)

    @cached_property
    def back_edge(self) -> Value:
        """From the toe to the upstream edge of the crest."""
        return self.n * self.h + self.b

    @cached_property
    def body(self) -> list[Load]:
        h, b, n, m, concrete = self.h, self.b, self.n, self.m, self.given("materials.concrete")
        squared = h**2
        return [
            self._down("D1", _BODY, n * squared * concrete / 2, 2 * n * h / 3),
            self._down("D2", _BODY, b * h * concrete, n * h + b / 2),
            self._down("D3", _BODY, m * squared * concrete / 2, self.back_edge + m * h / 3),
        ]

    def loads(self, situation: Situation) -> list[Load]:
        # Outside the flood, the water stands at the crest.
        load_type, overflow = situation.type, self.overflow if situation.event == "flood" else None
        if situation.event == "debris-flow":
            loads = [*self.body, *self._debris()]
        else:
            loads = [*self.body, *self._resting(load_type, overflow), *self._pushing(load_type, overflow)]
        if situation.event == "earthquake":
            loads += self._shaking(load_type)
        tailwater = self.tailwater(situation)
        return loads + self._downstream(load_type, tailwater) + self._uplift(load_type, overflow, tailwater)

    def _resting(self, load_type: int, overflow: Value | None) -> list[Load]:
        """Water and sediment on the crest and on the upstream face."""
        h, b, m, x = self.h, self.b, self.m, self.back_edge
        (h1, h2), water = self.depths(load_type), self.water(load_type)
        loads = []
        if overflow is not None:
            flowing = self.overflow_water(load_type)
            loads.append(self._down("W1", _OVERFLOW, b * overflow * flowing, self.n * h + b / 2))
            loads.append(self._down("W2", _OVERFLOW, m * h * overflow * flowing, x + m * h / 2))
        if h2 is not None:
            wedge, wedge_arm = m * h2**2, x + 2 * m * h2 / 3
            loads.append(self._down("W3", _WATER, wedge * water / 2, wedge_arm))
            if load_type == 1:
                loads.append(self._down("E1", _SEDIMENT, wedge * self.submerged / 2, wedge_arm))
        if h1 is not None:
            if h2 is not None:
                x = x + m * h2
                loads.append(self._down("W4", _WATER, m * h1 * h2 * water, x + m * h1 / 2))
            loads.append(
                self._down(
                    "E1", _SEDIMENT, m * h1**2 * self.given("materials.sediment") / 2, x + 2 * m * h1 / 3
                )
            )
        return loads

    def _pushing(self, load_type: int, overflow: Value | None) -> list[Load]:
        (h1, h2), water = self.depths(load_type), self.water(load_type)
        loads = []
        if h2 is not None:
            if overflow is not None:
                force = overflow * h2 * self.overflow_water(load_type)
                loads.append(self._forward("W5", _WATER_PRESSURE, force, _above(h1, h2 / 2)))
            squared, third = h2**2, _above(h1, h2 / 3)
            loads.append(self._forward("W6", _WATER_PRESSURE, squared * water / 2, third))
            if load_type == 1:
                loads.append(
                    self._forward("E3", _EARTH_PRESSURE, squared * self.submerged * self.rankine / 2, third)
                )
        if h1 is not None:
            if overflow is not None or h2 is not None:
                surcharge = self._pressure(load_type, overflow, h2)
                loads.append(self._forward("E2", _EARTH_PRESSURE, surcharge * h1 * self.rankine, h1 / 2))
            force = h1**2 * self.given("materials.sediment") * self.rankine / 2
            loads.append(self._forward("E3", _EARTH_PRESSURE, force, h1 / 3))
        return loads

    def _pressure(self, load_type: int, overflow: Value | None, depth: Value | None) -> Value:
        """At `depth` below the crest. Either the depth or the overflow may be None."""
        water, flowing = self.water(load_type), self.overflow_water(load_type)
        if depth is None:
            return 0.0 if overflow is None else overflow * flowing
        if overflow is None:
            return depth * water
        return (overflow + depth) * water if flowing is water else overflow * flowing + depth * water

    def _shaking(self, load_type: int) -> list[Load]:
        seismic, (h1, h2) = self.given("loads.seismic_coefficient"), self.depths(load_type)
        heights = self.h / 3, self.h / 2, self.h / 3
        loads = [
            self._forward(f"K{part.name[1]}", _INERTIA, seismic * part.force, height)
            for part, height in zip(self.body, heights, strict=True)
        ]
        if h2 is not None:
            force, height = hydrodynamic(seismic, self.water(load_type), h2, h2)
            loads.append(self._forward("Pd", _HYDRODYNAMIC, force, _above(h1, height)))
        return loads

    def _debris(self) -> list[Load]:
        """The sediment stands one flow depth below the crest, and the flow rides on it."""
        (depth, speed, debris, *_), m, water = self.surge, self.m, self.water(1)
        deposit = self.calc.step(
            "hs",
            self.h - depth,
            Text("Depth of sediment under the flow", "土石流時の堆砂深"),
            "m",
            exact=True,
        )
        shore = self.back_edge + m * depth
        impact = self.given("debris_flow.force_coefficient") * debris * depth * speed**2 / GRAVITY
        return [
            self._down("W3", _WATER, m * deposit**2 * water / 2, shore + 2 * m * deposit / 3),
            self._down("E1", _SEDIMENT, m * deposit**2 * self.submerged / 2, shore + 2 * m * deposit / 3),
            self._down("F1", _DEBRIS, m * depth**2 * debris / 2, self.back_edge + 2 * m * depth / 3),
            self._down("F2", _DEBRIS, m * deposit * depth * debris, shore + m * deposit / 2),
            self._forward("W5", _WATER_PRESSURE, depth * deposit * water, deposit / 2),
            self._forward("W6", _WATER_PRESSURE, deposit**2 * water / 2, deposit / 3),
            self._forward(
                "E2", _EARTH_PRESSURE, (debris - water) * depth * deposit * self.rankine, deposit / 2
            ),
            self._forward("E3", _EARTH_PRESSURE, deposit**2 * self.submerged * self.rankine / 2, deposit / 3),
            self._forward("F3", _DEBRIS, depth**2 * debris / 2, deposit + depth / 3),
            self._forward("F", _IMPACT, impact, deposit + depth / 2),
        ]

    def _downstream(self, load_type: int, depth: Value | None) -> list[Load]:
        """Tailwater never helps without also lifting the base."""
        if depth is None:
            return []
        water = self.water(load_type)
        return [
            self._down("W7", _TAILWATER, self.n * depth**2 * water / 2, self.n * depth / 3),
            self._forward("W8", _TAILWATER, -(depth**2 * water / 2), depth / 3),
            load(self.calc, "U2", _UPLIFT, Direction.UP, depth * water * self.base, self.base / 2),
        ]

    def _uplift(self, load_type: int, overflow: Value | None, tailwater: Value | None) -> list[Load]:
        """With the full head under every type, which is on the safe side."""
        if self.case.loads.uplift_factor is None or not high_dam_loads_apply(self.case):
            return []
        pressure = self._pressure(load_type, overflow, self.h if tailwater is None else self.h - tailwater)
        return [
            load(
                self.calc,
                "U",
                _UPLIFT,
                Direction.UP,
                self.given("loads.uplift_factor") * pressure * self.base / 2,
                2 * self.base / 3,
            )
        ]


def _above(level: Value | None, height: Value) -> Value:
    return height if level is None else level + height
