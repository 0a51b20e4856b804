"""What an engineer should know about a check dam besides its verdict."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from danmen.constraints import TOLERANCE, Check, Problem, Trial
from danmen.constraints.check import all_pass, governing
from danmen.search.outcome import Outcome, search
from danmen.structures.check_dam import standard
from danmen.structures.check_dam.case import CheckDamCase
from danmen.structures.check_dam.checks import Stability, base_stresses, sliding_ratio, stabilities
from danmen.structures.check_dam.loads import Dam, high_dam_loads_apply
from danmen.structures.givens import Givens
from danmen.structures.result import Findings, Need, NotChecked, needs_of, shown_section
from danmen.structures.structure import Notice
from danmen.text import Text

_GROUND_KEYS = ("foundation.allowable_bearing", "foundation.friction")


class TreatedGround(NamedTuple):
    """The section that better ground would allow, and the ground that it needs."""

    trial: Trial
    needs: list[Need]


class Analysis(NamedTuple):
    by_type: dict[int, list[Check]]
    treated: TreatedGround | None


def notices(given: Givens[CheckDamCase]) -> Iterator[Notice]:
    case = given.case
    if case.section.downstream_slope is not None:
        n, m = given("section.downstream_slope"), given("section.upstream_slope")
        low = given("section.height") < standard.STEEP_FACE_FROM
        *steeper, ordinary = standard.LOW_DAM_SLOPES
        allowed = np.where(low, (n == ordinary) | (np.isin(n, steeper) & (m == 0)), n == standard.STEEP_SLOPE)
        yield Notice(
            ~allowed,
            Text(
                "The downstream slope is outside the standard (1:0.20 from 6 m; below it 1:0.30, or 1:0.20 or 1:0.25 "
                "with a vertical back), which keeps the face steep so that falling stones miss it.",
                "下流のり勾配が基準（堤高6m以上は1:0.20、6m未満は1:0.30、上流が直なら1:0.20・1:0.25も可）と異なります。"
                "基準は、落下する石礫がのり面に当たらないよう急勾配としています。",
            ),
        )
    yield Notice(
        "sand" in (case.foundation.ground or "") and case.foundation.allowable_bearing is None,
        Text(
            "Sand may be weaker than its listed values: confirm the bearing on site.",
            "砂質地盤は表の値を下回ることがあります。箇所ごとに支持力を確認してください。",
        ),
    )


def findings(case: CheckDamCase, outcome: Outcome, _: Sequence[Outcome]) -> Findings:
    dam = Dam(Givens(case, outcome.best.section))
    by_type = {
        load_type: [
            check.settled(case.units) for each in stabilities(dam, [load_type]) for check in each.checks
        ]
        for load_type in standard.TYPES
    }
    treated = _treated_ground(case, outcome)
    details = {
        "base_width": round(dam.base, 9),
        "area": round(float(dam.area()), 9),
        "cases": {each.situation.load_case.name: _case_details(dam, each) for each in stabilities(dam)},
        "types": {
            f"type-{load_type}": {"passed": all_pass(checks), "governing": governing(checks).name}
            for load_type, checks in by_type.items()
        },
        "treated_ground": treated
        and {
            "section": shown_section(outcome.problem, treated.trial.section),
            "concrete": round(float(outcome.problem.quantities(treated.trial.section)[0].value), 9),
            **{need.key.removeprefix("foundation."): need.needed for need in treated.needs},
        },
    }
    return Findings(details, list(_not_checked(case)), analysis=Analysis(by_type, treated))


def _case_details(dam: Dam, stability: Stability) -> dict[str, Any]:
    sums, stresses = stability.sums, base_stresses(dam, stability.sums)
    return {
        "vertical": sums.vertical,
        "horizontal": sums.horizontal,
        "resisting_moment": sums.resisting_moment,
        "overturning_moment": sums.overturning_moment,
        "resultant": sums.distance,
        "eccentricity": sums.eccentricity,
        "toe_pressure": stresses.toe,
        "heel_pressure": stresses.heel,
        "peak_pressure": stability.peak,
        "sliding_ratio": sliding_ratio(dam, sums),
        "loads": [each.as_data() for each in stability.loads],
    }


def _not_checked(case: CheckDamCase) -> Iterator[NotChecked]:
    applied = high_dam_loads_apply(case)
    if not (applied and case.loads.uplift_factor):
        yield NotChecked(
            "uplift", Text("Uplift: not required under 15 m.", "揚圧力：堤高15m未満のため考慮していません。")
        )
    if not (applied and case.loads.seismic_coefficient):
        yield NotChecked(
            "earthquake",
            Text("Earthquake: not required under 15 m.", "地震時：堤高15m未満のため照査していません。"),
        )


def _treated_ground(case: CheckDamCase, outcome: Outcome) -> TreatedGround | None:
    """The manual warns against widening a base only for the ground's sake."""
    problem, best = outcome.problem, outcome.best
    if not problem.open:
        return None
    # A design that passes may have been widened for bearing; one that does not may lack friction too.
    lifted = ("bearing",) if best.passed else ("bearing", "sliding")

    def without_ground(original: Problem) -> Problem:
        return replace(
            original, checks=lambda s: [check for check in original.checks(s) if check.name not in lifted]
        )

    freed = replace(without_ground(problem), exact=problem.exact and without_ground(problem.exact))
    found = search(freed, explain=False).best
    trial = problem.trial(found.section)
    if not found.passed or trial.passed or (best.passed and found.cost >= best.cost * (1 - TOLERANCE)):
        return None
    return TreatedGround(trial, [need for need in needs_of(case, trial.checks) if need.key in _GROUND_KEYS])
