"""Bounds on work, so that a runaway grammar or input ends in an error."""

from __future__ import annotations

import contextlib
import gc
import numbers
import time
from collections.abc import Iterator
from dataclasses import dataclass, fields

from logicparse.errors import InputError, LimitError, Place


@dataclass(frozen=True, kw_only=True)
class Limits:
    """The bounds; `math.inf` lifts one. docs/limits.md says what each counts."""

    file_size: float = 256_000_000
    nesting: float = 5_000
    term_depth: float = 200_000
    term_size: float = 2_000_000
    chart_size: float = 40_000_000
    bindings: float = 500_000
    steps: float = 2_000_000
    seconds: float = 600

    def __post_init__(self) -> None:
        for field in fields(self):
            value = getattr(self, field.name)
            if not isinstance(value, numbers.Real) or value <= 0 or value != value:
                raise InputError(f"the limit {field.name} must be a positive number, not {value!r}")

    def error(self, name: str, what: str, place: Place | None = None, hint: str = "") -> LimitError:
        raising = f"Limits({name}=...) or --limit {name}=... raises the limit"
        error = LimitError(
            f"{what} passed the limit {name} = {getattr(self, name):,}",
            place,
            f"{hint}; {raising}" if hint else raising,
        )
        error.limit = name
        return error


DEFAULT_LIMITS = Limits()


def too_deep(message: str, place: Place | None = None, hint: str = "") -> LimitError:
    """The error for nesting that no higher limit would allow."""
    error = LimitError(message, place, hint)
    error.limit = "nesting"
    return error


class Clock:
    """The time left for one piece of work.

    This module is never compiled: a compiled loop that calls `check` lets Python handle Ctrl-C.
    """

    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self.restart()

    def restart(self) -> None:
        self.deadline = time.monotonic() + self.limits.seconds

    def check(self) -> None:
        if time.monotonic() > self.deadline:
            raise self.limits.error("seconds", "the time taken")


@contextlib.contextmanager
def collector_paused() -> Iterator[None]:
    """Loading and parsing make many objects and no cycles, so Python's collector would only slow them down."""
    was_enabled = gc.isenabled()
    try:
        try:
            gc.disable()
            yield
        finally:
            if was_enabled:
                gc.enable()
    finally:  # Ctrl-C may land in the lines above
        if was_enabled:
            gc.enable()


@contextlib.contextmanager
def making_lasting_objects() -> Iterator[None]:
    """For importing. What is made goes straight to the collector's oldest generation, without being walked twice."""
    with collector_paused():
        yield
        if not gc.get_freeze_count():  # a program that has frozen objects wants them to stay so
            gc.freeze()
            gc.unfreeze()
