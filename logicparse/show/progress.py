"""A progress bar on standard error, for work that turns out to be long."""

from __future__ import annotations

import sys
import time
from collections.abc import Iterable, Iterator, Sized
from typing import Any, TypeVar

Item = TypeVar("Item")
_SECONDS_BEFORE_SHOWN = 0.5


def tracked(items: Iterable[Item], title: str, whole: Any = None) -> Iterator[Item]:
    """`whole` is the total, or something whose length is. Nothing is shown unless on a terminal."""
    remaining = iter(items)
    began, done = time.monotonic(), 0
    for item in remaining:
        yield item
        done += 1
        if time.monotonic() - began > _SECONDS_BEFORE_SHOWN and sys.stderr.isatty():
            break
    else:
        return
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    total = len(whole) if isinstance(whole, Sized) else whole if isinstance(whole, int) else None
    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    # Results pass through the bar's console only if they are bound for the same screen.
    with Progress(
        *columns, console=Console(stderr=True, soft_wrap=True), transient=True, redirect_stdout=sys.stdout.isatty()
    ) as bar:
        task = bar.add_task(title, total=total, completed=done)
        for item in remaining:
            yield item
            bar.advance(task)
