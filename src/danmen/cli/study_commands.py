"""The commands on many cases: sweep, batch and compare."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from danmen.cli.console import (
    FAILED,
    PASSED,
    is_utf8,
    refusing_bad_input,
    show,
    tell,
    tell_written,
)
from danmen.cli.options import (
    AsJson,
    CaseFile,
    LangOption,
    Settings,
    Strict,
    examples,
    helping,
    language,
    load_case,
    varied,
)
from danmen.errors import InputError
from danmen.text import Language, Text

if TYPE_CHECKING:
    from collections.abc import Callable

    from danmen.studies.study import Study


app = typer.Typer()

Vary = Annotated[
    list[str] | None,
    typer.Option(
        "--vary",
        metavar="KEY=VALUES",
        help=helping(
            "1,2,3 or start:stop:step, ends included; repeatable.",
            "1,2,3 または 開始:終了:刻み（両端を含む、複数可）。",
        ),
    ),
]
StudyOut = Annotated[
    Path | None,
    typer.Option(
        "--out",
        metavar="FILE",
        help=helping(
            "Rows as .csv, .xlsx or .json; a report as .pdf, .docx or .html.",
            "全行は .csv .xlsx .json、報告書は .pdf .docx .html。",
        ),
    ),
]


def _run_study(
    work: "Callable[[Callable[[int, int], None]], Study]",
    inputs: list[Path],
    out: Path | None,
    as_json: bool,
    lang: Language,
) -> "Study":
    from danmen import api
    from danmen.cli.progress import progress_bar
    from danmen.writers.formats import format_of

    if out:
        format_of(out, inputs, study=True)
    with progress_bar(lang) as progress:
        study = work(progress)
    for notice in study.notices:
        tell(notice, lang)
    if out:
        api.report(study, out, lang)
        tell_written(out, lang)
    if as_json:
        from danmen.writers.row_files import stream_json

        stream_json(study, sys.stdout, lang, ascii_only=not is_utf8())
    else:
        from danmen.sheets.study_reports import study_summary

        show(study_summary(study), lang)
    return study


@app.command(
    help=helping(
        "Design every combination of the varied keys.", "指定したキーのすべての組合せを設計します。"
    ),
    epilog=examples(
        "sweep dam.toml --vary section.height=3:14.5:0.5 --vary loads.type=1,2,3,4,5 --out table.xlsx"
    ),
)
def sweep(
    case: CaseFile,
    vary: Vary = None,
    settings: Settings = None,
    strict: Strict = False,
    out: StudyOut = None,
    as_json: AsJson = False,
    lang: LangOption = None,
) -> None:
    from danmen import api

    with refusing_bad_input(spoken := language(lang)):
        _run_study(
            lambda progress: api.sweep(load_case(case, settings, strict), varied(vary), progress=progress),
            [case],
            out,
            as_json,
            spoken,
        )


@app.command(
    help=helping("Design each row of a table of sites.", "箇所の一覧表を 1 行ずつ設計します。"),
    epilog=examples("batch dam.toml sites.xlsx --out designs.xlsx"),
)
def batch(
    case: CaseFile,
    table: Annotated[
        Path,
        typer.Argument(
            metavar="TABLE",
            help=helping("A CSV or XLSX whose columns override keys.", "列がキーを上書きする CSV か XLSX。"),
        ),
    ],
    settings: Settings = None,
    strict: Strict = False,
    out: StudyOut = None,
    as_json: AsJson = False,
    lang: LangOption = None,
) -> None:
    from danmen import api

    with refusing_bad_input(spoken := language(lang)):
        study = _run_study(
            lambda progress: api.batch(load_case(case, settings, strict), table, progress=progress),
            [case, table],
            out,
            as_json,
            spoken,
        )
        for row, error in enumerate(study["error"], 1):
            if error:
                raise InputError(Text("site {}", "データの {} 行目").format(row), error, str(table))
    raise typer.Exit(PASSED if study["passed"].all() else FAILED)


@app.command(
    help=helping("Design the alternatives and rank them.", "比較案を設計して順位を付けます。"),
    epilog=examples(
        "compare a.toml b.toml --out comparison.pdf", "compare dam.toml --vary section.crest_width=1.5,2,3"
    ),
)
def compare(
    cases: Annotated[
        list[Path], typer.Argument(metavar="CASE...", help=helping("Case files.", "ケースファイル。"))
    ],
    vary: Vary = None,
    settings: Settings = None,
    strict: Strict = False,
    out: StudyOut = None,
    as_json: AsJson = False,
    lang: LangOption = None,
) -> None:
    from danmen import api

    with refusing_bad_input(spoken := language(lang)):
        loaded = [load_case(each, settings, strict) for each in cases]
        _run_study(
            lambda progress: api.compare(loaded, varied(vary), progress=progress), cases, out, as_json, spoken
        )
