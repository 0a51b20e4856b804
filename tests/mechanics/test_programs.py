import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from danmen.mechanics.programs import Program
from danmen.mechanics.terms import Term, choose, round_half_up

COLUMN = arrays(float, 5, elements=st.floats(-50, 50))


def formula(a, b, m):
    shared = a * b / 2
    return round_half_up(choose(shared * m > a, abs(shared * m - b) * (shared * m), a + a) + shared, 2)


@given(COLUMN, COLUMN, st.lists(st.floats(0, 2), min_size=2, max_size=3))
def test_a_replayed_formula_gives_the_same_bits_and_spares_its_inputs(a, b, slopes):
    program = Program(formula(*(Term("given", 1.0, symbol=name) for name in "abm")), late=["m"])
    prepared = program.prepare({"a": a, "b": b})
    for m in slopes:
        assert np.array_equal(program.run(prepared, {"m": m}), formula(a, b, m))
