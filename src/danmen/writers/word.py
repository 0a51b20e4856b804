"""A4 DOCX with real headings and tables."""

from __future__ import annotations

import datetime
import io
import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import docx
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Inches, Mm, Pt, RGBColor

from danmen.document.blocks import Document
from danmen.text import Language
from danmen.writers.layout import Item, laid_out, text_width

_FONT = "Yu Gothic"
_TEXT_WIDTH_MM = 169.0
_CHARACTER_MM, _PADDING_MM = 1.6, 4.2
_COLOURS = {
    "ok": RGBColor(0x1E, 0x84, 0x49),
    "ng": RGBColor(0xB0, 0x3A, 0x2E),
    "amber": RGBColor(0xA6, 0x5F, 0x00),
    "condition": RGBColor(0xA6, 0x5F, 0x00),
    "note": RGBColor(0x5F, 0x5F, 0x5F),
}


def write(document: Document, path: Path, lang: Language) -> None:
    data, word = laid_out(document, lang, "png"), docx.Document()
    _set_up(word, data)
    word.add_heading(data["title"], 0)
    word.add_paragraph(data["subtitle"])
    for item in data["cover"]:
        _add(word, item)
    contents = word.add_paragraph()
    contents.paragraph_format.page_break_before = data["cover_is_a_page"]
    _run(contents, data["contents"], bold=True, size=12)
    headings = [item["text"] for item in data["body"] if item["kind"] == "heading" and item["level"] == 1]
    _field(word.add_paragraph(), r'TOC \o "1-1" \h', "\n".join(headings))
    for item in data["body"]:
        _add(word, item)
    word.save(str(path))


def _element(tag: str, **attributes: str) -> Any:
    return OxmlElement(f"w:{tag}", {qn(f"w:{name}"): value for name, value in attributes.items()})


def _set_up(word: Any, data: Item) -> None:
    page = word.sections[0]
    page.page_width, page.page_height = Mm(210), Mm(297)
    page.left_margin, page.right_margin, page.top_margin, page.bottom_margin = Mm(23), Mm(18), Mm(20), Mm(20)
    for name, size in (("Normal", 9), ("Title", 18), ("Heading 1", 12), ("Heading 2", 10), ("Caption", 8.5)):
        style = word.styles[name]
        style.font.size, style.font.color.rgb = Pt(size), RGBColor(0, 0, 0)
        # The template's theme fonts would win over a named one.
        fonts = style.element.get_or_add_rPr().get_or_add_rFonts()
        fonts.attrib.clear()
        fonts.attrib.update({qn(f"w:{script}"): _FONT for script in ("ascii", "hAnsi", "eastAsia")})
    normal = word.styles["Normal"]
    normal.paragraph_format.space_after, normal.paragraph_format.line_spacing = Pt(4), 1.0
    normal.element.rPr.append(_element("lang", eastAsia="ja-JP"))
    properties = word.core_properties
    properties.title, properties.author, properties.comments = data["title"][:255], data["maker"], ""
    properties.created = properties.modified = datetime.datetime.now(datetime.UTC)
    footer = page.footer.paragraphs[0]
    footer.alignment = WD_ALIGN_PARAGRAPH.CENTER
    _field(footer, "PAGE", "1")


def _field(paragraph: Any, instruction: str, shown: str) -> None:
    """A field that Word keeps up to date, with the text to show until it does."""
    code = _element("instrText")
    code.text = instruction
    for part in (_element("fldChar", fldCharType="begin"), code, _element("fldChar", fldCharType="separate")):
        paragraph.add_run().element.append(part)
    paragraph.add_run(shown)
    paragraph.add_run().element.append(_element("fldChar", fldCharType="end"))


def _run(paragraph: Any, text: str, *, tone: str = "", bold: bool = False, size: float | None = None) -> None:
    run = paragraph.add_run(text)
    if bold or tone in ("ok", "amber", "ng", "condition"):
        run.bold = True
    if size:
        run.font.size = Pt(size)
    if tone in _COLOURS:
        run.font.color.rgb = _COLOURS[tone]


