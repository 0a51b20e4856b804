"""A traced formula replayed on arrays: only what it needs, each part once, in the same floating-point order."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from danmen.mechanics.terms import OPERATIONS, Numbers, Term

_IN_PLACE: tuple[Callable[..., Any], ...] = (np.add, np.subtract, np.multiply, np.divide, np.abs)

Registers: TypeAlias = dict[int, Numbers]


class _Instruction(NamedTuple):
    target: int
    function: Callable[..., Any]
    operands: tuple[int, ...]
    spent: list[int]
    """Registers that nothing reads afterwards. Freeing them keeps the work in the processor's cache."""


class Program:
    """`prepare` computes all that does not depend on the `late` inputs; `run` does the rest, as often as needed."""

    def __init__(self, formula: Term, late: Collection[str]) -> None:
        self._inputs: dict[str, int] = {}
        self._constants: Registers = {}
        self._early: list[_Instruction] = []
        self._late: list[_Instruction] = []
        self._numbers: dict[Any, int] = {}
        self._late_registers = {self._register(("given", name)) for name in late}
        self._late_inputs = {name: self._register(("given", name)) for name in late}
        self._result = self._compile(formula)
        self._kept = {each for step in self._late for each in step.operands} | {self._result}
        for steps, kept in ((self._early, self._kept), (self._late, {self._result})):
            last_use = {operand: step for step in steps for operand in step.operands}
            for operand in last_use.keys() - kept:
                last_use[operand].spent.append(operand)

    def _register(self, identity: Any) -> int:
        return self._numbers.setdefault(identity, len(self._numbers))

    def _compile(self, formula: Term) -> int:
        """Without recursion: an iterated solver makes a deep formula."""
        done: dict[int, int] = {}
        stack = [formula]
        while stack:
            term = stack[-1]
            if waiting := [arg for arg in term.args if id(arg) not in done]:
                stack += waiting
            else:
                done[id(stack.pop())] = self._emit(term, tuple(done[id(arg)] for arg in term.args))
        return done[id(formula)]

    def _emit(self, term: Term, operands: tuple[int, ...]) -> int:
        if term.op == "given":
            return self._inputs.setdefault(term.symbol, self._register(("given", term.symbol)))
        if term.op == "constant":
            self._constants[self._register(term.value)] = term.value
            return self._register(term.value)
        if term.op == "/" and self._constants.get(operands[1]) == 2:
            # Exactly the same number, at a third of the cost.
            return self._emit(Term("*", 0.0), (operands[0], self._emit(Term("constant", 0.5), ())))
        if (term.op, operands) not in self._numbers:
            step = _Instruction(self._register((term.op, operands)), OPERATIONS[term.op], operands, [])
            if self._late_registers.isdisjoint(operands):
                self._early.append(step)
            else:
                self._late.append(step)
                self._late_registers.add(step.target)
        return self._numbers[term.op, operands]

    def prepare(self, inputs: Mapping[str, Numbers]) -> Registers:
        registers = self._constants | {
            self._inputs[name]: inputs[name] for name in self._inputs.keys() - self._late_inputs
        }
        return {
            number: value
            for number, value in _execute(self._early, registers).items()
            if number in self._kept
        }

    def run(self, prepared: Registers, late: Mapping[str, Numbers]) -> Numbers:
        registers = prepared | {number: late[name] for name, number in self._late_inputs.items()}
        return _execute(self._late, registers)[self._result]


def _execute(steps: list[_Instruction], registers: Registers) -> Registers:
    own: set[int] = set()
    for target, function, operands, spent in steps:
        values = [registers[each] for each in operands]
        scratch = [
            value for each in spent if type(value := registers.pop(each)) is np.ndarray and each in own
        ]
        if function in _IN_PLACE:
            registers[target] = function(*values, out=scratch[0] if scratch else None)
            own.add(target)
        else:
            registers[target] = function(*values)
    return registers
