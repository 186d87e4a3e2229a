"""A generator as a context manager. `contextlib`'s is interpreted, and a parse enters two."""

from __future__ import annotations

from collections.abc import Generator
from typing import Any


class Managed:
    """The generator yields once, and lets every error out. If Ctrl-C lands in here, it tidies up as it is freed."""

    def __init__(self, steps: Generator[Any, None, None]) -> None:
        self.steps = steps

    def __enter__(self) -> Any:
        return next(self.steps)

    def __exit__(self, kind: object, error: BaseException | None, traceback: Any) -> None:
        if error is None:
            next(self.steps, None)
            return
        try:
            self.steps.throw(error)
        except BaseException as raised:
            # A generator turns a StopIteration into a RuntimeError.
            if raised is not error and not (isinstance(error, StopIteration) and raised.__cause__ is error):
                raise
            error.__traceback__ = traceback
