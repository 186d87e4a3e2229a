"""The goal that a terminal takes a token, with a short way for the commonest patterns."""

from __future__ import annotations

from collections.abc import Iterator

from logicparse.logic.frames import Rewrites, matches
from logicparse.logic.terms import Term, Value, cases, is_frame, is_var, root_of
from logicparse.logic.unify import Goal, State, constraints_hold, eq, unify_in_place

_MOST_SHAPES = 10_000
# By the functors of a pattern and an event, where the event has each of the pattern's cases, or -1.
_places: dict[tuple[str, str], list[int]] = {}


class FlatMatch:
    """The kanren goal that an event has the cases of a pattern in which nothing is nested."""

    def __init__(self, pattern: Term, event: Term) -> None:
        self.pattern = pattern
        self.event = event

    def __call__(self, state: State) -> Iterator[State]:
        state = state.copy()
        return iter((state,) if self.extend(state) else ())

    def extend(self, state: State) -> bool:
        places = _places.get((self.pattern.functor, self.event.functor))
        if places is None:
            names = [name for name, _ in cases(self.event)]
            places = [0] + [names.index(name) + 1 if name in names else -1 for name, _ in cases(self.pattern)]
            if len(_places) < _MOST_SHAPES:
                _places[self.pattern.functor, self.event.functor] = places
        for index in range(len(places)):
            place = places[index]
            if place < 0:
                return False
            wanted, found = self.pattern.args[index], self.event.args[place]
            if type(found) is Term and not is_var(wanted):
                found = root_of(found)
            if not unify_in_place(wanted, found, state, None):
                return False
        return constraints_hold(state)


def takes(pattern: Value, token: Value, rewrites: Rewrites) -> Goal:
    if is_var(pattern):
        return eq(pattern, token)
    if is_frame(pattern) and is_frame(token):
        frame, event = pattern, token
        if frame.depth == 1 and event.ground:
            return FlatMatch(frame, event)
    return matches(pattern, token, rewrites)
