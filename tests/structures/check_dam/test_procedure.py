"""From rainfall to quantities, high dams and debris flow. None of this has a printed example."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

import danmen
from tests.structures.check_dam import reference
from tests.studies.test_sweep import assert_rows_equal_single_designs
from tests.support import check_named, shipped

FIXED = {"rounding": "exact", "section__downstream_slope": 0.2, "section__upstream_slope": 0.6}
HIGH = {"loads__uplift_factor": 1 / 3, "loads__seismic_coefficient": 0.12}
WEIR = {"method": "weir", "bottom_width": 6.0, "side_slope": 0.5}


def with_flood(flood, spillway=WEIR, **overrides):
    return shipped(
        "check-dam/type-2", loads__overflow_depth=None, flood=flood, spillway=spillway, **FIXED | overrides
    )


def spillway_of(*arguments, **overrides):
    return danmen.check(with_flood(*arguments, **overrides)).details["spillway"]


def test_rational_formula_with_weighted_runoff():
    assert spillway_of({"catchment_ha": 50, "runoff": 0.72, "rainfall_mm_h": 100})[
        "discharge"
    ] == pytest.approx(10)
    uses = [{"area_ha": 30, "runoff": 0.6}, {"area_ha": 20, "runoff": 0.9}]
    assert spillway_of({"land_uses": uses, "rainfall_mm_h": 100})["discharge"] == pytest.approx(10)


@given(st.floats(0.01, 150), st.floats(2, 60), st.floats(0, 2))
def test_the_depth_passes_the_flood_over_a_weir_and_down_a_channel(discharge, width, side):
    shape = {"bottom_width": width, "side_slope": side}
    found = spillway_of({"discharge": discharge}, {"method": "weir", **shape})
    depth = found["depth"]
    strips = quad(
        lambda y: 0.6 * math.sqrt(2 * 9.81 * y) * (width + 2 * side * (depth - y)),
        0,
        depth,
        epsabs=0,
        epsrel=1e-11,
    )[0]
    assert strips == pytest.approx(discharge, rel=1e-9)
    assert depth - 1e-9 <= found["overflow_depth"] < depth + 0.1
    depth = spillway_of(
        {"discharge": discharge}, {"method": "channel", "roughness": 0.04, "bed_slope": 0.05, **shape}
    )["depth"]
    area, wetted = (width + side * depth) * depth, width + 2 * math.hypot(depth, side * depth)
    assert area ** (5 / 3) / wetted ** (2 / 3) * math.sqrt(0.05) / 0.04 == pytest.approx(discharge, rel=1e-9)


def test_flood_marks_raise_the_discharge_but_never_lower_it():
    rectangle = WEIR | {"side_slope": 0}
    needed = 6 * (20 / (0.4 * math.sqrt(19.62) * 6)) ** (2 / 3)
    assert spillway_of({"discharge": 20, "flood_mark_area": 1.5 * needed}, rectangle)[
        "discharge"
    ] == pytest.approx(30)
    assert spillway_of({"discharge": 20, "flood_mark_area": 0.5 * needed}, rectangle)["discharge"] == 20


@pytest.mark.parametrize(
    ("discharge", "freeboard"), [(49, 0.4), (50, 0.6), (199, 0.6), (200, 0.8), (500, 1.0)]
)
def test_freeboard_and_the_depth_that_feeds_the_loads(discharge, freeboard):
    result = danmen.check(with_flood({"discharge": discharge}, WEIR | {"bottom_width": 40.0}))
    found = result.details["spillway"]
    assert (found["height"], found["top_width"]) == pytest.approx(
        (found["overflow_depth"] + freeboard, 40 + found["height"])
    )
    assert result.details["cases"]["type-2"]["horizontal"] == pytest.approx(
        10.8 * (50 + 10 * found["overflow_depth"])
    )


def sums_of(case, name):
    found = danmen.check(case).details["cases"][name]
    return found["vertical"], found["horizontal"], found["resisting_moment"] - found["overturning_moment"]


def integral(function, low, high):
    return quad(function, low, high)[0]


@pytest.mark.parametrize("load_type", [1, 2, 3, 4, 5])
@pytest.mark.parametrize("tail", [0, 2.5])
def test_uplift_tailwater_and_earthquake_by_integration(load_type, tail):
    h, b, n, m, base, water = 10, 2.5, 0.2, 0.6, 10.5, 10.8
    case = shipped(
        "check-dam/type-2", loads__type=load_type, loads__normal_tailwater_depth=tail or None, **FIXED, **HIGH
    )
    for overflow, name, k in ((1, f"type-{load_type}", 0), (0, f"type-{load_type}-earthquake", 0.12)):
        sealed = {3: h / 3, 4: h / 2, 5: h}.get(load_type, 0)

        def lift(x, overflow=overflow):
            return water * (tail + (h + overflow - tail) / 3 * x / base)

        def push(z, k=k, sealed=sealed):
            hydrodynamic = 7 / 8 * k * water * math.sqrt((h - sealed) * (h - z)) * (z > sealed)
            return k * 23 * (b + (n + m) * (h - z)) + hydrodynamic - water * max(tail - z, 0)

        def over_height(function, sealed=sealed):
            return quad(function, 0, h, points=[tail, sealed])[0]

        vertical, horizontal, moment = reference.sums(h, b, n, m, load_type, overflow, water)
        vertical += integral(lambda z: water * (tail - z) * n, 0, tail) - integral(lift, 0, base)
        moment += integral(lambda z: water * (tail - z) * n * n * z, 0, tail) - integral(
            lambda x: lift(x) * x, 0, base
        )
        expected = vertical, horizontal + over_height(push), moment - over_height(lambda z: push(z) * z)
        assert sums_of(case, name) == pytest.approx(expected, rel=1e-7)


def test_debris_loads_by_integration():
    h, b, n, m, depth, speed, weight, water = 10, 2.5, 0.2, 0.6, 1.5, 6, 17, 10.8

    def stresses(z):
        if z > h - depth:
            return weight * (h - z), weight * (h - z) + weight * speed**2 / 9.81
        vertical, pore = weight * depth + 18 * (h - depth - z), water * (h - z)
        return vertical, pore + (vertical - pore) / 3

    def over_height(function):
        return quad(function, 0, h, points=[h - depth])[0]

    def back(z):
        return n * h + b + m * (h - z)

    expected = (
        over_height(lambda z: 23 * (back(z) - n * z) + m * stresses(z)[0]),
        over_height(lambda z: stresses(z)[1]),
        over_height(
            lambda z: (
                23 * (back(z) ** 2 - (n * z) ** 2) / 2 + m * stresses(z)[0] * back(z) - stresses(z)[1] * z
            )
        ),
    )
    case = shipped(
        "check-dam/type-2", debris_flow={"depth": depth, "speed": speed, "unit_weight": weight}, **FIXED
    )
    assert sums_of(case, "debris-flow") == pytest.approx(expected)
    assert check_named(danmen.check(case), "bearing", "debris-flow").limit == 1050


def test_a_derived_debris_flow_is_in_equilibrium_and_obeys_manning():
    flow = {"water_discharge": 12, "bed_slope": 0.22, "width": 8}
    found = danmen.check(shipped("check-dam/type-2", debris_flow=flow, **FIXED)).details["debris_flow"]
    share = found["concentration"]
    # The weight down the slope equals the friction of the submerged grains.
    assert found["unit_weight"] * 0.22 == pytest.approx((25.5 - 11.8) * share * math.tan(math.radians(35)))
    assert (
        found["discharge"] * (1 - share / 0.6)
        == pytest.approx(12)
        == found["speed"] * found["depth"] * 8 * (1 - share / 0.6)
    )
    assert found["speed"] == pytest.approx(
        found["depth"] ** (2 / 3) * math.sqrt(math.sin(math.atan(0.22))) / 0.1
    )


def test_hennys_factor():
    vertical, horizontal, _ = reference.sums(10, 2.5, 0.2, 0.6, 2, 1, 10.8)
    result = danmen.check(
        shipped("check-dam/type-2", foundation__shear_strength=100, rules__sliding="shear-friction", **FIXED)
    )
    assert check_named(result, "shear_friction").limit == pytest.approx(
        (100 * 10.5 + 0.7 * vertical) / horizontal
    )
    assert not result.passed
    assert "sliding" not in {each.name for each in result.checks}


def test_an_18_m_dam_passes_both_cases_and_names_the_one_that_governs():
    result = danmen.design(shipped("check-dam/type-2", section__height=18, **HIGH))
    assert result.passed
    assert {each.case for each in result.checks} == {"type-2", "type-2-earthquake"}
    assert result.to_dict()["search"]["governing_case"] == "type-2-earthquake"


def test_a_sweep_across_15_m_applies_the_rule_row_by_row():
    heights = {"section.height": [13, 14, 14.9, 15, 16, 17]}
    plain = danmen.sweep(shipped("check-dam/type-2"), heights)
    assert [bool(each) for each in plain["error"]] == [False] * 3 + [True] * 3
    case = shipped("check-dam/type-2", loads__high_dam_loads="from-15m", **HIGH)
    switched, always = danmen.sweep(case, heights), danmen.sweep(shipped("check-dam/type-2", **HIGH), heights)
    assert switched["concrete"].tolist() == [*plain["concrete"][:3], *always["concrete"][3:]]
    assert (always["concrete"][:3] > plain["concrete"][:3]).all()


@pytest.mark.parametrize("valley", [False, True])
def test_rainfall_and_debris_sweep_as_single_designs_do(valley):
    per_metre = {"valley": None, "prices": {"concrete": 1}, "spillway__bottom_width": 7, "rounding": "sheet"}
    case = shipped("check-dam/rainfall-to-cost", **({} if valley else per_metre))
    vary = {
        "flood.rainfall_mm_h": [60, 300] if valley else "40:400:0.5",
        "debris_flow.bed_slope": [0.1, 0.22, 0.5],
    }
    study = danmen.sweep(case, vary)
    assert_rows_equal_single_designs(
        case, study, vary, None if valley else range(0, len(study["passed"]), 61)
    )


def test_a_box_valley_by_hand():
    """20 m wide with vertical banks. The 6 m notch is 1.5 m high: 1.1 m of water and 0.4 m of freeboard."""
    valley = {"points": [[0, 130], [0, 100], [20, 100], [20, 130]], "embedment": 2, "wing_slope": 0}
    found = danmen.check(with_flood({"discharge": 12.5}, valley=valley)).quantities
    wings = 20 * 1.5 - (6 + 7.5) / 2 * 1.5
    assert found["concrete"].value == pytest.approx(20 * (2.5 + 10.5) / 2 * 10 + 2.5 * wings)
    assert found["formwork"].value == pytest.approx(
        20 * (math.hypot(10, 2) + math.hypot(10, 6)) + 2 * wings + 2 * 2.5 * math.hypot(1.5, 0.75)
    )
    assert found["excavation"].value == pytest.approx(20 * 2 * (10.5 + 2 * 0.3 + 0.3 * 2))


@given(st.lists(st.floats(0, 20), min_size=6, max_size=6), st.floats(0, 3), st.floats(0, 0.1))
def test_any_valley_equals_a_fine_slicing(levels, embedment, rise):
    xs, zs = [-40, -30, -20, -10, -4, 4, 9, 22, 31, 45], [30, *levels[:3], 0, 0, *levels[3:], 30]
    valley = {
        "points": [list(each) for each in zip(xs, zs, strict=True)],
        "embedment": embedment,
        "wing_slope": rise,
        "spillway_centre": 0.5,
    }
    x = np.linspace(-40, 45, 200_001)
    crest, bottom, away = 10 - embedment, np.interp(x, xs, zs) - embedment, np.abs(x - 0.5)
    top = crest + np.minimum(np.maximum(away - 3, 0) / 0.5, 1.5) + rise * np.maximum(away - 3.75, 0)
    slices = 2.5 * np.maximum(top - bottom, 0) + 0.8 * np.maximum(crest - bottom, 0) ** 2 / 2
    # The dam ends at the first bank on each side.
    stretch = np.cumsum(top <= bottom)
    slices *= stretch == stretch[np.argmin(away)]
    assert danmen.check(with_flood({"discharge": 12.5}, valley=valley)).concrete == pytest.approx(
        np.trapezoid(slices, x), rel=1e-6
    )


def test_the_open_spillway_equals_designing_each_width(tmp_path):
    result = danmen.design(shipped("check-dam/rainfall-to-cost"))
    each = [
        danmen.design(shipped("check-dam/rainfall-to-cost", spillway__bottom_width=float(width)))
        for width in np.arange(3, 12.1, 0.5)
    ]
    assert result.proven
    assert result.cost == min(one.cost for one in each if one.passed)
    danmen.save(result, tmp_path / "saved.toml")
    assert danmen.check(tmp_path / "saved.toml").cost == result.cost


def test_advice_and_a_spillway_that_is_too_small():
    narrow = danmen.design(
        shipped("check-dam/rainfall-to-cost", spillway__bottom_width=2, section__crest_width=2)
    )
    assert not narrow.passed
    assert [("3 m or more" in each, "cannot pass the flood" in each) for each in narrow.warnings] == [
        (True, False),
        (False, True),
        (False, False),
    ]
    assert narrow.conditions[-1].name == "flood_marks"


@pytest.mark.parametrize(
    ("overrides", "words"),
    [
        ({"flood": {"discharge": 50_000}}, "cannot pass the flood"),
        (
            {"valley__points": [[0, 116], [15, 100], [12, 102], [41, 117]]},
            r"points\[3\]: the ground line doubles back",
        ),
        ({"valley__points": [[0, 105], [15, 100], [41, 117]]}, "survey ends below"),
        ({"spillway__bottom_width": 35}, "wider than the valley"),
        ({"debris_flow__bed_slope": 0.4}, "steeper than the formula allows"),
        ({"debris_flow__bed_slope": 0.9}, "steeper than the formula allows"),
        ({"debris_flow__depth": 1}, "give either depth"),
        ({"loads__overflow_depth": 1}, "give either this"),
        ({"spillway__max_depth": None}, "required to search"),
        ({"foundation__shear_strength": 500}, "on rock only"),
    ],
)
def test_refusals_give_the_cause(overrides, words):
    with pytest.raises(danmen.InputError, match=words):
        shipped("check-dam/rainfall-to-cost", **overrides)


def test_a_dam_that_leans_on_the_floods_tailwater_fails_after_the_flood():
    wet = {
        "loads__type": 5,
        "loads__overflow_depth": 0.3,
        "loads__tailwater_depth": 5,
        "section__upstream_slope": 0,
    }
    result = danmen.check(shipped("check-dam/type-1", **wet))
    assert {each.case for each in result.checks if not each.passed} == {"type-5-no-flood"}
