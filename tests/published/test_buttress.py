"""Tables 4 to 9 of Mononobe's paper."""

import statistics
from fractions import Fraction

import pytest

import danmen
from tests.support import check_named, published, shipped

PRINTED = published("buttress")
# (rigid bays, height): the paper's slips, and what its own formula gives.
TABLE_8_SLIPS = {(1, 10): 0.194, (1, 20): 0.496, (3, 30): 0.308, (3, 40): 0.492, (3, 60): 0.985}


def test_table_9_the_search_finds_that_deflection_governs():
    result, printed = danmen.design(shipped("buttress/anchored-struts")), PRINTED["table9"]
    assert (result.section["strut_size"], result.governing, result.proven) == (1.33, "deflection", True)
    assert result.to_dict()["search"]["relaxed"]["section"]["strut_size"] == pytest.approx(1.3295, abs=1e-4)
    for name, within in (
        ("concrete_area_m2", 0.016),
        ("steel_area_cm2", 0.016),
        ("compression", 0.004),
        ("anchor_force", 0.004),
    ):
        assert [tier[name] for tier in result.details["tiers"]] == pytest.approx(printed[name], rel=within)


def test_with_six_bays_stress_governs_and_with_mild_steel_the_reserve():
    result = danmen.design(shipped("buttress/anchored-struts", section__bays=6))
    assert result.section["strut_size"] == 1.0
    assert {each.name: each.utilisation for each in result.checks}["strut_compression"] == pytest.approx(1)
    result = danmen.design(shipped("buttress/anchored-struts", materials__steel_yield=235))
    assert (result.section["strut_size"], result.governing) == (1.38, "steel_reserve")


def block(height, rigid):
    sizes = {"section__height": height, "section__rigid_bays": rigid, "section__strut_size": 1}
    return danmen.check(
        shipped(
            "buttress/anchored-struts", section__scheme="rigid-blocks", rules__full_eccentricity=0.25, **sizes
        )
    )


def cells(table):
    return [
        (int(m), h, x)
        for m, row in PRINTED[table].items()
        for h, x in zip(PRINTED["heights"], row, strict=True)
        if x is not None
    ]


@pytest.mark.parametrize(("rigid", "height", "printed"), cells("table5_deflection_mm_by_rigid_bays"))
def test_table_5_block_deflection(rigid, height, printed):
    last_digit = 10.0 ** -len(str(printed).partition(".")[2])
    assert block(height, rigid).details["block"]["deflection_mm"] == pytest.approx(printed, abs=last_digit)


@pytest.mark.parametrize(
    ("table", "case"), [("table6_rigid_bays_full", "block-full"), ("table7_rigid_bays_empty", "block-empty")]
)
def test_tables_6_and_7_rigid_bays_needed(table, case):
    # The utilisation falls with the square of the number of rigid bays.
    needed = [
        check_named(block(height, 1), "block_stability", case).utilisation ** 0.5
        for height in PRINTED["heights"]
    ]
    assert needed == pytest.approx(PRINTED[table], abs=0.01)


@pytest.mark.parametrize(("rigid", "height", "printed"), cells("table8_steel_percent_by_rigid_bays"))
def test_table_8_vertical_steel(rigid, height, printed):
    expected = TABLE_8_SLIPS.get((rigid, height), printed)
    # The print is a slide rule's: 2.14 stands where the formula gives 2.155.
    assert block(height, rigid).details["block"]["steel_percent"] == pytest.approx(
        expected, abs=0.015 if printed == 2.14 else 0.012
    )


def frame_deflection(spacing, ratio, height):
    sizes = {"section__spacing": spacing, "section__stiffness_ratio": ratio, "section__height": height}
    return danmen.check(shipped("buttress/frame", loads__deck_share=0.4, **sizes)).details["deflection_mm"]


def test_table_4_does_not_follow_from_its_own_formula():
    assert [frame_deflection(5, 1 / 3, height) for height in (5, 10, 15, 20)] == pytest.approx(
        [2.83, 5.88, 8.78, 11.49], abs=0.005
    )
    ratios = [
        frame_deflection(row["spacing"], float(Fraction(row["beta"])), height) / printed
        for row in PRINTED["table4_deflection_mm"]
        for height, printed in zip(row["heights"], row["values"], strict=True)
    ]
    assert (len(ratios), round(statistics.median(ratios), 2)) == (144, 0.89)
    assert sum(abs(ratio / 0.875 - 1) <= 0.05 for ratio in ratios) == 109
