import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from danmen.constraints import Check, Dimension, LoadCase, Rule


def check(demand, limit):
    return Check(Rule("rule", "rule", ""), LoadCase("case", "case"), demand, limit)


@pytest.mark.parametrize(
    ("demand", "limit", "passed"),
    [
        (1, 1, True),
        (0, 0, True),
        (1 + 1e-10, 1, True),
        (1 + 1e-8, 1, False),
        (math.nan, 1, False),
        (1, math.nan, False),
        (math.inf, math.inf, False),
        (1, -1, False),
    ],
)
def test_equality_passes_and_nan_never_does(demand, limit, passed):
    assert check(demand, limit).passed == check(demand, limit).settled().passed == passed


@given(st.floats(-1e11, 1e11) | st.just(math.nan), st.floats(-1e11, 1e11) | st.just(math.nan))
def test_margin_and_utilisation_are_finite_and_agree_with_the_verdict(demand, limit):
    found = check(demand, limit)
    assert abs(found.margin) <= 2
    assert 0 <= found.utilisation <= 999
    assert found.margin >= -2e-9 if found.passed else found.utilisation > 1


def test_steps_print_clean_and_stop_inside_the_range():
    dimension = Dimension("m", 0, 0.38, 0.05)
    assert [float(dimension.at(index)) for index in range(dimension.count)] == [
        0,
        0.05,
        0.1,
        0.15,
        0.2,
        0.25,
        0.3,
        0.35,
    ]
