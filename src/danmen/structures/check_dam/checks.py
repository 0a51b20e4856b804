"""The four stability conditions, and the spillway's."""

from __future__ import annotations

from typing import NamedTuple

from danmen.constraints import Check, LoadCase, NeededInput, Rule
from danmen.mechanics.stability import BasePressure, Load, Resultant, edge_pressures, peak_pressure, resultant
from danmen.mechanics.terms import (
    Value,
    quotient,
)
from danmen.model import stability_checks as stability
from danmen.structures.check_dam import spillway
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
    allowable = given("foundation.allowable_bearing")
    increase: Value = 1.0
    if situation.event in ("earthquake", "debris-flow"):
        increase = given("rules.short_term_bearing")
        allowable = calc.step("Qa'", increase * allowable, _SHORT_TERM, "kN/m2", 2)
    # Inside the middle third, which must hold too, the peak is the larger edge stress of the body.
    strength = NeededInput("materials.allowable_compression", lambda: peak)
    checks = [
        stability.overturning(calc, case, sums, given("rules.overturning_factor")),
        *_sliding_checks(dam, case, sums),
        stability.middle_third(calc, case, sums.eccentricity, dam.base),
        Check(COMPRESSION, case, peak, given("materials.allowable_compression"), strength),
        stability.bearing(case, peak, allowable, increase),
    ]
    return Stability(situation, loads, sums, peak, checks)


def _sliding_checks(dam: Dam, case: LoadCase, sums: Resultant) -> list[Check]:
    given, friction, checks = dam.given, dam.given("foundation.friction"), []
    if dam.case.rules.sliding == "both":
        checks.append(stability.sliding(dam.calc, case, sums, given("rules.sliding_factor"), friction))
    if dam.case.foundation.shear_strength is not None:
        strength, forces = (given("foundation.shear_strength"), friction), (sums.vertical, sums.horizontal)
        checks.append(
            stability.henny(dam.calc, case, given("rules.shear_friction_factor"), strength, dam.base, forces)
        )
    return checks


def stabilities(dam: Dam) -> list[Stability]:
    return [stability_in(dam, each) for each in situations(dam.case)]


def spillway_checks(dam: Dam) -> list[Check]:
    return (
        spillway.checks(dam.given, dam.case.spillway, dam.spillway)
        if dam.case.spillway and dam.spillway
        else []
    )


def all_checks(dam: Dam) -> list[Check]:
    return spillway_checks(dam) + [check for each in stabilities(dam) for check in each.checks]


def base_stresses(dam: Dam, sums: Resultant) -> BasePressure:
    return edge_pressures(dam.calc, sums.vertical, sums.eccentricity, dam.base)


def sliding_ratio(dam: Dam, sums: Resultant) -> Value:
    ratio = quotient(sums.horizontal, sums.vertical)
    return dam.calc.step("ΣH/ΣV", ratio, Text("Sliding coefficient", "滑動係数"), "", 2)
