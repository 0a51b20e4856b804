import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

import danmen
from tests.support import CASES, check_named, shipped

E = 1.4e6


def direct_stiffness_frame(tier, ratio, storeys):
    """One column of an endless frame on a fixed base, in mm. Unknowns: sway and rotation at each joint."""
    stiffness, load, above = np.zeros((2 * storeys + 2,) * 2), np.zeros(2 * storeys + 2), 0.0
    h = tier
    bending = np.array(
        [
            [12, 6 * h, -12, 6 * h],
            [6 * h, 4 * h * h, -6 * h, 2 * h * h],
            [-12, -6 * h, 12, -6 * h],
            [6 * h, 2 * h * h, -6 * h, 4 * h * h],
        ]
    )
    for n in range(storeys):
        y = (n + 1) * tier
        inertia = y * (0.35 * (1 + y / 10)) ** 3 / 12
        stiffness[2 * n : 2 * n + 4, 2 * n : 2 * n + 4] += E * inertia / h**3 * bending
        stiffness[2 * n + 1, 2 * n + 1] += 12 * E * ratio * inertia / tier
        shear = quad(lambda z: 0.2 * 2.5 * (1.4 + 1.5 * ratio) * z * 0.35 * (1 + z / 10), 0, y)[0]
        load[2 * n], above = shear - above, shear
    return 1000 * np.linalg.solve(stiffness[:-2, :-2], load[:-2])[0]


def frame_ratios():
    for tier, ratio, storeys in itertools.product((5, 10), (1, 1 / 2, 1 / 4), (1, 2, 4, 7)):
        sizes = {
            "section__spacing": tier,
            "section__stiffness_ratio": ratio,
            "section__height": tier * storeys,
        }
        yield danmen.check(shipped("buttress/frame", loads__deck_share=0.4, **sizes)).details[
            "deflection_mm"
        ] / direct_stiffness_frame(tier, ratio, storeys)


def test_the_frame_formula_is_on_the_safe_side_of_a_direct_stiffness_frame():
    ratios = list(frame_ratios())
    assert 1 < min(ratios) < max(ratios) < 3


def bar_model(bays, tier):
    """Bars between two anchors, each stiff as concrete when it shortens and as steel when it stretches; mm."""
    soft, stiff = 15 * E * tier["steel_area_cm2"] / 1e4 / 10, E * tier["concrete_area_m2"] / 10
    for stretched in range(1, bays):
        k = np.where(np.arange(bays) < stretched, soft, stiff)
        matrix = np.diag(k[:-1] + k[1:]) - np.diag(k[1:-1], 1) - np.diag(k[1:-1], -1)
        moved = np.linalg.solve(matrix, np.full(bays - 1, tier["load"]))
        if np.array_equal(np.diff([0, *moved, 0]) > 0, k == soft):
            return 1000 * moved.max()
    raise AssertionError("no consistent state")


@pytest.mark.parametrize("rounded", [False, True])
@pytest.mark.parametrize("bays", [2, 3, 6, 10, 17, 30])
def test_the_strut_formula_is_on_the_safe_side_of_a_bar_model(bays, rounded):
    details = danmen.check(
        shipped(
            "buttress/anchored-struts",
            section__bays=bays,
            section__strut_size=1,
            rules__round_bays_up=rounded,
        )
    ).details
    exact = bar_model(bays, details["tiers"][2])
    assert exact < details["deflection_mm"]
    if (bays, rounded) == (10, False):
        assert (exact, details["deflection_mm"]) == pytest.approx((11.65, 13.30), abs=0.005)


@pytest.fixture(scope="module")
def whole():
    return danmen.design(shipped("buttress/whole-dam"))


def test_the_whole_dam_rests_on_checks_and_not_on_an_edge(whole):
    assert whole.passed
    assert whole.proven
    assert not whole.warnings
    assert max(each.utilisation for each in whole.checks if not each.rule.sized) > 0.95
    assert whole.concrete == pytest.approx(
        min(each["concrete"] for each in whole.details["schemes"].values() if each["passed"])
    )
    assert whole.concrete == pytest.approx(sum(whole.details["members"].values()))


def test_a_coarser_grid_equals_checking_every_section():
    grid = {
        "spacing": [5, 8],
        "thickness_factor": [0.8, 1.3],
        "strut_size": [1, 1.5, 3],
        "bays": [8, 12, 16],
        "rigid_bays": [3, 4],
        "stiffness_ratio": [0.3],
    }
    passing = []
    for scheme, values in itertools.product(
        ("frame", "struts", "rigid-blocks"), itertools.product(*grid.values())
    ):
        section = {f"section__{name}": value for name, value in zip(grid, values, strict=True)}
        if scheme == "rigid-blocks" or (section.pop("section__bays"), section.pop("section__rigid_bays")) == (
            8,
            3,
        ):
            result = danmen.check(shipped("buttress/whole-dam", section__scheme=scheme, **section))
            passing += [(result.concrete, scheme)] if result.passed else []
    ranges = {f"section__{name}": values for name, values in grid.items()}
    assert (
        danmen.design(shipped("buttress/whole-dam", **ranges)).concrete
        == min(x for x in passing if x[1] == "rigid-blocks")[0]
    )
    del ranges["section__bays"]
    assert (
        danmen.design(shipped("buttress/whole-dam", section__scheme=["frame", "struts"], **ranges)).concrete
        == min(x for x in passing if x[1] != "rigid-blocks")[0]
    )


