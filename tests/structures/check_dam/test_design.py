import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import differential_evolution, minimize

import danmen
from tests.structures.check_dam import reference
from tests.support import check_named, shipped


def site(h, b, types, overflow, water, friction, bearing, **section):
    return {
        "structure": "check-dam",
        "section": {"height": h, "crest_width": b, **section},
        "loads": {"type": types, "overflow_depth": overflow},
        "materials": {"water": water},
        "foundation": {"friction": friction, "allowable_bearing": bearing},
    }


SITES = st.tuples(
    st.floats(1, 14.9),
    st.floats(0.8, 4),
    st.lists(st.integers(1, 5), min_size=1, max_size=3),
    st.floats(0, 3),
    st.sampled_from([9.8, 10.8, 11.8]),
    st.floats(0.2, 0.8),
    st.floats(80, 700),
)


def test_random_sites_equal_brute_force_including_hopeless_ones():
    rng = np.random.default_rng(2)
    hopeless = 0
    for _ in range(150):
        types = rng.choice([1, 2, 3, 4, 5], rng.integers(1, 3), replace=False).tolist()
        values = (
            rng.uniform(2, 14.9),
            rng.uniform(1, 3),
            types,
            rng.uniform(0, 2),
            10.8,
            rng.uniform(0.3, 0.7),
            rng.uniform(100, 700),
        )
        result, expected = danmen.design(site(*values)), reference.standard_section(*values)
        assert result.proven
        assert result.passed == (expected is not None)
        if expected:
            assert (result.section["downstream_slope"], result.section["upstream_slope"]) == expected
        hopeless += expected is None
    assert 10 < hopeless < 100


@given(SITES, st.floats(0, 1), st.floats(0, 1.5))
def test_load_table_equals_integrated_pressures(values, n, m):
    h, b, types, overflow, water, *_ = values
    found = danmen.check(site(*values, downstream_slope=n, upstream_slope=m)).details["cases"][
        f"type-{types[0]}"
    ]
    net = found["resisting_moment"] - found["overturning_moment"]
    expected = reference.sums(h, b, n, m, types[0], overflow, water)
    assert (found["vertical"], found["horizontal"], net) == pytest.approx(expected, rel=1e-9, abs=1e-7)


@given(SITES)
def test_three_open_dimensions_equal_brute_force(values):
    h, _, types, *rest = values
    widths, fronts, backs = [1.0, 1.5, 2.5], [0.0, 0.2, 0.5], [step / 10 for step in range(11)]
    result = danmen.design(site(h, widths, types, *rest, downstream_slope=fronts, upstream_slope=backs))
    areas = [
        b * h + (n + m) * h * h / 2
        for b, n, m in itertools.product(widths, fronts, backs)
        if all(reference.passes(h, b, n, m, each, *rest) for each in types)
    ]
    assert result.passed == bool(areas)
    if areas:
        assert result.concrete == pytest.approx(min(areas))


def third_point_slope(h, b, n, overflow, ratio):
    """The closed form for water only."""
    a, beta = overflow / h, b / h
    constant = -(1 + 3 * a) + a * beta * (4 * n + beta) + ratio * (3 * n * beta + beta**2 + n**2)
    return max(np.roots([1 + a, 2 * (n + beta) + n * (4 * a + ratio) + 2 * a * beta, constant]))


@pytest.mark.parametrize(("h", "b", "overflow"), [(10, 2.5, 1), (7, 1.5, 0.4), (14, 2, 2)])
def test_relaxed_and_continuous_optimum_equal_the_closed_form(h, b, overflow):
    sizes = {"section__height": h, "section__crest_width": b, "loads__overflow_depth": overflow}
    expected = third_point_slope(h, b, 0.2, overflow, 23 / 10.8)
    relaxed = danmen.design(shipped("check-dam/type-2", **sizes)).to_dict()["search"]["relaxed"]
    assert relaxed["section"]["upstream_slope"] == pytest.approx(expected, abs=1e-6)
    for rounding, within in (("exact", 1e-6), ("sheet", 2e-3)):
        case = shipped(
            "check-dam/type-2", rounding=rounding, section__upstream_slope={"min": 0, "max": 1}, **sizes
        )
        result = danmen.design(case)
        assert result.passed
        assert not result.proven
        assert result.section["upstream_slope"] == pytest.approx(expected, abs=within)


def test_the_public_problem_goes_straight_to_scipy():
    problem = danmen.problem(shipped("check-dam/type-2"))
    assert problem.names == ["upstream_slope"]
    local = minimize(
        problem.objective,
        [1.0],
        bounds=problem.bounds,
        constraints={"type": "ineq", "fun": problem.constraints},
    )
    assert local.x[0] == pytest.approx(0.39039, abs=1e-4)

    def penalised(x):
        return problem.objective(x) - 1e4 * np.minimum(problem.constraints(x), 0).sum(axis=0)

    evolved = differential_evolution(
        penalised, problem.bounds, vectorized=True, updating="deferred", polish=False, tol=1e-6, rng=1
    )
    assert evolved.x[0] == pytest.approx(0.39039, abs=1e-3)
    assert problem.passes([0.4])
    assert not problem.passes([0.35])


