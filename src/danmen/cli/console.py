"""The streams, the language and how a command ends."""

from __future__ import annotations

import codecs
import io
import json
import locale
import os
import sys
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import typer

from danmen.errors import InputError
from danmen.text import Language, Text, say

if TYPE_CHECKING:
    from danmen.document.blocks import Document

PASSED, FAILED, BAD_INPUT = 0, 1, 2


def system_language() -> Language:
    names = (os.environ.get(name) for name in ("LC_ALL", "LC_MESSAGES", "LANG"))
    # Windows sets none of these, and calls its locale "Japanese_Japan".
    name = next(filter(None, names), None) or locale.setlocale(locale.LC_CTYPE)
    return "ja" if name.lower().startswith("ja") else "en"


def _nearest_characters(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    lost = error.object[error.start : error.end]
    nearest = (unicodedata.normalize("NFKC", each).encode("ascii", "ignore").decode() or "?" for each in lost)
    return "".join(nearest), error.end


def prepare_streams() -> None:
    """A character that the console's code page lacks must not end the command."""
    codecs.register_error("nearest", _nearest_characters)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="nearest")


def tell(text: str, lang: Language) -> None:
    """A line on standard error, without control characters from the user's input."""
    print(
        "".join(each if each.isprintable() or each == "\u3000" else " " for each in say(text, lang)),
        file=sys.stderr,
    )


def tell_written(path: object, lang: Language) -> None:
    tell(Text("Wrote {}", "{} を出力しました").format(path), lang)


def show(document: Document, lang: Language) -> None:
    from danmen.writers.terminal import Terminal

    Terminal(sys.stdout, lang).show(document)


def is_utf8() -> bool:
    return (sys.stdout.encoding or "").lower().startswith("utf")


def show_json(document: Any) -> None:
    print(json.dumps(document, indent=2, ensure_ascii=not is_utf8(), allow_nan=False))


@contextmanager
def refusing_bad_input(lang: Language) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        tell(Text("Error: ", "エラー: ") + error.message, lang)
        raise typer.Exit(BAD_INPUT) from None
