"""Where the dam ends, and whether its spillway fits. Expected values are worked by hand."""

import math

import pytest

import danmen
from tests.structures.check_dam.test_advice import dam, slopes
from tests.support import advised_named, check_named, conditions_of

TROUGH = [[0, 10], [10, 0], [15, 0], [25, 10]]
# Its foundation is 1 m down, its crest at 4 and its wings' top at 5.3.
TROUGH_CONCRETE = 1.5 * ((5 + 17.6) / 2 * 6.3 - (3 + 4.3) / 2 * 1.3) + 0.3 * (5 * 25 / 2 + 2 * 125 / 6)


def in_valley(points, width=3, discharge=5, embedment=1, side=0.5, height=5, **overrides):
    return dam(
        height,
        1.5,
        5,
        flood={"discharge": discharge},
        spillway={"method": "weir", "bottom_width": width, "side_slope": side},
        valley={"points": points, "embedment": embedment, "wing_slope": 0},
        **slopes(0.3 if height < 6 else 0.2, 0.15 * (height > 5)) | overrides,
    )


@pytest.mark.parametrize(
    ("beyond", "centre"),
    [
        ([], None),
        ([[35, 2], [45, 10]], None),
        ([[35, 2]], None),
        ([[35, -3]], None),
        ([[35, -3], [45, 10]], 12.5),
    ],
    ids=["nothing", "a-hollow", "low-ground", "lower-than-the-bed", "a-deeper-hollow"],
)
def test_ground_beyond_a_bank_is_no_part_of_the_dam(beyond, centre):
    result = danmen.check(in_valley(TROUGH + beyond, valley__spillway_centre=centre))
    assert (result.concrete, result.details["valley"]["length"]) == pytest.approx((TROUGH_CONCRETE, 17.6))
    assert result.concrete == pytest.approx(130.92, abs=0.005)
    assert conditions_of(result) == ["spillway_centre"] * (beyond == [[35, -3]])
    assert any("Low ground beyond" in each for each in result.warnings) == bool(beyond)


def test_a_second_channel_behind_a_low_island_is_closed():
    result = danmen.check(in_valley([[0, 10], [10, 0], [15, 0], [18, 3], [20, 1], [29, 10]]))
    assert result.details["valley"]["length"] == pytest.approx(25.3 - 3.7)
    assert any("second channel" in each for each in result.warnings)


def test_the_height_counts_from_the_deepest_channel_that_the_dam_closes():
    def two_channels(bed, centre):
        points = [[0, 10], [10, 0], [15, 0], [20.5, 5.5], [26, bed], [30, bed], [45, 10]]
        return in_valley(points, valley__spillway_centre=centre)

    assert danmen.check(two_channels(-0.5, 12.5)).concrete < danmen.check(two_channels(0, 12.5)).concrete
    with pytest.raises(danmen.InputError, match="wider than the valley"):
        two_channels(-4.5, 12.5)


def test_a_survey_that_stops_short_of_a_bank_is_refused():
    with pytest.raises(danmen.InputError, match="survey ends"):
        in_valley([[0, 10], [10, 0], [15, 0], [20, 5], [25, 3]])


def test_the_spillway_moves_until_it_fits():
    points = [[0, 12], [2, 3], [20, 1], [30, 0], [31, 12]]
    result = danmen.check(in_valley(points, width=6))
    spillway = result.details["spillway"]
    # The wing ends where the bank is 1 m above its top, and is 1 m long.
    bank = 30 + (5 + spillway["height"]) / 12 - 1
    assert result.details["valley"]["spillway_centre"] == pytest.approx(
        bank - spillway["top_width"] / 2, abs=1e-4
    )
    assert advised_named(result, "wing_length").passed
    assert result.passed
    assert any("was moved" in each for each in result.warnings)
    with pytest.raises(danmen.InputError, match="wider than the valley"):
        in_valley(points, width=6, valley__spillway_centre=30)


@pytest.mark.parametrize(("slope", "keyed"), [(0, False), (0.4, False), (0.5, True), (1, True)])
def test_wings_that_barely_enter_the_banks_are_a_condition(slope, keyed):
    points = [[-15 * slope, 115], [0, 100], [12, 100], [12 + 15 * slope, 115]]
    result = danmen.check(in_valley(points, width=6, discharge=10, embedment=2, height=8))
    assert conditions_of(result) == ([] if keyed else ["wing_embedment"])
    assert keyed or f"only {2 * slope:.2f} m" in result.conditions[0].text


def test_a_cliff_part_way_up_a_bank_is_found():
    result = danmen.check(in_valley([[-10, 10], [0, 0], [8, 0], [9, 1], [9, 4], [19, 14]]))
    assert conditions_of(result) == ["wing_embedment"]


GORGE = [[0, 110], [2, 100], [12, 100], [14, 110]]


def test_a_spillway_wider_than_the_dam_fails_and_has_no_cheeks_in_the_air():
    result = danmen.check(in_valley(GORGE, width=10, discharge=30, embedment=2, side=1, height=6))
    top = check_named(result, "spillway_top")
    # The cheek, rising 1:1 from level 104, meets the foundation, which rises 1:0.2 from 98, 1.5 m out.
    assert (result.passed, top.demand, top.limit) == (False, pytest.approx(13.6), pytest.approx(13.0))
    faces = (10 + 12.4) / 2 * 6 * (math.hypot(1, 0.2) + math.hypot(1, 0.15)) + 2 * 2 * (1.2 * 1.5 / 2)
    assert result.quantities["formwork"].value == pytest.approx(faces + 2 * 1.5 * 1.5 * math.sqrt(2))


def test_a_search_leaves_wings_worth_the_name():
    limits = {"spillway__max_depth": 2.5, "spillway__stream_width": 10, "section__upstream_slope": None}
    widths = {"min": 3, "max": 10, "step": 0.5}
    result = danmen.design(
        in_valley(GORGE, width=widths, discharge=30, embedment=2, side=1, height=6, **limits)
    )
    assert result.details["spillway"]["top_width"] <= result.details["valley"]["length"]
    assert not advised_named(result, "wing_length").passed
    strict = result.strict_design.details
    assert strict["valley"]["length"] - strict["spillway"]["top_width"] >= 2
