import numpy as np
import pytest

import danmen
from danmen.structures.abutment.case.keys import GroundLayer
from danmen.structures.abutment.stress import design_modulus
from tests.support import shipped

FINAL = {"section__thickness": 4, "section__length": 27, "stress__run": True}


@pytest.fixture(scope="module")
def stress():
    plain = {
        "levels__silt": None,
        "levels__normal": 278.1,
        "loads__seismic_wave": 0,
        "loads__hydrodynamic": False,
    }
    return danmen.check(shipped("abutment/tono-cl-0.6", **FINAL, **plain)).details["stress"]


def test_loads_equal_hand_sums_and_reactions_balance_them(stress):
    slab, water, dam = (
        9.81 * each for each in (2.3 * 4 * 23.1, 20.9**2 / 2, 2.3 * 0.81 * 0.6 * 23.1**3 / 6 / 27)
    )
    assert stress["overhang-design-flood"]["load"] == pytest.approx([water, -slab - 0.6 * water], rel=1e-4)
    assert stress["under-dam-earthquake-valley"]["load"] == pytest.approx([-0.12 * (slab + dam), -slab - dam])
    for each in stress.values():
        assert np.add(each["load"], each["reaction"]) == pytest.approx([0, 0], abs=1e-5)


@pytest.mark.parametrize(
    ("case", "moved", "tension", "compression"),
    [
        ("overhang", 1.95, 0.16, 0.39),
        ("overhang-design-flood", 3.88, 0.56, 1.09),
        ("overhang-normal-level-hill", 2.64, 0.22, 0.71),
        ("overhang-normal-level-valley", 2.41, 0.12, 0.68),
    ],
)
def test_agrees_with_an_unpublished_run_on_quadrilaterals(stress, case, moved, tension, compression):
    found = stress[case]
    assert found["displacement_mm"] == pytest.approx(moved, rel=0.02)
    assert (found["tension"], found["compression"]) == pytest.approx((tension, compression), rel=0.15)
    assert found["displacement_mm"] == pytest.approx(found["before_halving"]["displacement_mm"], rel=0.01)


def test_an_allowable_stress_fails_the_section_found():
    result = danmen.design(shipped("abutment/tono-cl-0.6", stress__run=True, stress__allowable_tension=0.22))
    assert (result.passed, result.proven, result.governing) == (False, False, "tension")


@pytest.mark.parametrize(
    ("test", "borehole", "design"),
    [
        ("deformation", 79, 474),
        ("deformation", 80, 400),
        ("deformation", 550, 550),
        ("elastic", 600, 1200),
        ("elastic", 2000, 2000),
    ],
)
def test_borehole_moduli(test, borehole, design):
    assert design_modulus(GroundLayer(**{f"borehole_{test}": borehole})) == design


def test_too_fine_a_mesh_is_refused():
    with pytest.raises(danmen.InputError, match="limit of 100,000 triangles"):
        danmen.check(
            shipped("abutment/tono-cl-0.6", **FINAL | {"section__thickness": 0.5, "stress__divisions": 16})
        )
