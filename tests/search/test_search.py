import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from danmen.constraints import Check, Dimension, LoadCase, Problem, Quantity, Rule
from danmen.search.outcome import search


def check(demand, limit):
    return Check(Rule("rule", "rule", ""), LoadCase("case", "case"), demand, limit)


def problem(dimensions, cost, checks, **options):
    return Problem(tuple(dimensions), checks, lambda s: [Quantity("concrete", cost(s), "m3")], **options)


def test_a_narrow_cheap_island_is_found_beside_a_wide_dear_region():
    def checks(s):
        return [check(np.where(np.abs(s["x"] - 1.37) < 0.001, 0.0, 8.0), s["x"])]

    outcome = search(problem([Dimension("x", 1, 10, 0.01)], lambda s: s["x"], checks))
    assert outcome.best.section == {"x": 1.37}
    assert outcome.proven
    assert outcome.ruled_out == 37
    assert outcome.next_cheaper.section == {"x": 1.36}


def box(step_x, step_y, **options):
    """Least x + 4y with xy >= 16: the optimum is 16, at (8, 2)."""
    dimensions = [Dimension("x", 1, 30, step_x), Dimension("y", 1, 30, step_y)]
    return problem(
        dimensions, lambda s: s["x"] + 4 * s["y"], lambda s: [check(16, s["x"] * s["y"])], **options
    )


@pytest.mark.parametrize("steps", [(None, None), (1, None)])
def test_continuous_dimensions_give_the_closed_form_but_no_proof(steps):
    outcome = search(box(*steps))
    assert outcome.best.passed
    assert not outcome.proven
    assert outcome.best.cost == pytest.approx(16, rel=1e-6)
    assert not outcome.next_cheaper.passed


@pytest.mark.parametrize("too_large", [box(1e-4, 1e-4), box(0.1, 0.1, proof_limit=100)])
def test_a_grid_too_large_to_prove_says_so_and_repeats_itself(too_large):
    outcome = search(too_large)
    assert outcome.best.passed
    assert not outcome.proven
    assert outcome.best.cost == pytest.approx(16, rel=1e-4)
    assert search(too_large).best.section == outcome.best.section


@given(st.integers(0, 10**6), st.floats(0.5, 40))
def test_random_passing_regions_equal_brute_force_with_ties_to_the_lower_utilisation(seed, scale):
    table = np.random.default_rng(seed).uniform(0.1, 3, (7, 6)) * scale / 3

    def checks(s):
        return [check(table[np.rint(s["x"]).astype(int), np.rint(s["y"]).astype(int)], 1.0)]

    outcome = search(
        problem([Dimension("x", 0, 6, 1), Dimension("y", 0, 5, 1)], lambda s: 1 + s["x"] + s["y"], checks)
    )
    passing = [
        (x + y, table[x, y], x, y) for x, y in itertools.product(range(7), range(6)) if table[x, y] <= 1
    ]
    assert outcome.proven
    assert outcome.best.passed == bool(passing)
    expected = min(passing)[2:] if passing else np.unravel_index(table.argmin(), table.shape)
    assert tuple(outcome.best.section.values()) == expected


@pytest.mark.parametrize(("limit", "proven"), [(100, True), (5, False)])
def test_slow_checks_are_never_skipped(limit, proven):
    slow = problem(
        [Dimension("x", 1, 100, 1)],
        lambda s: s["x"],
        lambda s: [check(10, s["x"])],
        slow_checks=lambda s: [check(np.nan if s["x"] < 61 else 0, 1)],
        slow_limit=limit,
    )
    outcome = search(slow)
    assert (outcome.best.section, outcome.proven) == ({"x": 61}, proven)
    assert (slow.constraints([[60, 61]]).min(axis=0) >= 0).tolist() == [False, True]
