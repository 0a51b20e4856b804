"""The buttress dam's design problems: one for each scheme."""

from __future__ import annotations

from danmen.constraints import Dimension, Problem, Quantity, Section
from danmen.mechanics.terms import (
    Value,
    ceil,
    total,
)
from danmen.model.case import Range, dimension, is_open, unit_prices
from danmen.model.case_values import CaseValues
from danmen.structures.buttress.case.definition import ButtressCase
from danmen.structures.buttress.case.keys import SCHEMES
from danmen.structures.buttress.deck import Band, Deck, Decks, bands_of, deck_of
from danmen.structures.buttress.frame import Frame
from danmen.structures.buttress.rigid_blocks import RigidBlocks
from danmen.structures.buttress.struts import Struts

_RANGES = {
    "spacing": Range(min=3.0, max=15.0, step=0.5),
    "bays": Range(min=3.0, max=24.0, step=1.0),
    "rigid_bays": Range(min=1.0, max=6.0, step=1.0),
    "thickness_factor": Range(min=0.5, max=2.0, step=0.1),
    "strut_size": Range(min=1.0, max=5.0, step=0.05),
    "stiffness_ratio": Range(min=0.05, max=0.5, step=0.05),
}
_FINE_STRUT_SIZES = Range(min=1.0, max=5.0, step=0.01)
# Struts cannot be smaller than their allowable stress permits, nor a frame's stiffer than can be built.
_PHYSICAL_LIMITS = {"rigid_bays": (1.0,), "strut_size": (1.0,), "stiffness_ratio": (0.5,)}


def scheme_of(section: Section) -> str:
    return list(SCHEMES)[int(float(section["scheme"]))]


def _dam(given: CaseValues[ButtressCase], deck: Deck) -> Frame | Struts:
    scheme = scheme_of(given.section)
    return (
        Frame(given, deck)
        if scheme == "frame"
        else (Struts if scheme == "struts" else RigidBlocks)(given, deck)
    )


def single_dam(given: CaseValues[ButtressCase]) -> tuple[Frame | Struts, list[Band]]:
    bands = bands_of(given, given("section.spacing"))
    return _dam(given, deck_of(given, bands)), bands


def problems(case: ButtressCase) -> list[Problem]:
    decks = Decks(case)
    return [_problem(case, scheme, decks) for scheme in case.schemes]


def _problem(case: ButtressCase, scheme: str, decks: Decks) -> Problem:
    entered, spacing_open = case.section, is_open(case.section.spacing)

    def dam(section: Section) -> Frame | Struts:
        return _dam(CaseValues(case, section), decks.at(section["spacing"]))

    def searched(name: str) -> Dimension:
        default = _FINE_STRUT_SIZES if name == "strut_size" and not spacing_open else _RANGES[name]
        own = getattr(entered, name)
        return dimension(
            name,
            default if own is None else own,
            limits=_PHYSICAL_LIMITS.get(name, ()),
            whole=name.endswith("bays"),
        )

    def quantities(section: Section) -> list[Quantity]:
        found = dam(section)
        return [Quantity("concrete", total(found.members()), "m3"), Quantity("steel", found.steel(), "t")]

    def buildable(section: Section) -> list[Value]:
        margins = []
        if scheme == "rigid-blocks":
            margins.append(1 - (section["rigid_bays"] + 1) / section["bays"])
        if entered.crest_length is not None and "bays" in section:
            spare = ceil(entered.crest_length / section["spacing"]) / section["bays"] - 1
            margins += [spare] if scheme == "rigid-blocks" else [spare, -spare]
        return margins

    # Without blocks, the number of bays follows from the crest length and the spacing.
    names = ["spacing", *(["bays"] if scheme == "rigid-blocks" or entered.bays is not None else [])]
    names += ["rigid_bays"] if scheme == "rigid-blocks" else []
    names += ["thickness_factor", "stiffness_ratio" if scheme == "frame" else "strut_size"]
    return Problem(
        dimensions=(
            Dimension.listed("scheme", [list(SCHEMES).index(scheme)], labels=tuple(SCHEMES)),
            dimension("height", entered.height),
            *([] if entered.crest_length is None else [dimension("crest_length", entered.crest_length)]),
            *map(searched, names),
        ),
        checks=lambda section: dam(section).checks(),
        quantities=quantities,
        prices=unit_prices(case),
        buildable=buildable,
        # Counts of bays, tiers and blocks jump with the spacing, which leaves SLSQP no slope to follow.
        relaxable=not (
            spacing_open
            or (scheme == "rigid-blocks" and (is_open(entered.bays) or is_open(entered.rigid_bays)))
        ),
        proof_limit=5_000_000,
    )
