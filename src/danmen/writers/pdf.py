"""PDF/A-2b through typst, with its font embedded. The text goes in as JSON, so it is never read as markup."""

from __future__ import annotations

import json
from pathlib import Path

import pylopdf_fonts_jp
import typst
from matplotlib.ft2font import FT2Font

from danmen.document.blocks import Document
from danmen.errors import InputError
from danmen.text import Language, Text
from danmen.writers.layout import laid_out


def write(document: Document, path: Path, lang: Language) -> None:
    data = json.dumps(laid_out(document, lang, "svg"), ensure_ascii=False, default=bytes.decode)
    font = pylopdf_fonts_jp.sans_path()
    try:
        typst.compile(
            str(Path(__file__).with_name("report.typ")),
            output=str(path),
            format="pdf",
            font_paths=[str(font.parent)],
            ignore_system_fonts=True,
            sys_inputs={"document": data},
            pdf_standards=["a-2b"],
        )
    except typst.TypstError as error:
        # PDF/A forbids the empty box that would stand for a character which the font lacks.
        covered = FT2Font(str(font)).get_charmap()
        lacking = " ".join(
            f"{each} (U+{ord(each):04X})" for each in sorted(set(data)) if ord(each) not in covered
        )
        cause = Text(
            "the PDF's font lacks {}; change the text, or write .docx or .html",
            "PDF のフォントにない文字があります: {}。文字を変えるか .docx か .html に出力してください",
        )
        raise InputError(
            None,
            cause.format(lacking)
            if lacking
            else Text("cannot be typeset: {}", "組版できません: {}").format(error),
        ) from None
