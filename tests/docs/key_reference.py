"""Writes docs/keys.md from the case models. Run: python -m tests.docs.key_reference"""

from danmen.document.numbers import plain
from danmen.model.case import Case
from danmen.model.keys import UNCONFIRMED, fields_of
from danmen.structures.registry import FOLDERS, structure_named
from tests.support import ROOT

PAGE = ROOT / "docs/keys.md"
OPENING = """# Case keys

Generated from the code by `python -m tests.docs.key_reference`; a test keeps it true. [Case files](cases.md) has the
general rules, and each structure's page says which keys go together.

Ranges are in kN; a case with `units = "tf"` has them in tf. A dimension marked "searchable" takes a number, a list or a
range. With no default, a key is optional, follows from other keys, or is required only with them. A default marked
"confirm" rests on no source that could be checked, and the report says so.
"""


def values_of(field):
    key, accepts = field.key, field.accepts
    inner = accepts.item if accepts.item and not (accepts.scalars or accepts.choices) else accepts
    leaf = inner.item if inner.item and not (inner.scalars or inner.choices) else inner
    if leaf.choices:
        text = ", ".join(f"`{each}`" for each in leaf.choices)
    elif float in leaf.scalars:
        text = (f"{key.span((key.least, key.most), 'kN')}" if key.most != 1e9 else "number").replace(",", "")
    else:
        text = "true, false" if bool in leaf.scalars else "text"
    if field.is_searchable:
        return text + "; searchable"
    return (
        ("list of pairs, " if leaf is not inner else "list, " if inner is not accepts else "")
        + text
        + ("; or a list" if inner is accepts and accepts.item else "")
    )


def default_of(field):
    value = field.default
    if field.required or value in (None, ""):
        return "required" if field.required else ""
    text = (
        plain(value, most=4)
        if isinstance(value, float)
        else f"`{str(value).lower() if isinstance(value, bool) else value}`"
    )
    return text + (" (confirm)" if field.key.origin == UNCONFIRMED else "")


def rows_of(model, prefix="", skip=()):
    for name, field in fields_of(model).items():
        item = field.accepts.item and field.accepts.item.table
        if name in skip:
            continue
        if field.is_table or item:
            yield from rows_of(item or field.accepts.table, f"{prefix}{name}{'[]' if item else ''}.")
        else:
            yield f"| `{prefix}{name}` | {field.key.en} | {field.key.ja} | {values_of(field)} | {default_of(field)} |"


def page():
    chapters = [("Every structure", Case, ())]
    chapters += [(f"`{name}`", structure_named(name).case_type, fields_of(Case)) for name in FOLDERS]
    header = "| Key | Meaning | 名称 | Values | Default |\n|---|---|---|---|---|\n"
    return OPENING + "".join(
        f"\n## {title}\n\n{header}" + "\n".join(rows_of(model, skip=skip)) + "\n"
        for title, model, skip in chapters
    )


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
