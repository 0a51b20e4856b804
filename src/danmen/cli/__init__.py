"""The `danmen` command: parse, call the API, show."""

from __future__ import annotations

import gc


def main() -> None:
    # Importing makes many objects and no garbage; collecting meanwhile only slows the start.
    gc.set_threshold(200_000)
    from danmen.cli.commands import app
    from danmen.cli.console import prepare_streams

    prepare_streams()
    try:
        app(prog_name="danmen")
    finally:
        gc.freeze()
