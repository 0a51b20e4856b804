import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

import danmen
from tests.support import check_named, shipped

BLOCK = {
    "structure": "abutment",
    "type": "standard",
    "section": {"back_slope": 0.5},
    "levels": {
        "crest": 112,
        "base": 100,
        "groundwater": 106,
        "design_flood": 111,
        "surcharge": 109,
        "normal": 107,
        "reservoir_bed": 70,
    },
    "loads": {"seismic_coefficient": 0.15, "wind_wave": 0.5, "seismic_wave": 0.4},
    "materials": {"concrete": 23},
    "foundation": {"shear_strength": 500, "friction": 0.8, "allowable_bearing": 1200},
    "dam": {"slope": 0.8},
    "block": {"upstream_slope": 0.6, "downstream_slope": 0.3},
}
PUNCH = {"bench_width": 1.0, "cut_slope": 0.6, "cut_depth": 12.0, "rock": 25.0}
FINAL = {"section__thickness": 4, "section__length": 27}


def block(thickness, length, **overrides):
    return danmen.check(
        danmen.load(BLOCK, {"section.thickness": thickness, "section.length": length, **overrides})
    )


@given(st.floats(2, 12), st.floats(8, 40))
def test_whole_block_equals_numerical_integration(thickness, length):
    def integral(function, top):
        return quad(lambda z: function(z) * (thickness + 0.5 * z), 0, top)[0]

    def plan(z):
        return length + 0.9 * z

    def static(z):
        return 9.81 * (7.9 - z)

    def push(z):
        return 7 / 8 * 0.15 * 9.81 * np.sqrt(37 * (7 - z))

    uplift = 9.81 * 7.9 * thickness * length / 6
    vertical = 23 * integral(plan, 12) - uplift - 0.6 * integral(static, 7.9)
    horizontal = 0.15 * 23 * integral(plan, 12) + integral(static, 7.9) + integral(push, 7)
    moment = (
        23 * integral(lambda z: plan(z) * (length / 2 + 0.15 * z - 0.15 * z), 12) - uplift * 2 * length / 3
    )
    moment -= integral(lambda z: static(z) * (z + 0.6 * (length + 0.6 * z)), 7.9) + integral(
        lambda z: push(z) * z, 7
    )
    result = block(thickness, length, **{"block.axis_model": "block"})
    found = result.details["factors"]["normal-level"]
    assert result.concrete == pytest.approx(integral(plan, 12))
    assert (found["normal"], found["shear"], found["eccentricity"]) == pytest.approx(
        (vertical, horizontal, length / 2 - moment / vertical)
    )
    weight = result.details["loads"]["construction"][0]
    assert weight["arm"] == pytest.approx(
        integral(lambda z: plan(z) * (thickness + 0.5 * z) / 2, 12) / integral(plan, 12)
    )


def test_the_standard_block_equals_checking_every_section():
    case = danmen.load(BLOCK, {"punch_through": PUNCH | {"cut_depth": 4.0}})
    result = danmen.design(case)
    each = [
        block(t, length, punch_through=PUNCH | {"cut_depth": 4.0})
        for t, length in itertools.product(np.arange(2, 12.5, 0.5), range(14, 36))
    ]
    assert result.proven
    assert result.concrete == min(one.concrete for one in each if one.passed)


def test_the_scan_finds_a_worst_plane_that_is_not_the_deepest():
    def factor(depth, dry=False):
        levels = {"levels.groundwater": 50} if dry else {}
        return block(6, 25, punch_through=PUNCH | {"cut_depth": depth, "cut_slope": 0.0}, **levels).details[
            "factors"
        ]["punch-through"]

    assert factor(40.0, dry=True)["angle"] < np.degrees(np.arctan(20 / 7))
    assert factor(40.0, dry=True)["sliding"] == pytest.approx(
        min(factor(depth, dry=True)["sliding"] for depth in (8.0, 16.0, 24.0)), rel=2e-3
    )
    without = block(
        6, 25, punch_through=PUNCH | {"cut_depth": 2.0, "cut_slope": 0.0, "uplift": False}
    ).details["factors"]["punch-through"]
    assert without["normal"] - factor(2.0)["normal"] == pytest.approx(9.81 * 6 * np.hypot(7, 2) / 2)


def test_strict_statics_balance_the_moments_about_the_toe():
    result = danmen.check(shipped("abutment/tono-cl-0.6", slab__reactions="statics", **FINAL))
    found, lean = result.details["factors"]["construction"], np.arctan(0.6)
    applied = sum(
        x["moment"] * (1 if x["direction"] == "down" else -1) for x in result.details["loads"]["construction"]
    )
    x, y = 4 + 0.6 * 23.1 * 2 / 3, 23.1 * 2 / 3
    assert applied == pytest.approx(
        found["normal"] * 4 * 2 / 3 + found["back_reaction"] * (x * np.sin(lean) + y * np.cos(lean))
    )


