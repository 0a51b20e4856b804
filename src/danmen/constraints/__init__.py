"""A design problem stated once: dimensions, quantities and checks."""

from danmen.constraints.check import TOLERANCE, Check, Cure, LoadCase, Rule
from danmen.constraints.dimension import Dimension
from danmen.constraints.problem import Problem, Quantity, Section, Trial

__all__ = [
    "TOLERANCE",
    "Check",
    "Cure",
    "Dimension",
    "LoadCase",
    "Problem",
    "Quantity",
    "Rule",
    "Section",
    "Trial",
]
