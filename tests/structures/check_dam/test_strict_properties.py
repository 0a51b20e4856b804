"""Under strict, a search cannot gain from a load.

Mechanics allows these exceptions, so they are not among the changes tried:
- Heavier sediment or a heavier debris flow also weighs on a sloping back, and holds the dam down.
- Sediment of a lower friction angle pushes harder, which may relieve the heel. It is a property of the load, and never absent.
- A deeper tailwater pushes back. It is tried against none, but not against a shallower one.
- A larger flood raises the spillway's sides, which may then hold a debris flow.
"""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import danmen
from danmen.solve import design_case

SITES = st.fixed_dictionaries(
    {
        "section.height": st.floats(2, 14.9),
        "section.crest_width": st.floats(1.5, 4),
        "section.downstream_slope": st.sampled_from([None, [0, 0.2, 0.5, 0.9]]),
        "loads.type": st.integers(1, 5),
        "loads.overflow_depth": st.floats(0, 3),
        "loads.uplift_factor": st.none() | st.floats(0.1, 0.7),
        "loads.seismic_coefficient": st.none() | st.floats(0.05, 0.3),
        "materials.water": st.floats(9.8, 11.8),
        "foundation.friction": st.floats(0.4, 0.8),
    }
)
# Over the weight of the dam's tallest column, near which the heel of the empty dam governs.
BEARING = st.floats(0.8, 2.5)
FIXED = {"structure": "check-dam", "strict": True, "rules": {"least_crest_width": 1.5}}


def case_of(site, bearing):
    return site | {"foundation.allowable_bearing": 23 * site["section.height"] * bearing}


def least_concrete(keys):
    result = design_case(danmen.load(FIXED, keys), explain=False)
    return result.concrete if result.passed else math.inf


@pytest.mark.parametrize(
    ("key", "worse"),
    [
        ("loads.overflow_depth", lambda depth, by: depth + 3 * by),
        ("loads.uplift_factor", lambda factor, by: (factor or 0) + 0.3 * by),
        ("loads.seismic_coefficient", lambda seismic, by: (seismic or 0) + 0.2 * by),
        ("foundation.friction", lambda friction, by: friction * (1 - by / 2)),
        ("foundation.allowable_bearing", lambda bearing, by: bearing * (1 - by / 2)),
    ],
)
@settings(max_examples=15)
@given(SITES, BEARING, st.floats(0.01, 1))
def test_more_load_or_weaker_ground_never_gives_less_concrete(key, worse, site, bearing, by):
    keys = case_of(site, bearing)
    assert least_concrete(keys | {key: worse(keys[key], by)}) >= least_concrete(keys)


@pytest.mark.parametrize(
    "load",
    [
        {"loads.overflow_depth": [0.3, 1, 3]},
        {"loads.uplift_factor": [0.2, 0.6, 1]},
        {"loads.seismic_coefficient": [0.05, 0.15, 0.3]},
        {"loads.tailwater_depth": [0.5, 1, 2]},
        {"loads.normal_tailwater_depth": [0.5, 1, 2]},
        {"debris_flow": [{"depth": 1, "speed": 4, "unit_weight": 18}]},
    ],
    ids=lambda load: next(iter(load)),
)
@settings(max_examples=10)
@given(SITES, BEARING)
def test_a_load_that_may_be_absent_never_turns_ng_into_ok(load, site, bearing):
    [key] = load
    without = case_of(site, bearing) | {key: 0 if key == "loads.overflow_depth" else None}
    case = danmen.load(FIXED, without | {"section.downstream_slope": 0.2, "section.upstream_slope": 0})
    sections = {"section.downstream_slope": "0:0.9:0.15", "section.upstream_slope": "0:1.5:0.05"}
    alone = danmen.sweep(case, sections)
    loaded = danmen.sweep(case, load | sections)
    assert set(loaded["error"]) == {""}
    assert not (loaded["passed"].reshape(-1, len(alone["passed"])) & ~alone["passed"]).any()
