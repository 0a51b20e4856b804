"""A result for the terminal."""

from __future__ import annotations

from danmen.document.blocks import Document, Heading
from danmen.model.result import Result
from danmen.presentation.tables import CHECKS, check_table
from danmen.sheets.answer import answer, not_checked, what_blocks, why_cheapest
from danmen.structures.registry import structure_named


def summary(result: Result) -> Document:
    case, structure = result.case, structure_named(result.case.structure)
    body = [
        *what_blocks(result),
        Heading(CHECKS),
        check_table(case, result.checks),
        *structure.summary(case, result),
        *why_cheapest(result),
        *not_checked(result),
    ]
    return Document(
        case.title or structure.label, structure.label if case.title else "", answer(result), body
    )


def brief(result: Result) -> Document:
    """The answer alone."""
    return Document(
        result.case.title or structure_named(result.case.structure).label,
        "",
        answer(result),
        what_blocks(result),
    )
