"""The proof for many sites at once: every site climbs the same ladder, and steps off where it first passes."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from danmen.constraints import Check, Problem
from danmen.constraints.check import all_pass, holds, peak_utilisation, shortfall
from danmen.constraints.dimension import Index, Indices
from danmen.mechanics.programs import Program
from danmen.mechanics.terms import (
    Array,
    Numbers,
    Term,
    Value,
    as_term,
    number,
)
from danmen.search.proof import Ladder, just_over

MOST_SECTIONS = 4096
"""With more buildable sections than this, sites are better searched one by one."""

# The formulas' scratch arrays should stay in the processor's cache.
_CHUNK = 16_384
_WORTH_TRACING = 1000


class Choices(NamedTuple):
    """For each site. Where nothing passes, the section is the nearest."""

    grid_index: Indices
    passed: NDArray[np.bool_]
    governing: Indices
    check_names: list[str]


def suits_bulk(problem: Problem) -> bool:
    return (
        problem.size is not None
        and problem.size <= MOST_SECTIONS
        and not (problem.slow_checks or problem.rank)
    )


def search_sites(problem: Problem, columns: Mapping[str, Array], count: int) -> Choices | None:
    """`columns` override the problem's inputs, site by site. None if no section is buildable."""
    ladder = Ladder.up_to(problem)
    if not len(ladder.index):
        return None
    names = [check.name for check in problem.evaluate(problem.grid(ladder.index[0]))]
    choices = Choices(np.zeros(count, np.int64), np.zeros(count, bool), np.zeros(count, np.int64), names)
    tiers = list(_tiers(ladder))
    first = _first_hopeful_tiers(problem, tiers, columns, count)
    by_tier = np.split(np.argsort(first, kind="stable"), np.cumsum(np.bincount(first, minlength=len(tiers))))
    waiting = by_tier[-1][:0]
    for tier, joining in zip(tiers, by_tier, strict=False):
        waiting = np.concatenate([waiting, joining])
        for sites, section in _trials(problem, tier, columns, waiting):
            checks = problem.evaluate(section)
            passing = np.broadcast_to(all_pass(checks), (len(tier), len(sites)))
            places = np.flatnonzero(passing[0] if len(tier) == 1 else passing.any(axis=0))
            if len(places):
                picks = _cheapest(problem.cost(section), checks, passing)[places] if len(tier) > 1 else 0
                _record(choices, sites[places], tier[picks], checks, passing.shape, (picks, places))
                choices.passed[sites[places]] = True
        waiting = waiting[~choices.passed[waiting]]
    for sites, section in _trials(problem, ladder.index, columns, np.flatnonzero(~choices.passed)):
        checks, shape = problem.evaluate(section), (len(ladder.index), len(sites))
        picks = np.broadcast_to(shortfall(checks), shape).argmin(axis=0)
        _record(choices, sites, ladder.index[picks], checks, shape, (picks, np.arange(len(sites))))
    return choices


def at_sites(columns: Mapping[str, Numbers], sites: Indices | slice) -> dict[str, Numbers]:
    return {name: np.asarray(value)[sites] if np.ndim(value) else value for name, value in columns.items()}


def _tiers(ladder: Ladder) -> Iterator[Indices]:
    """Groups of sections, each dearer than the one before at every site."""
    start = 0
    while start < len(ladder.index):
        end = ladder.end_of_tie(start) if ladder.problem.same_order_at_every_site else len(ladder.index)
        yield ladder.index[start:end]
        start = end


def _first_hopeful_tiers(
    problem: Problem, tiers: list[Indices], columns: Mapping[str, Array], count: int
) -> NDArray[np.int16]:
    """For each site, the first tier that the most troublesome check does not rule out.

    One failing check is proof enough against a section, and costs a fraction of them all. It is the same
    formula, traced once and replayed with everything that depends on the site alone computed beforehand.
    """
    first = np.zeros(count, np.int16)
    if count < _WORTH_TRACING or max(map(len, tiers)) > 1 or not problem.open:
        return first
    sections = [problem.grid(tier[0]) for tier in tiers]
    sample = {name: column[:: count // 64] for name, column in columns.items()}
    sampled = problem.evaluate(problem.grid(np.array(tiers)) | sample)
    shape = len(tiers), len(range(0, count, count // 64))
    delays = [np.cumprod(~np.broadcast_to(check.passed, shape), axis=0).sum() for check in sampled]
    inputs = {name: Term("given", 1.0, symbol=name) for name in (*problem.names, *columns)}
    check = problem.evaluate(sections[0] | inputs)[int(np.argmax(delays))]
    program = Program(as_term(holds(check.demand, check.limit)), late=problem.names)
    with np.errstate(all="ignore"):
        for start in range(0, count, _CHUNK):
            part = slice(start, start + _CHUNK)
            _count_failures(
                program, {name: column[part] for name, column in columns.items()}, sections, first[part]
            )
    return first


def _count_failures(
    program: Program,
    columns: Mapping[str, Array],
    sections: list[dict[str, Numbers]],
    failures: NDArray[np.int16],
) -> None:
    prepared = program.prepare(columns)
    places, failing, counts = np.arange(len(failures)), np.ones(len(failures), bool), np.zeros_like(failures)
    for section in sections:
        failing &= np.logical_not(program.run(prepared, section))
        counts += failing
        left = np.count_nonzero(failing)
        if left <= 0.6 * len(places):
            failures[places] = counts
            if not left:
                return
            kept = np.flatnonzero(failing)
            prepared = {
                register: np.take(value, kept) if np.ndim(value) else value
                for register, value in prepared.items()
            }
            places, failing, counts = places.take(kept), failing.take(kept), counts.take(kept)
    failures[places] = counts


def _trials(
    problem: Problem, tier: Indices, columns: Mapping[str, Array], sites: Indices
) -> Iterator[tuple[Indices, dict[str, Numbers]]]:
    """Chunks of sites across, with the tier's sections down."""
    sections = problem.grid(tier[0] if len(tier) == 1 else tier[:, None])
    width = max(1, (_CHUNK if len(tier) == 1 else 4 * _CHUNK) // len(tier))
    for start in range(0, len(sites), width):
        chunk = sites[start : start + width]
        yield chunk, sections | {name: column.take(chunk) for name, column in columns.items()}


def _cheapest(cost: Numbers, checks: Sequence[Check], passing: NDArray[np.bool_]) -> Indices:
    cost = np.where(passing, cost, np.inf)
    equal = passing & (cost <= just_over(cost.min(axis=0)))
    return np.asarray(np.where(equal, peak_utilisation(checks), np.inf).argmin(axis=0))


def _record(
    choices: Choices,
    sites: Indices,
    index: Index,
    checks: Sequence[Check],
    shape: tuple[int, ...],
    at: tuple[Index, Indices],
) -> None:
    def picked(value: Value) -> Numbers:
        side = number(value)
        if np.ndim(side) < 2:
            return np.take(side, at[1]) if np.size(side) > len(sites) else side
        return np.asarray(np.broadcast_to(side, shape)[at])

    highest, governing = np.full(len(sites), -1.0), np.zeros(len(sites), np.int16)
    for place, check in enumerate(checks):
        utilisation = Check(check.rule, check.load_case, picked(check.demand), picked(check.limit)).weight
        np.maximum(governing, (utilisation > highest) * np.int16(place), out=governing)
        np.maximum(highest, utilisation, out=highest)
    choices.grid_index[sites], choices.governing[sites] = index, governing
