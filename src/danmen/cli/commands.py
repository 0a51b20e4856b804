"""The commands. Each imports what it needs when it runs, which keeps the start quick."""

import json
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
    show_json,
    tell,
    tell_written,
)
from danmen.cli.options import AsJson, CaseFile, LangOption, Settings, helping, language, load_case, varied
from danmen.errors import InputError
from danmen.text import Language, Text
from danmen.version import __version__

if TYPE_CHECKING:
    from collections.abc import Callable

    from danmen.structures.result import Result
    from danmen.studies.study import Study


def _examples(*lines: str) -> str:
    return "\b\n" + helping("Examples:", "例:") + "".join(f"\n  danmen {line}" for line in lines)


app = typer.Typer(
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
    help=helping(
        "Find the cheapest section that passes. Exit status: 0 passed, 1 failed, 2 bad input.",
        "照査を満足する最も経済的な断面を求めます。終了コード: 0 OK、1 NG、2 入力エラー。",
    ),
    epilog=_examples("new check-dam --out dam.toml", "design dam.toml", "report dam.toml --out dam.pdf"),
)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"danmen {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option(
            "--version",
            callback=_print_version,
            is_eager=True,
            help=helping("Print the version.", "版を表示します。"),
        ),
    ] = False,
) -> None:
    pass


def _structures() -> list[str]:
    from danmen.structures.structure import FOLDERS

    return list(FOLDERS)


StructureName = Annotated[
    str,
    typer.Argument(
        metavar="STRUCTURE", autocompletion=_structures, help="check-dam, abutment, buttress, sluice"
    ),
]
Out = Annotated[
    Path | None,
    typer.Option("--out", metavar="FILE", help=helping("Write to this file.", "出力先のファイル。")),
]


def _finish(result: "Result", as_json: bool, lang: Language) -> typer.Exit:
    if as_json:
        show_json(result.to_dict(lang))
    else:
        from danmen.sheets.summary import summary

        show(summary(result), lang)
    return typer.Exit(PASSED if result.passed else FAILED)


@app.command(
    help=helping("Print a commented case to start from.", "注釈付きのケースのひな形を出力します。"),
    epilog=_examples("new check-dam --out dam.toml", "new sluice --lang ja"),
)
def new(structure: StructureName, out: Out = None, lang: LangOption = None) -> None:
    from danmen import api
    from danmen.writers.files import write_text

    with refusing_bad_input(spoken := language(lang)):
        text = api.new(structure, spoken)
        if out is None:
            print(text, end="")
            return
        if out.is_file():
            raise InputError(
                None,
                Text("exists already; choose another name", "すでに存在します。別の名前を指定してください"),
                str(out),
            )
        write_text(out, text)
        tell_written(out, spoken)


@app.command(
    help=helping("Check a section whose dimensions are all given.", "全寸法を指定した断面を照査します。"),
    epilog=_examples("check dam.toml --set section.downstream_slope=0.2 --set section.upstream_slope=0.4"),
)
def check(
    case: CaseFile, settings: Settings = None, as_json: AsJson = False, lang: LangOption = None
) -> None:
    from danmen import api

    with refusing_bad_input(spoken := language(lang)):
        raise _finish(api.check(load_case(case, settings)), as_json, spoken)


@app.command(
    help=helping("Find the cheapest section that passes.", "照査を満足する最も経済的な断面を求めます。"),
    epilog=_examples("design dam.toml", "design dam.toml --set section.height=10 --save dam-10m.toml"),
)
def design(
    case: CaseFile,
    settings: Settings = None,
    as_json: AsJson = False,
    save: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help=helping(
                "Write the case with its dimensions filled in.", "寸法を記入したケースを保存します。"
            ),
        ),
    ] = None,
    lang: LangOption = None,
) -> None:
    from danmen import api

    with refusing_bad_input(spoken := language(lang)):
        result = api.design(load_case(case, settings))
        if save and result.passed:
            api.save(result, save)
            tell_written(save, spoken)
        elif save:
            tell(
                Text(
                    "{} was not written, because nothing passes",
                    "満足する断面がないため {} は保存していません",
                ).format(save),
                spoken,
            )
        raise _finish(result, as_json, spoken)


