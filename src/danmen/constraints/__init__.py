"""A design problem stated once: dimensions, quantities and checks."""

from danmen.constraints.check import TOLERANCE, Check, LoadCase, NeededInput, Rule
from danmen.constraints.dimension import Dimension
from danmen.constraints.policy import Policy
from danmen.constraints.problem import Problem, Quantity, Section, Trial

__all__ = [
    "TOLERANCE",
    "Check",
    "Dimension",
    "LoadCase",
    "NeededInput",
    "Policy",
    "Problem",
    "Quantity",
    "Rule",
    "Section",
    "Trial",
]