@given(st.floats(8, 60), st.floats(3, 12), st.floats(0.7, 1.5))
def test_one_bay_by_integration(height, spacing, factor):
    sizes = {
        "section__height": height,
        "section__spacing": spacing,
        "section__thickness_factor": factor,
        "section__strut_size": 1.2,
    }
    result = danmen.check(
        shipped("buttress/whole-dam", section__scheme="struts", section__crest_length=80, **sizes)
    )
    members, bays, tiers = result.details["members"], result.section["bays"], result.details["tiers"]
    buttress = quad(lambda y: y * 0.35 * factor * (1 + y / 10), spacing / 2, height + spacing / 2)[0]
    assert members["buttresses"] == pytest.approx((bays + 1) * buttress)
    assert members["struts"] == pytest.approx(
        bays * spacing * sum(tier["concrete_area_m2"] for tier in tiers)
    )
    weight = 2.5 * 9.81 * (buttress + (members["deck"] + members["struts"]) / bays)
    thrust = 9.81 * spacing * height**2 / 2
    sliding = check_named(result, "sliding")
    assert (sliding.demand, sliding.limit) == pytest.approx((thrust, 0.75 * (weight + 0.9 * thrust)))
    # The top band of deck, redone by hand: balanced-section bending and mean shear.
    thickness = tiers[0]["deck_thickness"]
    load, depth = spacing / 2 + 2.5 * thickness * 0.9 / np.hypot(1, 0.9), thickness - 0.08
    assert load * spacing**2 / 8 <= 300 / 2 * (3 / 11) * (10 / 11) * depth**2 * (1 + 1e-9)
    assert load * spacing / 2 <= 45 * (10 / 11) * depth * (1 + 1e-9)


def test_opening_the_spacing_without_a_foundation_says_why(run):
    done = run(
        "design", CASES / "buttress/anchored-struts.toml", "--set", "section.spacing={min=5,max=15,step=1}"
    )
    assert done.exit_code == 2
    assert "foundation: " in done.stderr
    assert "without end" in done.stderr


def test_a_tall_frame_fails_and_points_to_the_anchored_schemes(run):
    done = run("design", CASES / "buttress/frame.toml", "--set", "section.height=40")
    assert done.exit_code == 1
    assert "anchored schemes" in done.stdout


def test_more_rigid_bays_than_bays_is_refused():
    with pytest.raises(danmen.InputError, match="do not fit together"):
        danmen.check(
            shipped(
                "buttress/anchored-struts",
                section__scheme="rigid-blocks",
                section__rigid_bays=10,
                section__strut_size=1,
            )
        )


def test_the_walls_shear_counts_in_the_deflection():
    sizes = {
        "section__spacing": 5,
        "section__bays": 12,
        "section__rigid_bays": 4,
        "section__thickness_factor": 0.8,
        "section__strut_size": 1,
    }
    result = danmen.check(
        shipped("buttress/whole-dam", section__scheme="rigid-blocks", section__height=50, **sizes)
    )
    block, loads = result.details["block"], np.array([tier["load"] for tier in result.details["tiers"]])
    # Tier by tier: the shear follows the tiers' own loads, and the walls taper to 0.3 m.
    depths = np.arange(2.5, 50, 5)
    base_shear = check_named(result, "wall_shear").demand * block["wall_thickness"]
    stresses = (
        base_shear * np.cumsum(loads) / loads.sum() / (0.3 + (block["wall_thickness"] - 0.3) * depths / 50)
    )
    assert block["shear_deflection_mm"] == pytest.approx(
        1000 * 5 * stresses.sum() * 2.4 / (E * 9.81), rel=0.15
    )
    assert result.details["deflection_mm"] > block["deflection_mm"] + block["shear_deflection_mm"]
    assert check_named(result, "bearing", "block-full").demand > check_named(
        result, "bearing", "full-reservoir"
    ).demand + block["moment"] / (20 * 52.5 * 1.75)


def test_thin_members_fail_without_a_foundation_too():
    result = danmen.check(
        shipped("buttress/anchored-struts", section__thickness_factor=0.1, section__strut_size=1.33)
    )
    assert [each.name for each in result.checks if not each.passed] == ["buttress_thickness"]


def test_an_entered_weight_that_hides_a_failure_and_an_idle_key_are_flagged():
    result = danmen.design(shipped("buttress/frame", loads__deck_share=0.4, section__rigid_bays=2))
    assert ["rigid_bays" in result.warnings[0], "this section fails" in result.warnings[-1]] == [True, True]
