"""The design debris flow: as entered, or from a water flow on a loose bed."""

from __future__ import annotations

from typing import NamedTuple

from danmen.mechanics.calculator import Calculator
from danmen.mechanics.terms import (
    Value,
    quotient,
    sqrt,
    tan,
)
from danmen.model.case import Lookup
from danmen.structures.check_dam.case.stream_keys import DebrisFlow
from danmen.text import Text

ENTERED = ("depth", "speed", "unit_weight")


class Surge(NamedTuple):
    depth: Value
    speed: Value
    unit_weight: Value
    concentration: Value | None = None
    discharge: Value | None = None


def concentration_of(read: Lookup) -> Value:
    slope, fluid = read("debris_flow.bed_slope"), read("debris_flow.fluid_weight")
    return quotient(
        fluid * slope,
        (read("debris_flow.grain_weight") - fluid) * (tan(read("debris_flow.friction_angle")) - slope),
    )


def surge(calc: Calculator, read: Lookup, flow: DebrisFlow, flood_peak: Value | None) -> Surge:
    if flow.depth is not None:
        return Surge(*(read(f"debris_flow.{name}") for name in ENTERED))

    def step(symbol: str, value: Value, en: str, ja: str, unit: str = "") -> Value:
        return calc.step(symbol, value, Text(en, ja), unit, exact=True)

    slope, fluid, width, packed = (
        read(f"debris_flow.{name}") for name in ("bed_slope", "fluid_weight", "width", "bed_concentration")
    )
    water = flood_peak if flow.water_discharge is None else read("debris_flow.water_discharge")
    assert water is not None
    share = step("Cd", concentration_of(read), "Concentration of the flow", "土石流濃度")
    weight = step(
        "γd",
        fluid + (read("debris_flow.grain_weight") - fluid) * share,
        "Its unit weight",
        "土石流の単位体積重量",
        "kN/m3",
    )
    discharge = step(
        "Qsp", water * packed / (packed - share), "Its peak discharge", "土石流ピーク流量", "m3/s"
    )
    sine = step("sinθ", slope / sqrt(1 + slope**2), "Sine of the bed's angle", "渓床勾配の正弦")
    depth = step(
        "Dd",
        (read("debris_flow.roughness") * discharge / (width * sqrt(sine))) ** 0.6,
        "Its depth, by Manning",
        "土石流の水深",
        "m",
    )
    return Surge(
        depth,
        step("U", discharge / (width * depth), "Its speed", "土石流の流速", "m/s"),
        weight,
        share,
        discharge,
    )
