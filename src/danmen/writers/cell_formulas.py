"""A traced formula as a spreadsheet's."""

from __future__ import annotations

from collections.abc import Callable

from danmen.constraints import TOLERANCE
from danmen.mechanics.terms import Term, Value, as_term

_BINDING = {"<": 0, "<=": 0, "+": 1, "-": 1, "*": 2, "/": 2, "^": 3}
_FUNCTIONS = {
    "root": "{}",
    "neg": "(-({}))",
    "sin": "SIN(RADIANS({}))",
    "cos": "COS(RADIANS({}))",
    "tan": "TAN(RADIANS({}))",
    "atan": "DEGREES(ATAN({}))",
    "ceil": "(-INT(1E-9-({})))",
    "floor": "INT({}+1E-9)",
}


def expression(value: Value, address: Callable[[Term], str], binding: int = 0) -> str:
    """`address` gives the cell of each input and named step."""
    term = as_term(value)
    if term.op in ("given", "step"):
        return address(term)
    if term.op == "constant":
        text = (
            f"{term.value:.17g}".upper()
            if float(f"{term.value:.15g}") != term.value
            else f"{term.value:.15g}".upper()
        )
        return f"({text})" if term.value < 0 else text
    if term.op in _BINDING:
        own = _BINDING[term.op]
        text = expression(term.args[0], address, own) + term.op + expression(term.args[1], address, own + 1)
        return text if own >= binding else f"({text})"
    arguments = ",".join(expression(arg, address) for arg in term.args)
    return _FUNCTIONS.get(term.op, term.op.upper() + "({})").format(arguments)


def definition(step: Term, address: Callable[[Term], str]) -> str:
    formula = expression(step.args[0], address)
    # The inner rounding removes the float dust that would put 49.1175 on the wrong side of the half.
    return f"ROUND(ROUND({formula},9),{step.digits})" if step.rounded else formula


def holds(demand: Value, limit: Value, address: Callable[[Term], str]) -> str:
    return f"{expression(demand, address, 1)}<={expression(limit, address, 2)}*(1+{TOLERANCE:.0E})"
