"""The loads on one metre of dam, with arms about the toe."""

from __future__ import annotations

from functools import cached_property

from danmen.mechanics.calculator import GRAVITY, Calculator
from danmen.mechanics.faces import hydrodynamic
from danmen.mechanics.stability import Direction, Load, load
from danmen.mechanics.terms import Value, maximum, minimum
from danmen.structures.check_dam.dam import Dam
from danmen.structures.check_dam.situations import Situation, has_uplift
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
_WIDTH = Text("Width of the plane", "照査面の幅")
_WATER_ABOVE = Text("Water above the plane", "照査面より上の背水深")
_SEDIMENT_ABOVE = Text("Sediment above the plane", "照査面より上の背土深")
_TAILWATER_ABOVE = Text("Tailwater above the plane", "照査面より上の下流水深")
_FLOW_ABOVE = Text("Flow above the plane", "照査面より上の土石流の水深")
_IMPACT = Text("Debris impact", "土石流流体力")


class Body:
    """The whole dam or, with a `depth` below the crest, its part above that plane."""

    def __init__(self, dam: Dam, depth: Value | None = None, calc: Calculator | None = None) -> None:
        self.dam, self.given, self.calc = dam, dam.given, calc or dam.calc
        self.b, self.n, self.m, self.is_part = dam.b, dam.n, dam.m, depth is not None
        self.h, self.base, self.back_edge = dam.h, dam.base, dam.back_edge
        if depth is not None:
            self.h, self.back_edge = depth, self.n * depth + self.b
            self.base = self.calc.step("Bz", (self.n + self.m) * depth + self.b, _WIDTH, "m")
        self._parted: dict[int, tuple[Value, Value]] = {}

    def _depths(self, load_type: int) -> tuple[Value | None, Value | None]:
        sealed, water = self.dam.depths(load_type)
        if not self.is_part:
            return sealed, water
        if sealed is None or water is None:
            return (None, self.h) if sealed is None else (self.h, None)
        if load_type not in self._parted:
            water = self.calc.step("z2", minimum(water, self.h), _WATER_ABOVE, "m")
            self._parted[load_type] = self.calc.step("z1", self.h - water, _SEDIMENT_ABOVE, "m"), water
        return self._parted[load_type]

    def _tailwater(self, situation: Situation) -> Value | None:
        depth = self.dam.tailwater(situation)
        if depth is None or not self.is_part:
            return depth
        return self.calc.step("zt", maximum(depth - (self.dam.h - self.h), 0.0), _TAILWATER_ABOVE, "m")

    def _down(self, name: str, label: str, force: Value, arm: Value) -> Load:
        return load(self.calc, name, label, Direction.DOWN, force, arm)

    def _forward(self, name: str, label: str, force: Value, arm: Value) -> Load:
        return load(self.calc, name, label, Direction.FORWARD, force, arm)

    @cached_property
    def concrete(self) -> list[Load]:
        h, b, n, m, concrete = self.h, self.b, self.n, self.m, self.given("materials.concrete")
        squared = h**2
        return [
            self._down("D1", _BODY, n * squared * concrete / 2, 2 * n * h / 3),
            self._down("D2", _BODY, b * h * concrete, n * h + b / 2),
            self._down("D3", _BODY, m * squared * concrete / 2, self.back_edge + m * h / 3),
        ]

    def loads(self, situation: Situation) -> list[Load]:
        """The uplift U comes last."""
        if situation.event == "empty":
            return self.concrete
        load_type, overflow = situation.type, self.dam.overflow_in(situation)
        if situation.event == "debris-flow":
            loads = [*self.concrete, *self._debris()]
        else:
            loads = [*self.concrete, *self._resting(load_type, overflow), *self._pushing(load_type, overflow)]
        if situation.event == "earthquake":
            loads += self._shaking(load_type)
        tailwater = self._tailwater(situation)
        loads += self._downstream(load_type, tailwater)
        lifted = situation.uplift and has_uplift(self.dam.case)
        return loads + self._uplift(load_type, overflow, tailwater) if lifted else loads

    def _resting(self, load_type: int, overflow: Value | None) -> list[Load]:
        """Water and sediment on the crest and on the upstream face."""
        h, b, m, x = self.h, self.b, self.m, self.back_edge
        (h1, h2), water = self._depths(load_type), self.dam.water(load_type)
        loads = []
        if overflow is not None:
            flowing = self.dam.overflow_water(load_type)
            loads.append(self._down("W1", _OVERFLOW, b * overflow * flowing, self.n * h + b / 2))
            loads.append(self._down("W2", _OVERFLOW, m * h * overflow * flowing, x + m * h / 2))
        if h2 is not None:
            wedge, wedge_arm = m * h2**2, x + 2 * m * h2 / 3
            loads.append(self._down("W3", _WATER, wedge * water / 2, wedge_arm))
            if load_type == 1:
                loads.append(self._down("E1", _SEDIMENT, wedge * self.dam.submerged / 2, wedge_arm))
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
        (h1, h2), water = self._depths(load_type), self.dam.water(load_type)
        loads = []
        if h2 is not None:
            if overflow is not None:
                force = overflow * h2 * self.dam.overflow_water(load_type)
                loads.append(self._forward("W5", _WATER_PRESSURE, force, _above(h1, h2 / 2)))
            squared, third = h2**2, _above(h1, h2 / 3)
            loads.append(self._forward("W6", _WATER_PRESSURE, squared * water / 2, third))
            if load_type == 1:
                loads.append(
                    self._forward(
                        "E3", _EARTH_PRESSURE, squared * self.dam.submerged * self.dam.rankine / 2, third
                    )
                )
        if h1 is not None:
            if overflow is not None or h2 is not None:
                surcharge = self._pressure(load_type, overflow, h2)
                loads.append(self._forward("E2", _EARTH_PRESSURE, surcharge * h1 * self.dam.rankine, h1 / 2))
            force = h1**2 * self.given("materials.sediment") * self.dam.rankine / 2
            loads.append(self._forward("E3", _EARTH_PRESSURE, force, h1 / 3))
        return loads

    def _pressure(self, load_type: int, overflow: Value | None, depth: Value | None) -> Value:
        """At `depth` below the crest. Either the depth or the overflow may be None."""
        water, flowing = self.dam.water(load_type), self.dam.overflow_water(load_type)
        if depth is None:
            return 0.0 if overflow is None else overflow * flowing
        if overflow is None:
            return depth * water
        return (overflow + depth) * water if flowing is water else overflow * flowing + depth * water

    def _shaking(self, load_type: int) -> list[Load]:
        seismic, (h1, h2) = self.given("loads.seismic_coefficient"), self._depths(load_type)
        heights = self.h / 3, self.h / 2, self.h / 3
        loads = [
            self._forward(f"K{part.name[1]}", _INERTIA, seismic * part.force, height)
            for part, height in zip(self.concrete, heights, strict=True)
        ]
        if h2 is not None and (pool := self.dam.depths(load_type)[1]) is not None:
            force, height = hydrodynamic(seismic, self.dam.water(load_type), h2, pool)
            loads.append(self._forward("Pd", _HYDRODYNAMIC, force, _above(h1, height)))
        return loads

    def _debris(self) -> list[Load]:
        """The sediment stands one flow depth below the crest, and the flow rides on it."""
        (depth, speed, debris, *_), m, water = self.dam.surge, self.m, self.dam.water(1)
        if self.is_part:
            depth = self.calc.step("zd", minimum(depth, self.h), _FLOW_ABOVE, "m")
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
            self._down("E1", _SEDIMENT, m * deposit**2 * self.dam.submerged / 2, shore + 2 * m * deposit / 3),
            self._down("F1", _DEBRIS, m * depth**2 * debris / 2, self.back_edge + 2 * m * depth / 3),
            self._down("F2", _DEBRIS, m * deposit * depth * debris, shore + m * deposit / 2),
            self._forward("W5", _WATER_PRESSURE, depth * deposit * water, deposit / 2),
            self._forward("W6", _WATER_PRESSURE, deposit**2 * water / 2, deposit / 3),
            self._forward(
                "E2", _EARTH_PRESSURE, (debris - water) * depth * deposit * self.dam.rankine, deposit / 2
            ),
            self._forward(
                "E3", _EARTH_PRESSURE, deposit**2 * self.dam.submerged * self.dam.rankine / 2, deposit / 3
            ),
            self._forward("F3", _DEBRIS, depth**2 * debris / 2, deposit + depth / 3),
            self._forward("F", _IMPACT, impact, deposit + depth / 2),
        ]

    def _downstream(self, load_type: int, depth: Value | None) -> list[Load]:
        """Tailwater never helps without also lifting the base."""
        if depth is None:
            return []
        water = self.dam.water(load_type)
        return [
            self._down("W7", _TAILWATER, self.n * depth**2 * water / 2, self.n * depth / 3),
            self._forward("W8", _TAILWATER, -(depth**2 * water / 2), depth / 3),
            load(self.calc, "U2", _UPLIFT, Direction.UP, depth * water * self.base, self.base / 2),
        ]

    def _uplift(self, load_type: int, overflow: Value | None, tailwater: Value | None) -> list[Load]:
        """With the full head under every type, which is on the safe side."""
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
