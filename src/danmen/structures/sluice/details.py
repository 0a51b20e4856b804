"""What an engineer should know about a sluice besides its verdict."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from danmen.document.numbers import fixed
from danmen.model.case_values import CaseValues
from danmen.model.result import Details, NotChecked
from danmen.model.structure import Notice
from danmen.search.outcome import Outcome
from danmen.structures.sluice import level2
from danmen.structures.sluice.beam import Response, pile_spring
from danmen.structures.sluice.case.definition import SluiceCase
from danmen.structures.sluice.ground import HEAVE_BEYOND, Ground
from danmen.structures.sluice.problem import Model
from danmen.text import Text


class Analysis(NamedTuple):
    model: Model
    responses: list[Response]
    earthquake: level2.Analysis | None


def notices(given: CaseValues[SluiceCase]) -> Iterator[Notice]:
    case, ground = given.case, Ground(CaseValues(given.case))
    yield Notice(
        True,
        Text(
            "The beam and the Level 2 earthquake are checked by mechanics, not against a published example. "
            "Walls and slabs stay as given: the box's transverse frame is not checked.",
            "縦方向の断面力とレベル2の照査は力学的に検証したもので、公表された計算例との照合はしていません。"
            "横方向の照査は行わないため、部材厚は入力値のままです。",
        ),
    )
    yield Notice(
        min(case.ground.settlement_depth, case.ground.lateral_depth) < 3 * case.ground.loaded_width,
        Text(
            "A depth of influence is under three times ground.loaded_width, which the method asks for; the settlement may be too small.",
            "影響深さが載荷幅 ground.loaded_width の3倍に満たないため、沈下量が過小となるおそれがあります。",
        ),
    )
    yield Notice(
        any(
            max(abs(each.centre), abs(case.length - each.centre)) > HEAVE_BEYOND * each.half_width
            for each in ground.strips
        ),
        Text(
            "Far from a narrow strip of fill the settlement formula gives heave, which was kept.",
            "幅の狭い帯状荷重から離れた位置では即時沈下の式が隆起となります。そのまま用いました。",
        ),
    )
    for place, layer in enumerate(case.ground.layers, 1):
        text = Text(
            "Layer {} is sand, so its e-log p curve was not used.",
            "第{}層は砂質土のため、e-logP 曲線を用いていません。",
        )
        yield Notice(layer.kind == "sand" and layer.pressures is not None, text.format(place))
        text = Text(
            "Layer {}: the preconsolidation stress bears on the Cc method only.",
            "第{}層の圧密降伏応力は Cc 法でのみ用います。",
        )
        yield Notice(bool(layer.preconsolidation) and case.ground.consolidation != "cc", text.format(place))
    line = ground.camber(ground.stations, float(given("section.camber")))
    curved = np.abs(line - np.interp(ground.stations, [0, case.length], line[[0, -1]])).max() > 0.5
    yield Notice(
        case.settlement.beam_after_camber and curved,
        Text(
            "A curved camber was taken off the ground's movement, which lowers the moments. "
            "A box cast on that camber still bends as the ground sinks.",
            "曲線状のキャンバーを地盤変位から控除しており、断面力が小さくなっています。"
            "キャンバー上に打設した函体も、沈下すれば曲げを受けます。",
        ),
    )


def details(case: SluiceCase, outcome: Outcome, _: Sequence[Outcome]) -> Details:
    model, section = Model(case), outcome.best.section
    ground, culvert = model.ground, model.culvert(section)
    earthquake = model.level2(section) if case.level2 else None
    responses = [*culvert.responses, *([earthquake.response] if earthquake else [])]
    moved, camber = ground.movement(ground.points), ground.camber(ground.points, section["camber"])
    columns = {
        "x": ground.points,
        "immediate_mm": moved.immediate,
        "consolidation_mm": moved.consolidation,
        "before_camber_mm": moved.settlement,
        "camber_mm": camber,
        "residual_mm": moved.settlement - camber,
        "lateral_mm": moved.lateral,
    }
    greatest = culvert.residual if case.settlement.classify_after_camber else ground.peak_settlement
    figures = {
        "points": [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)],
        "support": "flexible" if greatest > case.settlement.rigid_limit else "rigid",
        "support_settlement_mm": greatest,
        "equivalent_modulus": dict(zip(("settlement", "lateral"), ground.moduli, strict=True)),
        "subgrade_reaction": culvert.kv,
        "sheet_pile_springs": [pile_spring(ground.given, each) for each in case.sheet_piles],
        "beam": {each.load_case.name: _extremes(each) for each in responses},
    }
    return Details(
        figures,
        list(_not_checked(case)),
        list(_warnings(case, responses)),
        analysis=Analysis(model, responses, earthquake),
    )


def _tension_length(response: Response) -> float:
    lifted = (response.displacement < response.ground).reshape(-1, 2).mean(axis=1)
    return float(lifted @ np.diff(response.x)[::2])


def _extremes(response: Response) -> dict[str, Any]:
    sunk = response.displacement - response.ground
    return {
        "converged": response.converged,
        "max_moment": response.moment.max(),
        "min_moment": response.moment.min(),
        "max_shear": np.abs(response.shear).max(),
        "max_axial": response.axial.max(),
        "min_axial": response.axial.min(),
        "max_relative_mm": sunk.max(),
        "min_relative_mm": sunk.min(),
        "lifted_length": _tension_length(response),
        "joint_opening_mm": response.joints.opening,
        "load": response.load,
        "reaction": response.reaction,
        "pile_forces": response.pile_forces,
    }


def _warnings(case: SluiceCase, responses: list[Response]) -> Iterator[str]:
    for response in responses:
        if not response.converged:
            yield response.load_case.label + Text(
                ": no equilibrium was found, so its checks fail.",
                "：つり合いが得られないため、照査は NG です。",
            )
    pulling = Text(
        "{}: the ground springs pull over {} m. springs.no_tension = true releases them.",
        "{}：地盤ばねが {} m の区間で引張となっています。springs.no_tension = true で解放できます。",
    )
    for response in () if case.springs.no_tension else responses[:2]:
        if length := _tension_length(response):
            yield pulling.format(response.load_case.label, fixed(length, 1))


def _not_checked(case: SluiceCase) -> Iterator[NotChecked]:
    omitted = (
        (
            True,
            "transverse",
            Text(
                "The transverse frame, gate posts, breast walls, buoyancy, seepage and bearing capacity.",
                "横方向の断面、門柱、胸壁、浮上がり、浸透、支持力。",
            ),
        ),
        (
            not case.rules.shear,
            "shear",
            Text(
                "Shear stress: rules.shear = true checks it.",
                "せん断応力度：rules.shear = true で照査します。",
            ),
        ),
        (
            not case.rules.axial_force,
            "axial_force",
            Text(
                "The axial force is left out of the stresses (rules.axial_force).",
                "応力度の計算で軸力を無視しています（rules.axial_force）。",
            ),
        ),
        (
            not case.loads.roof_soil,
            "roof_soil",
            Text(
                "The soil on the roof is left out of the loads (loads.roof_soil).",
                "頂版の鉛直土圧を荷重に含めていません（loads.roof_soil）。",
            ),
        ),
        (
            bool(case.has_joints and case.joints and case.joints.kink_limit is None),
            "joint_kink",
            Text(
                "The joints' kink: no joints.kink_limit.",
                "継手の折れ角：joints.kink_limit の入力がありません。",
            ),
        ),
        (
            case.level2 is None,
            "level-2",
            Text("The Level 2 earthquake: no [level2].", "レベル2地震動：[level2] の入力がありません。"),
        ),
    )
    return (NotChecked(name, text) for when, name, text in omitted if when)
