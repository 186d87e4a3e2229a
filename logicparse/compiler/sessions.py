"""Who may work with a grammar's relations, for how long, and when what they have remembered is let go."""

from __future__ import annotations

import gc
from collections.abc import Generator
from contextlib import AbstractContextManager
from threading import RLock, get_ident
from typing import NamedTuple

from logicparse.compiler.modes import Argument
from logicparse.compiler.program import Program
from logicparse.compiler.transitions import Transitions
from logicparse.limits import Clock, Limits
from logicparse.support.contexts import Managed

# Past this many bytes of remembered steps, all are forgotten. A forest keeps those that it used.
_MOST_REMEMBERED = 100_000_000


class Variant(NamedTuple):
    """A way to run a grammar, which has a program and relations of its own."""

    pinned: frozenset[Argument] = frozenset()  # arguments that are carried though they could be deferred
    directed: bool = False  # every prediction carries its bindings
    whole: bool = False  # every phrase carries the elements that it has used
    bare: bool = False  # there are no arguments, patterns or goals, so more parses
    optimistic: bool = False  # a goal that cannot be decided holds
    scans: bool = False  # each regex is a terminal of its own, which the scanner finds
    thorough: bool = False  # and yet the search does not give up early


class Sessions:
    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self.lock = RLock()
        self.worker: int | None = None  # the thread that is `working`
        self.clock = Clock(limits)
        self.transitions: dict[Variant, Transitions] = {}

    def program_for(self, variant: Variant) -> Program:
        raise NotImplementedError

    def working(self) -> AbstractContextManager[object]:
        """One thread at a time, and one clock for a piece of work and all that it starts."""
        return self.lock if self.worker == get_ident() else Managed(self._piece_of_work())

    def session(
        self, variant: Variant, quiet: bool = False, using: Transitions | None = None
    ) -> AbstractContextManager[Transitions]:
        """The relations, to work with. After an error they are dropped, in case it cut a change short."""
        return Managed(self._session(variant, quiet, using))

    def _piece_of_work(self) -> Generator[None, None, None]:
        """It pauses the collector as `collector_paused` does. Calling that would add a twentieth to a short parse."""
        with self.lock:
            self.clock.restart()
            was_collecting = gc.isenabled()
            try:
                try:
                    gc.disable()
                    self.worker = get_ident()
                    yield
                finally:
                    self._rest(was_collecting)
            except BaseException:  # Ctrl-C may land in the lines above
                self._rest(was_collecting)
                raise

    def _rest(self, collects: bool) -> int:
        self.worker = None
        remembered = 0.0
        for transitions in self.transitions.values():
            transitions.positions = 0
            remembered += transitions.bytes
        if remembered > _MOST_REMEMBERED:
            self.transitions = {}
        if collects:
            gc.enable()
        return 0

    def _session(self, variant: Variant, quiet: bool, using: Transitions | None) -> Generator[Transitions, None, None]:
        with self.working():
            transitions = using or self.transitions.get(variant)
            if transitions is None:
                transitions = Transitions(self.program_for(variant), variant.optimistic)
                self.transitions[variant] = transitions
            transitions.clock = self.clock
            was_quiet, transitions.quiet = transitions.quiet, quiet
            try:
                yield transitions
            except BaseException as error:
                self.transitions.pop(variant, None)
                if isinstance(error, MemoryError):
                    raise self.limits.error("chart_size", "memory ran out before the chart") from None
                if isinstance(error, RecursionError) and transitions.program.negates:
                    raise self.limits.error("nesting", "the depth of negations inside negations") from None
                raise
            finally:
                transitions.quiet = was_quiet
