"""The design debris flow: as entered, or from a water flow on a loose bed."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from danmen.mechanics.calculator import Calculator
from danmen.mechanics.terms import Value, quotient, tan
from danmen.model.case import Lookup, Refusal
from danmen.structures.check_dam.case.keys import DebrisFlow, Flood
from danmen.structures.check_dam.spillway import peak_discharge
from danmen.text import Text

_ENTERED = ("depth", "speed", "unit_weight")
_DERIVED = ("bed_slope", "width")


class Surge(NamedTuple):
    depth: Value
    speed: Value
    unit_weight: Value
    concentration: Value = None
    discharge: Value = None


def _concentration(read: Lookup) -> Value:
    slope, fluid = read("debris_flow.bed_slope"), read("debris_flow.fluid_weight")
    return quotient(
        fluid * slope,
        (read("debris_flow.grain_weight") - fluid) * (tan(read("debris_flow.friction_angle")) - slope),
    )


def surge(calc: Calculator, read: Lookup, flow: DebrisFlow, flood_peak: Value) -> Surge:
    if flow.depth is not None:
        return Surge(*(read(f"debris_flow.{name}") for name in _ENTERED))

    def step(symbol: str, value: Value, en: str, ja: str, unit: str = "") -> Value:
        return calc.step(symbol, value, Text(en, ja), unit, exact=True)

    slope, fluid, width, packed = (
        read(f"debris_flow.{name}") for name in ("bed_slope", "fluid_weight", "width", "bed_concentration")
    )
    water = flood_peak if flow.water_discharge is None else read("debris_flow.water_discharge")
    share = step("Cd", _concentration(read), "Concentration of the flow", "土石流濃度")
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
    sine = step("sinθ", slope / np.sqrt(1 + slope**2), "Sine of the bed's angle", "渓床勾配の正弦")
    depth = step(
        "Dd",
        (read("debris_flow.roughness") * discharge / (width * np.sqrt(sine))) ** 0.6,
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


def refusals(read: Lookup, flow: DebrisFlow, flood: Flood | None, water: Value) -> Iterator[Refusal]:
    entered = any(getattr(flow, name) is not None for name in _ENTERED)
    forms = Text(
        "give either depth, speed and unit_weight, or bed_slope and width with water_discharge or [flood]",
        "depth・speed・unit_weight か、bed_slope・width（と water_discharge または [flood]）のどちらかを指定してください",
    )
    for name in (*_ENTERED, *_DERIVED):
        yield Refusal(
            (getattr(flow, name) is not None) != ((name in _ENTERED) == entered), f"debris_flow.{name}", forms
        )
    yield Refusal(
        flow.water_discharge is not None if entered else flow.water_discharge is None and flood is None,
        "debris_flow.water_discharge",
        forms,
    )
    if not entered:
        cause = Text(
            "is steeper than the formula allows: the flow would be as dense as the bed. Give depth, speed and unit_weight instead",
            "算定式の適用範囲を超える勾配です（土石流濃度が堆積土砂の濃度に達します）。depth・speed・unit_weight を直接指定してください",
        )
        yield Refusal(
            _concentration(read) >= read("debris_flow.bed_concentration"), "debris_flow.bed_slope", cause
        )
    found = surge(Calculator(), read, flow, flood and peak_discharge(Calculator(), read, flood))
    yield Refusal(
        found.depth >= read("section.height"),
        "debris_flow",
        Text("the flow is as deep as the dam is high", "土石流の水深が堤高以上です"),
    )
    yield Refusal(
        found.unit_weight < water,
        "debris_flow",
        Text("the flow is lighter than materials.water", "土石流の単位体積重量が水より小さくなっています"),
    )
