"""The commands on one case. Each imports what it needs when it runs, which keeps the start quick."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from danmen.cli import study_commands
from danmen.cli.console import (
    FAILED,
    PASSED,
    refusing_bad_input,
    show,
    show_json,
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
)
from danmen.errors import InputError
from danmen.text import Language, Text
from danmen.version import __version__

if TYPE_CHECKING:
    from danmen.model.result import Result


app = typer.Typer(
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
    help=helping(
        "Find the cheapest section that passes. Exit status: 0 passed, 1 failed, 2 bad input.",
        "照査を満足する最も経済的な断面を求めます。終了コード: 0 OK、1 NG、2 入力エラー。",
    ),
    epilog=examples("new check-dam --out dam.toml", "design dam.toml", "report dam.toml --out dam.pdf"),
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
    from danmen.structures.registry import FOLDERS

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
    epilog=examples("new check-dam --out dam.toml", "new sluice --lang ja"),
)
def new(structure: StructureName, out: Out = None, lang: LangOption = None) -> None:
    from danmen import api
    from danmen.writers.safe_files import write_text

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
    epilog=examples("check dam.toml --set section.downstream_slope=0.2 --set section.upstream_slope=0.4"),
)
def check(
    case: CaseFile,
    settings: Settings = None,
    strict: Strict = False,
    as_json: AsJson = False,
    lang: LangOption = None,
) -> None:
    from danmen import api

    with refusing_bad_input(spoken := language(lang)):
        raise _finish(api.check(load_case(case, settings, strict)), as_json, spoken)


@app.command(
    help=helping("Find the cheapest section that passes.", "照査を満足する最も経済的な断面を求めます。"),
    epilog=examples("design dam.toml", "design dam.toml --set section.height=10 --save dam-10m.toml"),
)
def design(
    case: CaseFile,
    settings: Settings = None,
    strict: Strict = False,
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
        result = api.design(load_case(case, settings, strict))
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
    epilog=examples("schema --out danmen.schema.json"),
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
    from danmen.writers.safe_files import write_text

    with refusing_bad_input(spoken := language(lang)):
        if out is None:
            show_json(api.schema(structure))
        elif out.suffix.lower() == ".json":
            write_text(out, json.dumps(api.schema(structure), indent=2, ensure_ascii=False))
            tell_written(out, spoken)
        else:
            raise InputError(None, Text("must end in .json", "拡張子は .json にしてください"), str(out))


@app.command(
    help=helping(
        "Design what is open, then write the calculation or the drawing.",
        "未定の寸法を設計し、計算書や図面を出力します。",
    ),
    epilog=examples(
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
    strict: Strict = False,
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
        loaded = load_case(case, settings, strict)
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


app.add_typer(study_commands.app)
