"""What the installed danmen shows in public, as plain data. The recorder stores it and the tests compare it."""

import hashlib
import inspect
import re
from collections.abc import Mapping, Sequence

import numpy as np
import typer

import danmen
from danmen.cli.commands import app
from tests.support import ROOT

# What docs/python.md names. It names nothing of a Case.
ATTRIBUTES = {
    "Result": "passed proven section concrete quantities cost governing checks details warnings not_checked case to_dict",
    "check": "name case demand limit unit utilisation margin passed",
    "quantity": "value unit",
    "not_checked": "name reason",
    "Problem": "names bounds objective constraints section passes",
    "Study": "notices results",
    "InputError": "file key cause",
}
KINDS = {
    "null": type(None),
    "boolean": bool | np.bool_,
    "integer": int | np.integer,
    "number": float | np.floating,
    "string": str,
    "object": Mapping,
    "array": Sequence,
    "Case": danmen.Case,
}


def digest(path):
    """The same with any line ends, which git may change."""
    return hashlib.sha256(path.read_bytes().replace(b"\r\n", b"\n")).hexdigest()[:16]


def kind_of(value):
    return next((name for name, kind in KINDS.items() if isinstance(value, kind)), type(value).__name__)


def json_types(document):
    """The types at each key path, as in {"json.checks[].name": "string"}. Several are joined by "|"."""
    found = {}

    def walk(path, value):
        found.setdefault(path, set()).add(kind_of(value))
        if isinstance(value, dict):
            for key, item in value.items():
                walk(f"{path}.{key}", item)
        elif isinstance(value, list):
            for item in value:
                walk(f"{path}[]", item)

    walk("json", document)
    return {path: "|".join(sorted(kinds)) for path, kinds in found.items()}


def answer(document):
    return {
        "passed": document["passed"],
        **{f"section.{name}": value for name, value in document["section"].items()},
        **{f"quantities.{name}": [q["value"], q["unit"]] for name, q in document["quantities"].items()},
        "cost": document["cost"] and [document["cost"]["value"], document["cost"]["unit"]],
    }


def result_facts(document):
    return {
        **answer(document),
        "search.proven": document["search"]["proven"],
        "search.governing": document["search"]["governing"],
        **{
            f"checks.{c['name']}.{c['case']}": [c["demand"], c["limit"], c["unit"]]
            for c in document["checks"]
        },
        **{f"not_checked.{each['name']}": True for each in document["not_checked"]},
    }


def study_facts(document):
    """Each column's values. Sentences may be reworded, so an error counts only as there or not."""
    columns = {name: [row[name] for row in document["rows"]] for name in document["rows"][0]}
    columns["error"] = [bool(each) for each in columns["error"]]
    return {
        **{f"rows.{name}": values for name, values in columns.items() if name != "warnings"},
        **{f"units.{name}": unit for name, unit in document["units"].items()},
    }


def study_command(command, files, vary):
    return [command, *files, *(f"--vary={key}={values}" for key, values in vary.items())]


def study_call(folder, command, files, vary):
    paths = [folder / each for each in files]
    if command == "batch":
        return danmen.batch(*paths)
    return danmen.sweep(*paths, vary) if command == "sweep" else danmen.compare(paths, vary or None)


def problem_facts(path):
    problem = danmen.problem(path)
    middle = np.mean(problem.bounds, axis=1)
    return {
        "names": list(problem.names),
        "bounds": [[float(end) for end in ends] for ends in problem.bounds],
        "objective": float(problem.objective(middle)),
        "least_constraint": float(min(problem.constraints(middle))),
        "passes": problem.passes(middle),
    }


def parameters(function):
    """Each as [name, kind], or [name, kind, the repr of its default]."""
    return [
        [each.name, each.kind.name, *([] if each.default is each.empty else [repr(each.default)])]
        for each in inspect.signature(function).parameters.values()
    ]


