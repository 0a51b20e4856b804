"""One bay: its buttress and deck, and their stability along the stream.

Depths y are from a virtual crown half a tier above the crest. A buttress is y wide at depth y, and tiers
are as high as bays are wide.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from functools import cached_property
from typing import NamedTuple

from danmen.constraints import Check, LoadCase, NeededInput, Rule
from danmen.mechanics.faces import hydrostatic
from danmen.mechanics.stability import Direction, LoadSet, edge_pressures, load, peak_pressure, resultant
from danmen.mechanics.terms import (
    Value,
    ceil,
    maximum,
)
from danmen.model import stability_checks as stability
from danmen.model.case_values import CaseValues
from danmen.structures.buttress.case.definition import ButtressCase
from danmen.structures.buttress.deck import Deck, shape_volume
from danmen.text import Text

EARTHQUAKE = LoadCase("earthquake", Text("Earthquake along the axis", "地震時（堤軸方向）"))
FULL = LoadCase("full-reservoir", Text("Full reservoir, along the stream", "満水時（上下流方向）"))
WITHIN_ALLOWABLE = Text("Stress ≦ allowable", "応力度 ≦ 許容応力度")
_DEFLECTION = Rule(
    "deflection",
    Text("Deflection", "撓み"),
    Text("δ ≦ what the deck's joints take", "δ ≦ 目地が追随できる変位"),
    "mm",
)
_COMPRESSION = Rule(
    "buttress_compression", Text("Buttress stress", "支壁の圧縮"), WITHIN_ALLOWABLE, "kN/m2", 1
)
_THICKNESS = Rule(
    "buttress_thickness", Text("Buttress top", "支壁の頂部厚"), "t ≧ tmin", "m", 3, at_least=True
)
_DECK_BENDING = Rule(
    "deck_bending", Text("Deck bending", "遮水版の曲げ"), WITHIN_ALLOWABLE, "kN/m2", 1, sized=True
)
_DECK_SHEAR = Rule(
    "deck_shear", Text("Deck shear", "遮水版のせん断"), WITHIN_ALLOWABLE, "kN/m2", 1, sized=True
)


class Tier(NamedTuple):
    """One level of struts. Forces are for a whole run between anchors."""

    depth: float
    """Below the crest."""
    load: Value
    compression: Value | None
    anchor_force: Value | None
    concrete_area: Value
    steel_area: Value


class Members(NamedTuple):
    """The concrete of the whole dam, in m3."""

    buttresses: Value
    deck: Value
    struts: Value
    walls: Value


class Bay(ABC):
    """Each scheme adds its own way to carry the earthquake."""

    def __init__(self, given: CaseValues[ButtressCase], deck: Deck) -> None:
        self.given, self.calc, self.case, self.deck = given, given.calc, given.case, deck
        self.height, self.spacing = given("section.height"), given("section.spacing")
        self.weight, self.seismic = given("materials.concrete"), given("loads.seismic_coefficient")
        self.doubling, step = given("shape.doubling_depth"), self.calc.step
        self.crown = step(
            "c", self.spacing / 2, Text("Virtual crown, above the crest", "仮想頂点の高さ（堤頂から）"), "m"
        )
        self.foot = step(
            "Y", self.height + self.crown, Text("Depth and width of the base", "支壁底の深さ・幅"), "m"
        )
        top = given("shape.crown_thickness") * given("section.thickness_factor")
        self.top = step("tc", top, Text("Thickness at the virtual crown", "仮想頂点の支壁厚"), "m")
        self.base_thickness = step(
            "tb", self.thickness_at(self.foot), Text("Thickness at the base", "支壁底の厚さ"), "m"
        )
        self.buttress = step(
            "Vb", self.top * shape_volume(given, self.foot), Text("One buttress", "支壁1枚の体積"), "m3", 1
        )
        built = self.buttress - self.top * shape_volume(given, self.crown)
        self.built = step("Vb'", built, Text("Its part below the crest", "うち堤頂以下の体積"), "m3", 1)
        if given.has("section.crest_length"):
            count = ceil(given("section.crest_length") / self.spacing)
            self.all_bays = step("Nt", count, Text("Bays in the whole dam", "全径間数"), "", 0)
        else:
            self.all_bays = given("section.bays")

    def thickness_at(self, depth: Value) -> Value:
        return self.top * (1 + depth / self.doubling)

    def buttress_moment(self) -> Value:
        """The first moment of its volume about the base."""
        return self.top * (self.foot**3 / 6 + self.foot**4 / (12 * self.doubling))

    def shaken(self, key: str) -> Value:
        return self.given("materials.seismic_increase") * self.given(key)

    def deflection_check(self, deflection: Value) -> Check:
        needed = NeededInput("rules.deflection_limit", lambda: deflection)
        return Check(_DEFLECTION, EARTHQUAKE, deflection, self.given("rules.deflection_limit"), needed)

    @property
    @abstractmethod
    def strut_volume(self) -> Value:
        """In one bay."""

    @abstractmethod
    def earthquake_checks(self) -> list[Check]:
        """The deflection first."""

    @abstractmethod
    def steel(self) -> Value:
        """In tonnes: the main steel of the whole dam."""

    def members(self) -> Members:
        """For a valley as deep as the dam from bank to bank."""
        return Members(
            (self.all_bays + 1) * self.built,
            self.all_bays * self.deck.volume,
            self.all_bays * self.strut_volume,
            0.0,
        )

    @cached_property
    def stream_loads(self) -> LoadSet:
        """The part above the crest is shaken, as in the paper, but is not counted on to hold the dam down."""
        calc, slope, foot = self.calc, self.given("shape.upstream_slope"), self.foot
        crown_at = (1 - slope) * foot
        centre = calc.step(
            "yb",
            self.top
            * ((foot**3 - self.crown**3) / 3 + (foot**4 - self.crown**4) / (4 * self.doubling))
            / self.built,
            Text("Depth of the buttress's centroid", "支壁の重心深さ"),
            "m",
        )
        middle = crown_at + (slope - 0.5) * centre
        thrust, height = hydrostatic(self.given("materials.water"), self.height, self.spacing)
        rows = [
            ("Wb", Text("Buttress", "支壁"), Direction.DOWN, self.weight * self.built, middle),
            ("Ws", Text("Struts", "支材"), Direction.DOWN, self.weight * self.strut_volume, middle),
            (
                "Wd",
                Text("Deck", "遮水版"),
                Direction.DOWN,
                self.weight * self.deck.volume,
                crown_at + slope * self.deck.centre,
            ),
            ("Ww", Text("Water on the deck", "水重"), Direction.DOWN, slope * thrust, foot - slope * height),
            ("Pw", Text("Water pressure", "水圧"), Direction.FORWARD, thrust, height),
        ]
        loads = [load(calc, *row, per="") for row in rows]
        return LoadSet(loads, resultant(calc, loads, foot, ""), "")

    def stream_checks(self) -> list[Check]:
        calc, given, sums, slope = (
            self.calc,
            self.given,
            self.stream_loads.sums,
            self.given("shape.upstream_slope"),
        )
        toe, heel = edge_pressures(calc, sums.vertical, sums.eccentricity, self.foot, self.base_thickness)
        peak = peak_pressure(calc, sums.vertical, sums.eccentricity, self.foot, self.base_thickness)
        seat = given("materials.water") * self.height * self.spacing / self.base_thickness
        seat = calc.step(
            "σn", seat, Text("Pressure of the deck on the buttress", "遮水版から支壁への支圧"), "kN/m2", 1
        )
        # At each face the principal stresses run along it and across it.
        principal = maximum(
            maximum(toe * (1 + (1 - slope) ** 2), heel * (1 + slope**2) - seat * slope**2), seat
        )
        principal = calc.step(
            "σp", principal, Text("Greatest principal stress", "支壁の最大主応力"), "kN/m2", 1
        )
        return [
            stability.overturning(
                calc,
                FULL,
                sums,
                given("rules.overturning_factor"),
                stability.OVERTURNING._replace(unit="kN.m", digits=0),
            ),
            stability.sliding(
                calc,
                FULL,
                sums,
                given("rules.sliding_factor"),
                given("foundation.friction"),
                stability.SLIDING._replace(unit="kN", digits=0),
            ),
            stability.middle_third(calc, FULL, sums.eccentricity, self.foot),
            stability.bearing(FULL, peak, given("foundation.allowable_bearing")),
            Check(_COMPRESSION, FULL, principal, given("materials.allowable_compression")),
        ]

    def full_reservoir_checks(self) -> list[Check]:
        given = self.given
        top = self.calc.step(
            "t", self.thickness_at(self.crown), Text("Thickness at the crest", "堤頂の支壁厚"), "m"
        )
        return [
            *(self.stream_checks() if self.case.foundation else []),
            Check(_THICKNESS, FULL, given("shape.least_thickness"), top),
            Check(_DECK_BENDING, FULL, self.deck.compression, given("materials.allowable_compression")),
            Check(_DECK_SHEAR, FULL, self.deck.shear, given("materials.allowable_shear")),
        ]

    def checks(self) -> list[Check]:
        return self.earthquake_checks() + self.full_reservoir_checks()
