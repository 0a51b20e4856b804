"""The check dam's design problem, with the standard's rule on slopes."""

from __future__ import annotations

from dataclasses import replace

from danmen.constraints import Dimension, Problem, Quantity, Section
from danmen.mechanics.terms import Value
from danmen.structures.case import Range, dimension, unit_prices
from danmen.structures.check_dam import standard
from danmen.structures.check_dam.case import CheckDamCase
from danmen.structures.check_dam.checks import all_checks
from danmen.structures.check_dam.loads import Dam
from danmen.structures.givens import Givens

_UPSTREAM_SLOPES = Range(min=0.0, max=2.0, step=0.05)


def problems(case: CheckDamCase) -> list[Problem]:
    exact = _problem(case, exact=True)
    return [replace(_problem(case, exact=False), exact=exact) if case.rounding == "sheet" else exact]


def regimes(given: Givens[CheckDamCase]) -> Value:
    height = given("section.height")
    return 1 * (height >= standard.STEEP_FACE_FROM) + (height >= standard.HIGH_DAM)


def _problem(case: CheckDamCase, *, exact: bool) -> Problem:
    def dam(section: Section) -> Dam:
        return Dam(Givens(case, section, exact=exact))

    entered = case.section
    upstream = _UPSTREAM_SLOPES if entered.upstream_slope is None else entered.upstream_slope
    low_dam_rule = entered.downstream_slope is None and entered.height < standard.STEEP_FACE_FROM
    crest = dimension("crest_width", entered.crest_width)
    return Problem(
        dimensions=(
            dimension("height", entered.height),
            crest,
            _downstream_slope(case),
            dimension("upstream_slope", upstream, limits=(0.0,)),
        ),
        checks=lambda section: all_checks(dam(section)),
        quantities=lambda section: [Quantity("concrete", dam(section).area(), "m3/m")],
        prices=unit_prices(case),
        same_order_at_every_site=not crest.is_open,
        buildable=_steeper_only_with_vertical_back if low_dam_rule else lambda section: (),
    )


def _downstream_slope(case: CheckDamCase) -> Dimension:
    if case.section.downstream_slope is not None:
        return dimension("downstream_slope", case.section.downstream_slope, limits=(0.0,))
    slopes = (
        standard.LOW_DAM_SLOPES if case.section.height < standard.STEEP_FACE_FROM else (standard.STEEP_SLOPE,)
    )
    return Dimension.listed("downstream_slope", slopes, limits=slopes)


def _steeper_only_with_vertical_back(section: Section) -> list[Value]:
    return [(section["downstream_slope"] - standard.LOW_DAM_SLOPES[-1]) * section["upstream_slope"]]
