"""A progress bar on standard error, for runs that take a while."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager

from danmen.text import Language, Text, say

_PATIENCE = 0.5


@contextmanager
def progress_bar(lang: Language) -> Iterator[Callable[[int, int], None]]:
    started = time.monotonic()
    with ExitStack() as stack:
        update: Callable[[int], None] | None = None

        def advance(done: int, total: int) -> None:
            nonlocal update
            if (
                update is None
                and done < total
                and sys.stderr.isatty()
                and time.monotonic() - started > _PATIENCE
            ):
                from rich.console import Console
                from rich.progress import Progress

                bar = stack.enter_context(
                    Progress(console=Console(stderr=True), transient=True, redirect_stdout=False)
                )
                task = bar.add_task(say(Text("Designing", "設計中"), lang), total=total)

                def update(completed: int) -> None:
                    bar.update(task, completed=completed)

            if update:
                update(done)

        yield advance