def _add(word: Any, item: Item) -> None:
    match item["kind"]:
        case "heading":
            word.add_heading(item["text"], item["level"])
        case "paragraph":
            _run(word.add_paragraph(), item["text"], tone=item["tone"], bold=item["tone"] == "warning")
        case "banner":
            _run(word.add_paragraph(), item["text"], tone=item["tone"], size=13)
        case "listing":
            _run(word.add_paragraph(), item["text"].strip(), size=8)
        case "equations":
            table = _grid(word, [48, _TEXT_WIDTH_MM - 48], None)
            for label, equation in item["rows"]:
                for cell, text, tone in zip(_row(table), (label, equation), ("note", ""), strict=True):
                    _run(cell.paragraphs[0], text, tone=tone, bold=not equation, size=8.5)
        case "table":
            _table(word, item)
        case "figure":
            holder = word.add_paragraph()
            holder.add_run().add_picture(io.BytesIO(item["data"]), width=Inches(item["width"]))
            holder.paragraph_format.keep_with_next = True
            holder.alignment = word.add_paragraph(item["caption"], "Caption").alignment = (
                WD_ALIGN_PARAGRAPH.CENTER
            )


def _grid(word: Any, widths: Sequence[float], style: str | None) -> Any:
    table = word.add_table(0, len(widths), style)
    table.autofit = False
    for column, width in zip(table.columns, widths, strict=True):
        column.width = Mm(width)
    return table


def _row(table: Any, *, repeats: bool = False) -> Any:
    row = table.add_row()
    row._tr.get_or_add_trPr().extend(map(_element, ("cantSplit", "tblHeader") if repeats else ("cantSplit",)))
    return row.cells


def _widths(item: Item) -> list[float]:
    """Natural widths in mm. Columns of words give way until the table fits."""
    rows = [row["cells"] for row in item["rows"] if row["style"] != "group"]
    widths, least = [], []
    for place in range(len(item["numeric"])):
        cells = [row[place] for row in rows]
        # A number must not break, even in bold and in a wider substitute font.
        whole = [math.ceil(1.25 * text_width(cell["text"])) for cell in cells if cell["kind"] == "number"]
        texts = [cell["text"] for cell in cells] + item["header"][place : place + 1]
        widths.append(max(*whole, *(text_width(text) + 1 for text in texts), 1))
        least.append(max([*whole, min(widths[-1], 6)]))
    room = (_TEXT_WIDTH_MM - _PADDING_MM * len(widths)) / _CHARACTER_MM
    while sum(widths) > room and (
        soft := [place for place, width in enumerate(widths) if width > least[place]]
    ):
        widths[max(soft, key=widths.__getitem__)] -= 1
    return [_PADDING_MM + _CHARACTER_MM * width * min(1.0, room / max(sum(widths), 1)) for width in widths]


def _table(word: Any, item: Item) -> None:
    if item["caption"]:
        word.add_paragraph(item["caption"]).paragraph_format.keep_with_next = True
    table = _grid(word, _widths(item), "Table Grid")

    def fill(cell: Any, text: str, *, shade: str = "", align: Any = None, **style: Any) -> None:
        paragraph = cell.paragraphs[0]
        paragraph.alignment, paragraph.paragraph_format.space_after = align, Pt(0)
        _run(paragraph, text, size=8, **style)
        if shade:
            paragraph.paragraph_format.keep_with_next = True
            cell._tc.get_or_add_tcPr().append(_element("shd", val="clear", fill=shade))

    for cell, text in zip(_row(table, repeats=True) if item["header"] else (), item["header"], strict=True):
        fill(cell, text, shade="E8E8E8", align=WD_ALIGN_PARAGRAPH.CENTER)
    for row in item["rows"]:
        cells = _row(table)
        if row["style"] == "group":
            fill(cells[0].merge(cells[-1]), row["cells"][0]["text"], shade="F6F6F6")
            continue
        for cell, content, numeric in zip(cells, row["cells"], item["numeric"], strict=True):
            fill(
                cell,
                content["text"],
                align=WD_ALIGN_PARAGRAPH.RIGHT if numeric else None,
                tone=content["kind"],
                bold=row["style"] == "strong",
            )
    word.add_paragraph()
