"""A traced step as its three printed forms: symbols, substituted numbers and result."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from danmen.document.numbers import decimals_of, fixed, is_unbounded, plain
from danmen.mechanics.terms import OPERATIONS, Term, round_half_up

_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_MOST_EXTRA_DIGITS = 10
_POWERS = {2.0: "²", 3.0: "³"}


class PrintedFormula(NamedTuple):
    symbolic: str
    substituted: str
    result: str


def shown_decimals(term: Term) -> int:
    """An input prints in full; a step prints to its stated digits."""
    return term.digits if term.op == "step" else decimals_of(term.value, term.digits)


def printed(step: Term) -> PrintedFormula:
    """The operands get as many decimals as a calculator needs to arrive at the printed result."""
    result = fixed(step.value, shown_decimals(step))
    if step.op != "step":
        return PrintedFormula("", "", result)
    formula = step.args[0]
    if is_unbounded(step.value) or _taken(formula).op in ("constant", "root"):
        return PrintedFormula("", "", result)
    with np.errstate(all="ignore"):
        enough = (n for n in range(_MOST_EXTRA_DIGITS) if fixed(_redo(formula, n), step.digits) == result)
        extra = next(enough, _MOST_EXTRA_DIGITS)
    symbolic = _write(formula, lambda leaf: leaf.symbol, "·")[0]
    return PrintedFormula(symbolic, _write(formula, lambda leaf: _operand(leaf, extra), "×")[0], result)


def _operand_decimals(leaf: Term, extra: int) -> int:
    least = shown_decimals(leaf) if leaf.op == "step" else decimals_of(leaf.value, leaf.digits, 4)
    return decimals_of(leaf.value, least, least + extra)


def _operand(leaf: Term, extra: int) -> str:
    return fixed(leaf.value, _operand_decimals(leaf, extra), commas=False)


def _constant(value: float) -> str:
    return "π" if value == np.pi else plain(value, most=12).replace(",", "")


def _taken(term: Term) -> Term:
    while term.op == "if":
        term = term.args[1] if term.args[0].value else term.args[2]
    return term


def _redo(term: Term, extra: int) -> float:
    """What a reviewer gets from the printed operands."""
    term = _taken(term)
    if term.op == "constant":
        return term.value
    if term.op in ("given", "step"):
        return float(round_half_up(term.value, _operand_decimals(term, extra)))
    return float(OPERATIONS[term.op](*(_redo(arg, extra) for arg in term.args)))


def _write(term: Term, name: Callable[[Term], str], times: str) -> tuple[str, int]:
    """The text of `term`, and how tightly it binds."""
    term = _taken(term)
    if term.op in ("constant", "given", "step"):
        text = _constant(term.value) if term.op == "constant" else name(term)
        return text, _SUM if text.startswith("-") else _ATOM
    parts = [_write(arg, name, times) for arg in term.args]

    def part(index: int, binding: int) -> str:
        text, own = parts[index]
        return text if own >= binding else f"({text})"

    match term.op:
        case "+":
            return f"{part(0, _SUM)} + {part(1, _PRODUCT if parts[1][0].startswith('-') else _SUM)}", _SUM
        case "-":
            return f"{part(0, _SUM)} - {part(1, _PRODUCT)}", _SUM
        case "*":
            return f"{part(0, _PRODUCT)}{times}{part(1, _PRODUCT)}", _PRODUCT
        case "/":
            return f"{part(0, _PRODUCT)}/{part(1, _POWER)}", _PRODUCT
        case "^":
            raised = _POWERS.get(term.args[1].value) if term.args[1].op == "constant" else None
            return part(0, _ATOM) + (raised or f"^{part(1, _ATOM)}"), _POWER
        case "neg":
            return f"-{part(0, _PRODUCT)}", _SUM
        case "abs":
            return f"|{parts[0][0]}|", _ATOM
        case "sqrt":
            return f"√({parts[0][0]})", _POWER
        case "sin" | "cos" | "tan" if times == "×":
            return f"{term.op}({part(0, _ATOM)}°)", _ATOM
    return f"{term.op}({', '.join(text for text, _ in parts)})", _ATOM
