"""The four stability conditions."""

from __future__ import annotations

from typing import NamedTuple

from danmen.constraints import Check, Cure, Rule
from danmen.mechanics.stability import BasePressure, Load, Resultant, edge_pressures, peak_pressure, resultant
from danmen.mechanics.terms import Value, quotient
from danmen.structures import stability_checks as stability
from danmen.structures.check_dam.loads import Dam, Situation, situations
from danmen.text import Text

COMPRESSION = Rule(
    "compression",
    Text("Concrete stress", "堤体の応力度"),
    Text("P ≦ allowable compression", "P ≦ 許容圧縮応力度"),
    "kN/m2",
)
_SHORT_TERM = Text("Allowable bearing, short term", "短期許容支持力")


class Stability(NamedTuple):
    """The dam in one situation."""

    situation: Situation
    loads: list[Load]
    sums: Resultant
    peak: Value
    checks: list[Check]


def stability_in(dam: Dam, situation: Situation) -> Stability:
    given, calc, case = dam.given, dam.calc, situation.load_case
    loads = dam.loads(situation)
    sums = resultant(calc, loads, dam.base)
    peak = peak_pressure(calc, sums.vertical, sums.eccentricity, dam.base)
    allowable, increase = given("foundation.allowable_bearing"), 1.0
    if situation.event != "flood":
        increase = given("rules.short_term_bearing")
        allowable = calc.step("Qa'", increase * allowable, _SHORT_TERM, "kN/m2", 2)
    # Inside the middle third, which must hold too, the peak is the larger edge stress of the body.
    strength = Cure("materials.allowable_compression", lambda: peak)
    checks = [
        stability.overturning(calc, case, sums, given("rules.overturning_factor")),
        stability.sliding(calc, case, sums, given("rules.sliding_factor"), given("foundation.friction")),
        stability.middle_third(calc, case, sums.eccentricity, dam.base),
        Check(COMPRESSION, case, peak, given("materials.allowable_compression"), strength),
        stability.bearing(case, peak, allowable, increase),
    ]
    return Stability(situation, loads, sums, peak, checks)


def stabilities(dam: Dam, types: list[int] | None = None) -> list[Stability]:
    return [stability_in(dam, each) for each in situations(dam.case, types or dam.case.loads.types)]


def all_checks(dam: Dam) -> list[Check]:
    return [check for each in stabilities(dam) for check in each.checks]


def base_stresses(dam: Dam, sums: Resultant) -> BasePressure:
    return edge_pressures(dam.calc, sums.vertical, sums.eccentricity, dam.base)


def sliding_ratio(dam: Dam, sums: Resultant) -> Value:
    ratio = quotient(sums.horizontal, sums.vertical)
    return dam.calc.step("ΣH/ΣV", ratio, Text("Sliding coefficient", "滑動係数"), "", 2)
