"""The manual's five worked examples, and the course's exercise."""

import pytest

import danmen
from tests.support import check_named, published, shipped

EXAMPLES = published("check-dam")["examples"]
each_example = pytest.mark.parametrize("example", EXAMPLES, ids=lambda e: f"type-{e['inputs']['type']}")


@each_example
def test_design_finds_the_printed_section(example):
    inputs = example["inputs"]
    for rounding in ("sheet", "exact"):
        result = danmen.design(shipped(f"check-dam/type-{inputs['type']}", rounding=rounding))
        assert result.passed
        assert result.proven
        assert result.section == {name: inputs[name] for name in result.section}


@each_example
def test_sheet_arithmetic_gives_every_printed_cell(example):
    name = f"type-{example['inputs']['type']}"
    result = danmen.design(shipped(f"check-dam/{name}"))
    found = result.details["cases"][name]
    assert {x["name"]: [x["force"], x["arm"], x["moment"]] for x in found["loads"]} == example["loads"]
    found |= {"base": result.details["base_width"], "area": result.concrete}
    assert {key: found[key] for key in example["totals"]} == example["totals"]


def test_the_type_5_section_fails_as_type_4():
    fixed = {"section__downstream_slope": 0.25, "section__upstream_slope": 0}
    assert not danmen.check(shipped("check-dam/type-5", **fixed)).details["types"]["type-4"]["passed"]
    third = check_named(danmen.check(shipped("check-dam/type-5", loads__type=4, **fixed)), "middle_third")
    assert (third.demand, third.limit) == pytest.approx((0.810, 0.458), abs=0.001)


def test_course_exercise_computed_exactly():
    result = danmen.check(
        {
            "structure": "check-dam",
            "section": {"height": 5, "crest_width": 1.5, "downstream_slope": 0.3, "upstream_slope": 0},
            "loads": {"type": 4, "overflow_depth": 0.5},
            "materials": {"weights": "course"},
            "foundation": {"ground": "gravel"},
        }
    )
    found = result.details["cases"]["type-4"]
    expected = {
        "vertical": 255.975,
        "horizontal": 85.8125,
        "resisting_moment": 472.35,
        "overturning_moment": 194.010,
        "eccentricity": 0.4126,
        "toe_pressure": 155.74,
        "heel_pressure": 14.91,
    }
    assert {key: found[key] for key in expected} == pytest.approx(expected, rel=4e-4)
