"""The abutment's design problem."""

from __future__ import annotations

from danmen.constraints import Problem, Quantity, Section
from danmen.model.case import dimension, unit_prices
from danmen.model.case_values import CaseValues
from danmen.structures.abutment.advice import advised_stages
from danmen.structures.abutment.block import Block
from danmen.structures.abutment.case.definition import AbutmentCase
from danmen.structures.abutment.slab import Slab


def body_from(given: CaseValues[AbutmentCase]) -> Block | Slab:
    return Block(given) if given.case.type == "standard" else Slab(given)


def body_of(case: AbutmentCase, section: Section) -> Block | Slab:
    return body_from(CaseValues(case, section))


def problems(case: AbutmentCase) -> list[Problem]:
    problem = Problem(
        dimensions=(
            dimension("thickness", case.thicknesses),
            dimension("length", case.lengths),
            dimension("back_slope", case.section.back_slope, limits=(0.0,)),
        ),
        checks=lambda section: [check for stage in body_of(case, section).stages() for check in stage.checks],
        advice=lambda section: [
            x for stage in advised_stages(CaseValues(case, section)) for x in stage.checks
        ],
        quantities=lambda section: [Quantity("concrete", body_of(case, section).volume(), "m3")],
        prices=unit_prices(case),
        buildable=lambda section: (
            [case.gallery_cover(section["length"]) / case.gallery.width] if case.gallery else []
        ),
    )
    return [problem]
