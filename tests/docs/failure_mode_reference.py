"""Writes docs/failure-modes.md from the structures' declarations. Run: python -m tests.docs.failure_mode_reference"""

from danmen.structures.registry import FOLDERS, structure_named
from tests.support import ROOT

PAGE = ROOT / "docs/failure-modes.md"
OPENING = """# Failure modes

Every way that each structure can fail, as far as we know them. Generated from the code by
`python -m tests.docs.failure_mode_reference`; a test keeps it true.

Each result sorts its structure's list into checked, advised, not checked and not applicable: see [the verdict](verdict.md).
The lists are model-made, from the sources and recalled practice. A site may have others.
"""


def tables_of(modes):
    guarded = [mode for mode in modes if mode.checks]
    lines = ["| Name | Failure mode | 名称 | Checks | Needs |", "|---|---|---|---|---|"]
    for mode in guarded:
        checks = (
            "The stability checks"
            if len(mode.checks) > 5 and "bearing" in mode.checks
            else ", ".join(f"`{x}`" for x in mode.checks)
        )
        lines.append(
            f"| `{mode.name}` | {mode.label} | {mode.label.ja} | {checks} | {mode.key and f'`{mode.key}`'} |"
        )
    lines += ["", "| Never checked | Failure mode | 名称 |", "|---|---|---|"]
    lines += [f"| `{mode.name}` | {mode.label} | {mode.label.ja} |" for mode in modes if not mode.checks]
    return "\n".join(lines)


def page():
    return OPENING + "".join(
        f"\n## `{name}`\n\n{tables_of(structure_named(name).failure_modes)}\n" for name in FOLDERS
    )


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