def samples(folder):
    """One of each thing in ATTRIBUTES."""
    path = folder / "cases/check-dam/rainfall-to-cost.toml"
    result = danmen.design(path)
    found = {
        "Result": result,
        "check": result.checks[0],
        "quantity": result.quantities["concrete"],
        "not_checked": result.not_checked[0],
        "Problem": danmen.problem(path),
        "Study": danmen.compare(folder / "cases/check-dam/type-1.toml", {"section.crest_width": [2, 3]}),
    }
    try:
        danmen.load(path, {"section.height": -1})
    except danmen.InputError as error:
        found["InputError"] = error
    return found


def commands():
    """By name; "danmen" holds the flags that come before a command."""
    group = typer.main.get_command(app)
    return {
        name: {
            "arguments": [
                {"name": each.name, "required": each.required, "many": each.nargs == -1}
                for each in command.params
                if each.param_type_name == "argument"
            ],
            "flags": {
                flag: {
                    "takes": "nothing" if each.is_flag else "values" if each.multiple else "value",
                    "required": each.required,
                    "default": each.default or None,
                }
                for each in command.params
                if each.param_type_name == "option"
                for flag in (*each.opts, *each.secondary_opts)
            },
        }
        for name, command in {"danmen": group, **group.commands}.items()
    }


def structures():
    return danmen.schema()["properties"]["structure"]["enum"]


def _ranges(structure):
    """From docs/keys.md, which a test keeps true to the code. The schema has no ranges."""
    found = {}
    for chapter in (ROOT / "docs/keys.md").read_text(encoding="utf-8").split("\n## "):
        if chapter.startswith(("Every structure", f"`{structure}`")):
            for key, values in re.findall(r"^\| `(\S+)` \|[^|]*\|[^|]*\|([^|]*)\|", chapter, re.MULTILINE):
                if ends := re.search(r"(-?[\d.]+) to (-?[\d.]+|∞)", values):
                    found[key] = [float(ends[1]), None if ends[2] == "∞" else float(ends[2])]
    return found


def case_keys(structure):
    """Every key and table, with the forms that it takes and, where it has them, its other facts."""
    schema, ranges, found = danmen.schema(structure), _ranges(structure), {}

    def resolved(node):
        return schema["$defs"][node["$ref"].rpartition("/")[2]] | node if "$ref" in node else node

    def walk(key, node, facts, depth=0):
        node = resolved(node)
        for alternative in (*node.get("anyOf", ()), *node.get("oneOf", ())):
            walk(key, alternative, facts, depth)
        if "items" in node:
            walk(key, node["items"], facts, depth + 1)
        elif "type" in node:
            facts["forms"].append(node["type"] + "[]" * depth)
        for choice in node.get("enum", [node["const"]] if "const" in node else []):
            if choice not in facts.setdefault("choices", []):
                facts["choices"].append(choice)
        # The min, max and step of a searched dimension are a form of its key.
        if "properties" in node and "min" not in node["properties"]:
            table(f"{key}{'[]' * depth}.", node)

    def table(prefix, node):
        for name, inner in node["properties"].items():
            facts = found[prefix + name] = {"forms": []}
            if name in node.get("required", ()):
                facts["required"] = True
            if "default" in inner:
                facts["default"] = inner["default"]
            if prefix + name in ranges:
                facts["range"] = ranges[prefix + name]
            labels = re.fullmatch(r"(.*?) / (.*?)(?: \(([!-~]+)\))?", inner.get("description", ""))
            if labels and labels[3]:
                facts["unit"] = labels[3]
            facts["labels"] = [labels[1], labels[2]] if labels else []
            walk(prefix + name, inner, facts)

    table("", resolved(schema["allOf"][0]["then"]))
    return found


def header_sets(case, header, key):
    """Whether a site table reads `header` as `key`: beside the key's own column, both are refused as one key twice."""
    try:
        danmen.batch(case, {header: [None], key + " ": [None]})
    except danmen.InputError as error:
        return header in str(error.key) and key in str(error.key).replace(header, "", 1)
    return False