def test_a_free_downstream_slope_is_cheaper_and_is_flagged():
    result = danmen.design(
        shipped("check-dam/type-1", section__downstream_slope={"min": 0, "max": 1, "step": 0.05})
    )
    assert result.concrete == 32.0
    assert any("outside the standard" in each for each in result.warnings)


def test_an_optimum_on_the_edge_of_a_range_is_flagged():
    result = danmen.design(
        shipped("check-dam/type-1", section__upstream_slope={"min": 0.6, "max": 1, "step": 0.1})
    )
    assert any("end of its range" in each for each in result.warnings)
    assert not danmen.design(shipped("check-dam/type-4")).warnings
    assert not any("end of its range" in each for each in danmen.design(shipped("check-dam/type-5")).warnings)


def test_the_needs_of_a_hopeless_site_do_clear_it():
    values = (10, 2, 1, 0.5, 11.8, 0.45, 100)
    result = danmen.design(site(*values))
    assert not result.passed
    assert result.to_dict()["search"]["blocking"] == ["bearing"]
    treated = result.details["treated_ground"]
    section = treated["section"]["downstream_slope"], treated["section"]["upstream_slope"]
    assert (
        reference.standard_section(10, 2, [1], 0.5, 11.8, treated["friction"], treated["allowable_bearing"])
        == section
    )
    needed = {each["key"]: each["needed"] for each in result.to_dict()["search"]["needs"]}[
        "foundation.allowable_bearing"
    ]
    assert reference.standard_section(10, 2, [1], 0.5, 11.8, 0.45, needed)
    assert not reference.standard_section(10, 2, [1], 0.5, 11.8, 0.45, needed - 1)


def test_a_design_governed_by_bearing_offers_treated_ground():
    result = danmen.design(shipped("check-dam/type-1", foundation__allowable_bearing=250))
    assert result.governing == "bearing"
    assert result.details["treated_ground"]["section"]["upstream_slope"] == 0.4
    assert result.details["treated_ground"]["allowable_bearing"] == 297
    assert danmen.design(shipped("check-dam/type-1")).details["treated_ground"] is None


def test_tonne_force_gives_the_same_section_and_scaled_forces():
    base = site(8, 2, 1, 0.5, 11.8, 0.7, 250)
    in_kn = danmen.design(base)
    in_tf = danmen.design(
        danmen.load(
            base, {"units": "tf", "materials.water": 11.8 / 9.81, "foundation.allowable_bearing": 250 / 9.81}
        )
    )
    assert in_tf.section == in_kn.section
    assert check_named(in_tf, "bearing").unit == "tf/m2"
    assert [x.utilisation for x in in_tf.checks] == pytest.approx([x.utilisation for x in in_kn.checks])
    assert check_named(in_tf, "sliding").demand * 9.81 == pytest.approx(check_named(in_kn, "sliding").demand)


def test_sheet_and_exact_verdicts_that_differ_are_flagged():
    m = third_point_slope(10, 2.5, 0.2, 1, 23 / 10.8) - 1e-4
    exact, sheet = (
        danmen.check(shipped("check-dam/type-2", rounding=r, section__upstream_slope=m))
        for r in ("exact", "sheet")
    )
    assert (exact.passed, sheet.passed) == (False, True)
    assert any("disagree" in each for each in sheet.warnings)


@pytest.mark.parametrize(
    "given",
    [{}, {"loads__uplift_factor": 0.4}, {"loads__seismic_coefficient": 0.12}],
)
def test_a_15_m_dam_is_refused_without_uplift_and_earthquake(given):
    with pytest.raises(danmen.InputError, match="15 m or more"):
        shipped("check-dam/type-1", section__height=15, **given)


def test_a_toppled_or_floating_section_fails_with_finite_numbers():
    thin = {"section__crest_width": 0.2, "section__downstream_slope": 0, "section__upstream_slope": 0}
    for more in (
        {},
        {
            "loads__uplift_factor": 1,
            "materials__concrete": 10,
            "materials__water": 25,
            "materials__sediment": 30,
        },
    ):
        case = shipped("check-dam/type-2", **thin, **more)
        result = danmen.check(case)
        assert not any(each.passed for each in result.checks)
        assert np.isfinite([[each.demand, each.limit, each.margin] for each in result.checks]).all()


@pytest.mark.parametrize(
    ("ground", "bearing", "friction"),
    [("rock", 700, 0.7), ("gravel", 300, 0.6), ("dense-sand", 300, 0.6), ("粘性土地盤", 100, 0.45)],
)
def test_ground_classes(ground, bearing, friction):
    case = site(8, 2, 1, 0.5, 11.8, None, None, upstream_slope=0.4)
    result = danmen.check(danmen.load(case, {"foundation.ground": ground}))
    assert check_named(result, "bearing").limit == bearing
    assert check_named(result, "sliding").limit == pytest.approx(friction * 1070.68)


def test_entering_the_courses_own_sediment_changes_nothing():
    case = site(8, 2, 1, 0.5, None, 0.7, 700, upstream_slope=0.4)
    for entered in ({}, {"materials.sediment": 17.7}):
        result = danmen.check(danmen.load(case, {"materials.weights": "course"} | entered))
        assert result.details["cases"]["type-1"]["horizontal"] == pytest.approx(11.8 * 36 + 7.9 * 32 / 3)
