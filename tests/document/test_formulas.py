import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from danmen.document.formulas import printed
from danmen.mechanics.calculator import Calculator
from danmen.mechanics.terms import choose, sin
from tests.support import on_a_calculator

FORMULAS = [
    lambda a, b, c: a - (b - c),
    lambda a, b, c: a / (b * b + 1) / (c * c + 2),
    lambda a, b, c: -(a**2) + (-b) ** 2 * (a + -c),
    lambda a, b, c: abs(a - b) * np.sqrt(abs(c)) + abs(c) ** 1.5,
    lambda a, b, c: choose(a > b, a - b, np.maximum(b, c)) * sin(c),
]


@given(st.sampled_from(FORMULAS), st.tuples(*[st.floats(-90, 90)] * 3), st.booleans())
def test_the_printed_numbers_give_the_printed_result(formula, numbers, rounded):
    calc = Calculator(rounded, traced=True)
    operands = [
        calc.step(name, calc.given(name, value) / 3) for name, value in zip("abc", numbers, strict=True)
    ]
    step = calc.step("y", formula(*operands))
    _, substituted, result = printed(step)
    assert on_a_calculator(substituted) == pytest.approx(float(result.replace(",", "")), abs=0.00050001)
    assert step.value == pytest.approx(
        formula(*(each.value for each in operands)), abs=0.00051 * rounded + 1e-9
    )


def test_a_load_prints_as_on_the_manuals_sheet():
    calc = Calculator(rounded=True, traced=True)
    n, h, weight = calc.given("n", 0.2, digits=2), calc.given("h", 8, digits=2), calc.given("ω", 23, digits=1)
    assert printed(calc.step("D1", n * h**2 * weight / 2)) == ("n·h²·ω/2", "0.20×8.00²×23.0/2", "147.200")
