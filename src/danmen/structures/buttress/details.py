"""The figures that go with a buttress dam's verdict."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from danmen.model.case_values import CaseValues
from danmen.model.result import Details, shown_section
from danmen.search.outcome import Outcome
from danmen.structures.buttress.case.definition import ButtressCase
from danmen.structures.buttress.coupled import Coupled
from danmen.structures.buttress.deck import Band
from danmen.structures.buttress.problem import scheme_of, single_dam
from danmen.structures.buttress.rigid_blocks import RigidBlocks
from danmen.structures.buttress.struts import Struts


def _thicknesses(band: Band) -> dict[str, float | None]:
    return {
        "deck_thickness": round(float(band.thickness), 9),
        "corbel_thickness": round(float(band.corbel.thickness), 9) if band.corbel else None,
    }


def details(case: ButtressCase, outcome: Outcome, outcomes: Sequence[Outcome]) -> Details:
    dam, bands = single_dam(CaseValues(case, outcome.best.section))
    figures: dict[str, Any] = {
        "deflection_mm": outcome.best.checks[0].demand,
        "tiers": [
            {
                "depth": tier.depth,
                "load": tier.load,
                "compression": tier.compression,
                "anchor_force": tier.anchor_force,
                "concrete_area_m2": tier.concrete_area,
                "steel_area_cm2": tier.steel_area,
                **_thicknesses(band),
            }
            for tier, band in zip(dam.tiers(bands), bands, strict=False)
        ],
        "members": dam.members()._asdict(),
        "all_bays": round(float(dam.all_bays)),
        "schemes": {
            scheme_of(each.best.section): {
                "passed": each.best.passed,
                "section": shown_section(each.problem, each.best.section),
                "concrete": each.problem.quantities(each.best.section)[0].value,
                "governing": each.best.governing.name,
            }
            for each in outcomes
        },
    }
    if len(bands) > len(figures["tiers"]):
        figures["deck_below_struts"] = {"depth": case.section.height, **_thicknesses(bands[-1])}
    if isinstance(dam, RigidBlocks):
        figures["block"] = {
            "count": round(float(dam.blocks)),
            "deflection_mm": dam.block_deflection,
            "shear_deflection_mm": dam.shear_deflection,
            "moment": dam.moment,
            "steel_percent": dam.steel_percent,
            "wall_thickness": dam.wall_thickness,
        }
    if isinstance(dam, Struts) and case.shape.foot == "fixed":
        coupled = Coupled(dam)
        figures["foot"] = {
            "bending_stress": float(coupled.foot_bending),
            "dead_stress": float(coupled.foot_dead_stress),
            "steel_area_cm2": float(coupled.foot_steel),
        }
    if survey := case.survey:
        heights = survey.under_buttresses(float(dam.spacing), figures["all_bays"])
        figures["valley"] = {"crest_length": survey.crest_length, "buttress_heights": heights.tolist()}
    derived = {} if "bays" in outcome.best.section else {"bays": round(float(dam.all_bays))}
    return Details(figures, section=derived)
