"""Bytes to text."""

from __future__ import annotations

import codecs
from pathlib import Path

from danmen.errors import InputError
from danmen.text import Text

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)


def read_bytes(path: Path, most_megabytes: int) -> bytes:
    most = most_megabytes * 1_000_000
    try:
        if path.is_dir():
            raise InputError(
                None, Text("is a folder, not a file", "ファイルではなくフォルダーです"), str(path)
            )
        with path.open("rb") as file:
            data = b"" if path.stat().st_size > most else file.read(most + 1)
            too_large = max(path.stat().st_size, len(data)) > most
    except FileNotFoundError:
        raise InputError(None, Text("no such file", "ファイルが見つかりません"), str(path)) from None
    except OSError as error:
        cause = Text("cannot be read: {}", "読み込めません: {}").format(error.strerror)
        raise InputError(None, cause, str(path)) from None
    if too_large:
        cause = Text("is larger than the limit of {} MB", "上限の {} MB を超えています").format(
            most_megabytes
        )
        raise InputError(None, cause, str(path))
    return data


def decode(data: bytes) -> str:
    """By the byte-order mark, else UTF-8, else cp932; guessing further misreads short Japanese files."""
    marked = [encoding for mark, encoding in _MARKS if data.startswith(mark)]
    for encoding in marked[:1] or ["utf-8", "cp932"]:
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            # Old Windows tools end a file with Ctrl-Z.
            return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    cause = Text(
        "is not text in UTF-8, Shift_JIS (cp932) or UTF-16 with a byte-order mark; save it as UTF-8",
        "UTF-8、Shift_JIS（cp932）、BOM 付き UTF-16 のテキストとして読めません。UTF-8 で保存してください",
    )
    raise InputError(None, cause)
