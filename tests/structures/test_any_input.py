"""Whatever is entered ends in a finite result or a clear refusal."""

import io
import json
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import danmen
from danmen.model.keys import dotted_fields, numbers_in
from danmen.sheets.calculation import calculation
from danmen.sheets.summary import summary
from danmen.writers.terminal import Terminal
from tests.support import shipped

FEW_BARS = ["D13@250", "D25@125"]
BASES = {
    "check-dam": lambda: shipped(
        "check-dam/type-3", loads__uplift_factor=0.4, loads__seismic_coefficient=0.12
    ),
    "whole-check-dam": lambda: shipped("check-dam/rainfall-to-cost", spillway__bottom_width=[6, 9]),
    "block": lambda: shipped("abutment/funakawa"),
    "gallery": lambda: shipped("abutment/kitakawachi-left"),
    "slab": lambda: shipped(
        "abutment/tono-cl-0.6", levels__normal=278, loads__seismic_wave=0.3, section__length=[20, 30, 40]
    ),
    "buttress": lambda: shipped(
        "buttress/whole-dam", section__spacing=[5, 8], section__thickness_factor=1, section__strut_size=[1, 3]
    ),
    "struts": lambda: shipped("buttress/anchored-struts"),
    "sluice": lambda: shipped(
        "sluice/sample",
        section__top_bars=FEW_BARS,
        section__bottom_bars=FEW_BARS,
        level2__steps=2,
        section__spans=2,
    ),
}
NONSENSE = [
    0,
    -1,
    1e-300,
    1e300,
    math.nan,
    math.inf,
    10**400,
    "",
    "x",
    "1:0.2",
    True,
    [],
    [1, 2],
    [[1]],
    {},
    {"min": 1, "max": 2},
    None,
]


def changes_to(case):
    """Each key at the ends of its range, anywhere within it, or set to nonsense."""
    keys = {
        name: field.key for name, field in dotted_fields(type(case)).items() if float in field.accepts.scalars
    }
    keys |= {name: key for name, key, _ in numbers_in(case)}
    choices = {
        name: field.accepts.choices or (True, False)
        for name, field in dotted_fields(type(case)).items()
        if field.accepts.choices or bool in field.accepts.scalars
    }

    def value_of(name):
        if name in choices:
            return st.sampled_from(choices[name])
        least, most = (end * keys[name].scale(case.units) for end in (keys[name].least, keys[name].most))
        return st.sampled_from([least, most]) | st.floats(least, most)

    sensible = st.sampled_from(sorted({*keys, *choices})).flatmap(
        lambda name: st.tuples(st.just(name), value_of(name))
    )
    nonsense = st.tuples(st.sampled_from(sorted(dotted_fields(type(case)))), st.sampled_from(NONSENSE))
    return st.lists(st.one_of(sensible, sensible, sensible, nonsense), min_size=1, max_size=3).map(dict)


def ends_well(case, changes):
    try:
        result = danmen.design(danmen.load(case, changes))
    except danmen.InputError as error:
        assert error.key
        assert error.message.ja
        return
    document = json.loads(json.dumps(result.to_dict("ja"), allow_nan=False))
    assert all(
        math.isfinite(check[name])
        for check in document["checks"]
        for name in ("demand", "limit", "utilisation")
    )
    assert result.passed == all(check["utilisation"] <= 1 + 1e-8 for check in document["checks"])
    assert result.concrete > 0
    Terminal(io.StringIO(), "ja").show(summary(result))
    assert calculation(result).body


@pytest.mark.parametrize("name", BASES)
@settings(max_examples=40)
@given(st.data())
def test_any_input_ends_in_a_result_or_a_refusal(name, data):
    case = BASES[name]()
    ends_well(case, data.draw(changes_to(case)))
