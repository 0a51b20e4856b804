"""Kitakawachi, Funakawa and Tono No. 2. Tono's completed-dam agreement is a calibration, not a proof."""

import pytest

import danmen
from danmen.mechanics.calculator import Calculator
from danmen.model.case_values import CaseValues
from danmen.structures.abutment.block_shape import trapezoid
from danmen.structures.abutment.problem import body_of
from danmen.structures.abutment.punch_through import Resting, plane_at
from tests.support import published, shipped

PRINTED = published("abutment")
# The source's mean section of Kitakawachi's right bank: each end area over its length.
BASE, TOP = 25.125 / 12, 72.413 / 16.8
MEAN_TRAPEZOID = {"section__thickness": BASE, "measured__axis_centroid": list(trapezoid(BASE, TOP, 3)[1:])}


def factors(name, **overrides):
    return danmen.check(shipped(f"abutment/{name}", **overrides)).details["factors"]


@pytest.mark.parametrize("bank", ["left", "right"])
@pytest.mark.parametrize(("printed_case", "case"), [("case1", "empty-earthquake"), ("case2", "surcharge")])
def test_kitakawachi_stream_direction(bank, printed_case, case):
    printed, found = (
        PRINTED["kitakawachi"][bank]["stream"][printed_case],
        factors(f"kitakawachi-{bank}")[case],
    )
    names = {"V": "normal", "H": "shear", "e": "eccentricity", "tau_req": "cohesion_needed", "q": "pressure"}
    assert {key: found[name] for key, name in names.items()} == pytest.approx(
        {key: printed[key] for key in names}, abs=0.005
    )
    assert found["sliding"] == pytest.approx(printed["Fs"], rel=1e-4)


@pytest.mark.parametrize(
    ("bank", "variant", "overrides"),
    [
        ("left", "unit", {}),
        ("left", "whole", {"block__axis_model": "block", "measured__volume": 747.832}),
        ("right", "unit", {}),
        ("right", "whole", MEAN_TRAPEZOID | {"block__axis_model": "block", "measured__volume": 146.307}),
    ],
)
def test_kitakawachi_axis_direction(bank, variant, overrides):
    printed = PRINTED["kitakawachi"][bank]["axis"][variant]
    found = factors(f"kitakawachi-{bank}", **overrides)["construction-earthquake"]
    assert [found[name] for name in ("normal", "shear", "cohesion_needed")] == pytest.approx(
        [printed[key] for key in ("W", "I", "tau_req")], abs=0.003
    )
    assert abs(found["eccentricity"]) == pytest.approx(printed["e"], abs=0.001)
    assert found["sliding"] == pytest.approx(printed["Fs"], rel=3e-4)
    assert found["overturning"] == pytest.approx(printed["M_resist"] / printed["M_overturn"], rel=1e-3)
    # The print uses the trapezoid formula outside the middle third too, where the true peak is higher.
    assert found["pressure"] == pytest.approx(
        printed["q"], rel=0.012 if (bank, variant) == ("right", "whole") else 3e-4
    )


def test_kitakawachi_left_from_its_geometry_alone():
    case = shipped("abutment/kitakawachi-left", gallery__floor=2.25, measured=None)
    result = danmen.check(case)
    assert result.concrete == pytest.approx(701.8, abs=0.06)
    assert tuple(body_of(case, result.section).axis_body[1:]) == pytest.approx((3.523, 3.183), abs=0.001)
    assert result.passed


@pytest.mark.parametrize(("rock", "strength"), [("CM", 1962), ("CL", 687)])
def test_funakawa(rock, strength):
    found, printed = factors("funakawa", foundation__shear_strength=strength), PRINTED["funakawa"]
    for row, case in zip(printed["construction"], ("construction", "construction-earthquake"), strict=True):
        assert found[case]["shear"] == pytest.approx(row["H"], abs=0.5)
        assert found[case]["normal"] == pytest.approx(row["V"] * 0.987, rel=5e-4)
        assert found[case]["from_heel"] == pytest.approx(row["X"], abs=0.0075)
        assert found[case]["sliding"] == pytest.approx(row[f"n_{rock}"], rel=0.007)
    for row, case in zip(printed["impounded"], ("design-flood", "surcharge", "normal-level"), strict=True):
        assert (found[case]["normal"], found[case]["shear"]) == pytest.approx((row["V"], row["H"]), abs=0.55)
        assert found[case]["sliding"] == pytest.approx(row[f"n_{rock}"], abs=0.06)
    for row, case in zip(printed["punch"], ("punch-through", "punch-through-earthquake"), strict=True):
        assert (found[case]["angle"], found[case]["length"]) == pytest.approx((21, 13.7), abs=0.01)
        assert found[case]["sliding"] == pytest.approx(row[f"n_{rock}"], rel=0.008)


def test_funakawa_punch_through_from_the_printed_vertical_force():
    given = CaseValues(shipped("abutment/funakawa"))
    for row, seismic in zip(PRINTED["funakawa"]["punch"], (None, 0.06), strict=True):
        plane = plane_at(Calculator(), given.value, 4.91, Resting(1145.1, 1091), seismic, uplift=False)
        assert (plane.normal, plane.shear) == pytest.approx((row["V"], row["H"]), abs=1)


def tono(row, **overrides):
    return factors(
        f"tono-{row['rock'].lower()}-{row['slope']}",
        section__thickness=row["T"],
        section__length=row.get("L", 30),
        **overrides,
    )


def test_tono_construction_thirty_of_32_cells():
    missed = []
    for row in PRINTED["tono"]["construction"]:
        found = tono(row)
        for state, case in (("seismic", "construction-earthquake"), ("normal", "construction")):
            for cell, name in (("overturn", "overturning"), ("slide", "sliding")):
                if abs(residual := found[case][name] - row[f"{cell}_{state}"]) > 0.01:
                    missed.append((row["slope"], row["rock"], row["T"], cell, state, round(residual, 2)))
    assert missed == [(1.0, "CL", 3.0, "slide", "normal", -0.05), (1.0, "CL", 3.5, "slide", "normal", -0.05)]


@pytest.mark.parametrize(
    "row", PRINTED["tono"]["completed"], ids=lambda row: "{rock}-{slope}-{T}x{L}".format(**row)
)
def test_tono_completed_dam_as_calibrated(row):
    assert tono(row)["design-flood"]["sliding"] == pytest.approx(row["n"], abs=0.04)


@pytest.mark.parametrize("row", PRINTED["tono"]["adopted"], ids=lambda row: "{rock}-{slope}".format(**row))
def test_design_finds_tonos_adopted_shapes(row):
    result = danmen.design(shipped(f"abutment/tono-{row['rock'].lower()}-{row['slope']}"))
    assert (result.section["thickness"], result.section["length"], result.proven) == (
        row["T"],
        row["L_text"],
        True,
    )
    assert {"surcharge", "normal-level"} <= {each.name for each in result.not_checked}


def test_without_the_spread_cap_the_slab_is_longer_and_thinner_with_a_warning():
    result = danmen.design(shipped("abutment/tono-cl-0.6", rules__limit_length_to_spread=False))
    assert (result.section["thickness"], result.section["length"]) == (3, 33)
    assert any("beyond the 45° spread" in each for each in result.warnings)