@app.command(
    help=helping(
        "Print a JSON Schema of the case file, for editors.",
        "エディターの入力補完に使う JSON Schema を出力します。",
    ),
    epilog=_examples("schema --out danmen.schema.json"),
)
def schema(
    structure: Annotated[
        str | None,
        typer.Argument(
            metavar="[STRUCTURE]",
            autocompletion=_structures,
            help=helping("All, if left out.", "省略するとすべて。"),
        ),
    ] = None,
    out: Out = None,
    lang: LangOption = None,
) -> None:
    from danmen import api
    from danmen.writers.files import write_text

    with refusing_bad_input(spoken := language(lang)):
        if out is None:
            show_json(api.schema(structure))
        elif out.suffix.lower() == ".json":
            write_text(out, json.dumps(api.schema(structure), indent=2, ensure_ascii=False))
            tell_written(out, spoken)
        else:
            raise InputError(None, Text("must end in .json", "拡張子は .json にしてください"), str(out))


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
        from danmen.writers.rows import stream_json

        stream_json(study, sys.stdout, lang, ascii_only=not is_utf8())
    else:
        from danmen.sheets.study_reports import study_summary

        show(study_summary(study), lang)
    return study


@app.command(
    help=helping(
        "Design every combination of the varied keys.", "指定したキーのすべての組合せを設計します。"
    ),
    epilog=_examples(
        "sweep dam.toml --vary section.height=3:14.5:0.5 --vary loads.type=1,2,3,4,5 --out table.xlsx"
    ),
)
def sweep(
    case: CaseFile,
    vary: Vary = None,
    settings: Settings = None,
    out: StudyOut = None,
    as_json: AsJson = False,
    lang: LangOption = None,
) -> None:
    from danmen import api

    with refusing_bad_input(spoken := language(lang)):
        _run_study(
            lambda progress: api.sweep(load_case(case, settings), varied(vary), progress=progress),
            [case],
            out,
            as_json,
            spoken,
        )


@app.command(
    help=helping("Design each row of a table of sites.", "箇所の一覧表を 1 行ずつ設計します。"),
    epilog=_examples("batch dam.toml sites.xlsx --out designs.xlsx"),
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
    out: StudyOut = None,
    as_json: AsJson = False,
    lang: LangOption = None,
) -> None:
    from danmen import api

    with refusing_bad_input(spoken := language(lang)):
        study = _run_study(
            lambda progress: api.batch(load_case(case, settings), table, progress=progress),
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
    epilog=_examples(
        "compare a.toml b.toml --out comparison.pdf", "compare dam.toml --vary section.crest_width=1.5,2,3"
    ),
)
def compare(
    cases: Annotated[
        list[Path], typer.Argument(metavar="CASE...", help=helping("Case files.", "ケースファイル。"))
    ],
    vary: Vary = None,
    settings: Settings = None,
    out: StudyOut = None,
    as_json: AsJson = False,
    lang: LangOption = None,
) -> None:
    from danmen import api

    with refusing_bad_input(spoken := language(lang)):
        loaded = [load_case(each, settings) for each in cases]
        _run_study(
            lambda progress: api.compare(loaded, varied(vary), progress=progress), cases, out, as_json, spoken
        )


@app.command(
    help=helping(
        "Design what is open, then write the calculation or the drawing.",
        "未定の寸法を設計し、計算書や図面を出力します。",
    ),
    epilog=_examples(
        "report dam.toml --out dam.pdf --lang ja", "report dam.toml --out dam.xlsx --out dam.dxf --cp932"
    ),
)
def report(
    case: CaseFile,
    out: Annotated[
        list[Path],
        typer.Option(
            "--out",
            metavar="FILE",
            help=helping(
                ".pdf, .docx, .xlsx, .html or .dxf; repeatable.", ".pdf .docx .xlsx .html .dxf（複数可）。"
            ),
        ),
    ],
    settings: Settings = None,
    cp932: Annotated[
        bool,
        typer.Option(
            "--cp932",
            help=helping(
                "Write DXF as R2000 in cp932, for older CAD.",
                "DXF を R2000・cp932 で出力します（Jw_cad など）。",
            ),
        ),
    ] = False,
    as_json: AsJson = False,
    lang: LangOption = None,
) -> None:
    from danmen import api
    from danmen.sheets.summary import brief
    from danmen.writers.formats import format_of

    with refusing_bad_input(spoken := language(lang)):
        loaded = load_case(case, settings)
        for path in out:
            format_of(path, [case], study=False)
        result = api.design(loaded)
        for path in out:
            api.report(result, path, spoken, cp932=cp932)
            tell_written(path, spoken)
    if as_json:
        show_json(result.to_dict(spoken))
    else:
        show(brief(result), spoken)
    raise typer.Exit(PASSED if result.passed else FAILED)