def test_each_warning_can_become_a_limit():
    warnings = " ".join(danmen.design(shipped("abutment/tono-cl-0.6")).warnings)
    for words in ("0.173 H", "the factor is 2.70", "level was not checked"):
        assert words in warnings
    stiff = danmen.design(shipped("abutment/tono-cl-0.6", rules__require_thickness=True))
    assert (stiff.section["thickness"], stiff.section["length"]) == (5, 29)
    assert not check_named(
        danmen.check(shipped("abutment/tono-cl-0.6", rules__require_combined_shear=True, **FINAL)),
        "combined_shear",
    ).passed
    with pytest.raises(danmen.InputError, match="require_all_levels"):
        shipped("abutment/tono-cl-0.6", rules__require_all_levels=True)


def test_a_high_surcharge_level_governs_the_slab():
    levels = {"levels__normal": 278.1, "loads__seismic_wave": 0.246, **FINAL}
    assert danmen.check(shipped("abutment/tono-cl-0.6", levels__surcharge=280, **levels)).passed
    assert not check_named(
        danmen.check(shipped("abutment/tono-cl-0.6", levels__surcharge=283, **levels)), "sliding", "surcharge"
    ).passed


def test_length_beyond_the_spread_does_not_count():
    result = danmen.check(shipped("abutment/tono-cl-0.6", section__thickness=3, section__length=33))
    assert result.details["factors"]["design-flood"]["sliding"] > 4
    assert not check_named(result, "sliding", "design-flood").passed


def test_length_beyond_the_spread_does_not_ease_the_bearing():
    short, long = (
        check_named(
            danmen.check(
                shipped(
                    "abutment/tono-cl-0.6",
                    foundation__allowable_bearing=200,
                    section__thickness=4,
                    section__length=each,
                )
            ),
            "bearing",
            "design-flood",
        )
        for each in (27, 90)
    )
    # A triangle over the 4 m base, from the test vector's Qv.
    # The moment along the stream adds its own.
    moment = danmen.check(shipped("abutment/tono-cl-0.6", **FINAL)).details["factors"]["design-flood"][
        "stream_moment"
    ]
    expected = 2 * 6068 / (4 * 27) + 6 * abs(moment) / (4 * 27**2)
    assert (short.demand, long.demand) == pytest.approx([expected] * 2, abs=0.02)


def test_bearing_takes_the_other_direction_of_the_hydrodynamic_pressure():
    levels = {"levels__normal": 284, "loads__seismic_wave": 0, "foundation__allowable_bearing": 200, **FINAL}
    still, shaken = (
        danmen.check(shipped("abutment/tono-cl-0.6", loads__hydrodynamic=each, **levels))
        for each in (False, True)
    )
    assert (
        check_named(shaken, "bearing", "normal-level").demand
        > check_named(still, "bearing", "normal-level").demand
    )
    assert (
        shaken.details["factors"]["normal-level"]["normal"]
        < still.details["factors"]["normal-level"]["normal"]
    )


def test_an_open_back_slope_is_searched_with_a_warning():
    result = danmen.design(shipped("abutment/tono-cl-0.6", section__back_slope=[0.6, 1.0]))
    assert result.section == {"thickness": 4, "length": 27, "back_slope": 0.6}
    assert any("cut itself is not checked" in each for each in result.warnings)


@pytest.mark.parametrize(
    ("name", "overrides", "words"),
    [
        ("tono-cl-0.6", {"levels__design_flood": 290}, "levels.design_flood: is above the crest"),
        ("tono-cl-0.6", {"levels__base": 290}, "levels.crest: must be"),
        ("tono-cl-0.6", {"levels__normal": 280}, "loads.seismic_wave: is required"),
        ("tono-cl-0.6", {"levels__design_flood": None}, "is required to search"),
        ("funakawa", {"levels__normal": 303}, "levels.normal: is above levels.surcharge"),
        ("funakawa", {"section__thickness": "auto"}, "is required to search"),
        ("kitakawachi-left", {"block__uplift_spread": 1}, "needs stream_model"),
        ("funakawa", {"measured__volume": 10_000}, "well over"),
        ("kitakawachi-left", {"measured__axis_centroid": [4, 0]}, "cannot be the centroid"),
        ("kitakawachi-left", {"gallery__floor": 4}, "outside the block"),
        ("kitakawachi-left", {"gallery__from_upstream": 14}, "outside the block"),
        ("kitakawachi-left", {"rules__require_thickness": True}, "does not apply"),
    ],
)
def test_impossible_cases_are_refused(name, overrides, words):
    with pytest.raises(danmen.InputError, match=words):
        shipped(f"abutment/{name}", **overrides)
