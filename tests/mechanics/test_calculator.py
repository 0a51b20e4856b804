from decimal import ROUND_HALF_UP, Decimal

from hypothesis import example, given
from hypothesis import strategies as st

from danmen.mechanics.terms import round_half_up


@given(st.integers(-(10**8), 10**8), st.integers(0, 200).map(lambda n: n * 250))
@example(19647, 2500)
def test_half_up_equals_decimal_arithmetic(force, arm):
    exact = (Decimal(force) * Decimal(arm) / 10**6).quantize(Decimal("0.001"), ROUND_HALF_UP)
    assert round_half_up((force / 1000) * (arm / 1000), 3) == float(exact)
