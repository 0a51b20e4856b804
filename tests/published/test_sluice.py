"""The sample's printed ground movement and sheet-pile spring. Nothing else of it is printed."""

import numpy as np
import pytest

import danmen
from danmen.model.case_values import CaseValues
from danmen.structures.sluice.ground import Ground
from tests.support import published, shipped

PRINTED = published("sluice")
X = np.array(PRINTED["x"])
OWN_BARS = {"section__top_bars": "47-D41+27-D41", "section__bottom_bars": "47-D41+27-D41"}


@pytest.fixture(scope="module")
def ground():
    return Ground(CaseValues(shipped("sluice/sample")))


def close(printed, within):
    return pytest.approx(np.array(printed), abs=within)


def test_strips_and_moduli(ground):
    centres, halves, pressures = np.array(ground.strips).T
    assert (2 * halves, pressures) == (
        close(PRINTED["immediate"]["width"], 5e-4),
        close(PRINTED["immediate"]["q"], 5e-4),
    )
    assert np.abs(X[:, None] - centres) == close(PRINTED["immediate"]["distance"], 5e-4)
    assert np.array(ground.moduli) == close(
        [PRINTED["esm_immediate"]["Esm"], PRINTED["esm_lateral"]["Esm"]], 0.5
    )


@pytest.mark.parametrize("name", ["immediate", "lateral"])
def test_by_strip(ground, name):
    found = np.array([getattr(ground, name)(place, X) for place in (1, 2)]).T
    assert found == close(PRINTED[name]["per_strip_mm"], 0.05)
    assert found.sum(axis=1) == close(PRINTED[name]["total_mm"], 0.05)


def test_consolidation_by_both_methods(ground):
    printed, found = PRINTED["consolidation_e"], [ground.compression(each, X) for each in ground.strata]

    def table(part):
        return np.array([getattr(each, part) + 0 * X for each in found]).T

    def clays(rows):
        return [row[1:] for row in rows]

    assert np.array([each.overburden for each in ground.strata]) == close(printed["p0"][0], 5e-4)
    assert table("added") == close(printed["dp"], 0.04)
    assert table("e0")[:, 1:] == close(clays(printed["e0"]), 1e-5)
    assert table("e1")[:, 1:] == close(clays(printed["e1"]), 1e-4)
    for part, method in (("by_curve", printed), ("by_index", PRINTED["consolidation_cc"])):
        assert table(part)[:, 1:] == close(clays(method["per_layer_mm"]), 0.1)
        assert table(part)[:, 1:].sum(axis=1) == close(method["total_mm"], 0.1)


def test_residual_settlement_support_and_sheet_pile():
    details = danmen.check(shipped("sluice/sample", **OWN_BARS)).details
    for name in ("immediate_mm", "consolidation_mm", "camber_mm", "residual_mm"):
        assert np.array([point[name] for point in details["points"]]) == close(PRINTED["residual"][name], 0.1)
    assert (details["support"], round(details["support_settlement_mm"], 1)) == ("flexible", 51.0)
    assert round(details["sheet_pile_springs"][0], 4) == 37232.4869
