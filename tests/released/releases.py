"""The recorded releases, and what counts as keeping to one."""

import json
import math
from functools import cache
from pathlib import Path

import pytest

import danmen
from tests.released.corrections import CORRECTIONS, GONE

HERE = Path(__file__).parent
RELEASES = sorted(each.name for each in HERE.iterdir() if each.is_dir() and each.name[0] not in "._")

CLOSED_FORM = 1e-6
ITERATED = 1e-4


@cache
def recorded(release, name):
    return json.loads((HERE / release / f"{name}.json").read_text(encoding="utf-8"))


def each_of(record, where=lambda name, entry: True):
    """Runs a test with every `release` and each `name` in its record."""
    pairs = [
        (release, name)
        for release in RELEASES
        for name, entry in recorded(release, record).items()
        if where(name, entry)
    ]
    return pytest.mark.parametrize(("release", "name"), pairs, ids=[":".join(pair) for pair in pairs])


each_release = pytest.mark.parametrize("release", RELEASES)


@cache
def result_of(release, file):
    """A saved design is checked, and any other file designed."""
    return (danmen.check if file.startswith("saved/") else danmen.design)(HERE / release / file)


def released_facts(release, case):
    found = dict(recorded(release, "results")[case]["facts"])
    for group in recorded(release, "json-types"):
        if case in group["cases"]:
            found |= group["types"]
    return found


def expected_facts(release, case, corrections=CORRECTIONS):
    found = released_facts(release, case)
    for each in corrections:
        if (each.release, each.case) == (release, case):
            found[each.fact] = each.right
            if each.fact.startswith("json.") and each.right in (GONE, "null"):
                inside = (f"{each.fact}.", f"{each.fact}[]")
                found = {fact: value for fact, value in found.items() if not fact.startswith(inside)}
    return found


def tolerance(case, fact):
    """Wider for the checks that come from a sluice's beam or from finite elements."""
    iterated = fact.startswith(("checks.", "least_constraint")) and ("sluice" in case or "elements" in case)
    return ITERATED if iterated else CLOSED_FORM


def same(old, new, relative):
    if isinstance(old, list) and isinstance(new, list):
        return len(old) == len(new) and all(same(*pair, relative) for pair in zip(old, new, strict=True))
    if {type(old), type(new)} <= {int, float}:
        return math.isclose(old, new, rel_tol=relative, abs_tol=relative / 100)
    return type(old) is type(new) and old == new


def types_kept(old, new):
    """A whole number is still a number, and what was only ever null may gain a value."""
    allowed = {*old.split("|"), *(["integer"] if "number" in old else [])}
    return new != GONE and old != GONE and (old == "null" or set(new.split("|")) <= allowed)


def in_an_empty_list(path, now):
    """A list whose items have all gone, such as warnings, has lost no key."""
    lists = [path[:place] for place in range(len(path)) if path.startswith("[]", place)]
    return any(now.get(each) == "array" and f"{each}[]" not in now for each in lists)


def breaks(case, expected, now, now_run=()):
    """One line for each fact that is lost or changed. `now_run` names the checks that run."""
    found = []
    for fact, old in expected.items():
        new = now.get(fact, GONE)
        kept = same(old, new, tolerance(case, fact))
        if fact.startswith("json"):
            kept = kept or types_kept(old, new) or in_an_empty_list(fact, now)
        elif fact.startswith("not_checked."):
            kept = kept or (new == GONE and fact.removeprefix("not_checked.") in now_run)
        if not kept:
            found.append(f"{fact}: was {old!r}, is {new!r}")
    return found


def fault_of(correction):
    """Why a correction may not stand, or None."""
    release, case, fact, right, why = correction
    if release not in RELEASES or case not in recorded(release, "results"):
        return "names no released case"
    if fact not in (released := released_facts(release, case)):
        return "names no recorded fact"
    if same(released[fact], right, tolerance(case, fact)):
        return "does not differ from the record"
    return None if why.strip() else "gives no reason"
