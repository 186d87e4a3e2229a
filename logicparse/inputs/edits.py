"""Edits of an input: what each costs, and how near the new spelling is to the old."""

from __future__ import annotations

import math
import numbers
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from logicparse.errors import InputError
from logicparse.inputs.lattice import Arc, Line
from logicparse.inputs.positions import Position
from logicparse.inputs.spelling import APART, distance
from logicparse.logic.syntax.writer import text_of
from logicparse.logic.terms import Token, is_var, root_of

KEEP, INSERT, DELETE, REPLACE = "keep", "insert", "delete", "replace"
Cost = float | Callable[..., float]


class Edit(NamedTuple):
    """`position` is that of `old` in the input, or of the token that an insertion goes before."""

    kind: str
    position: Position
    old: Token
    new: Token

    def __str__(self) -> str:
        if self.kind == REPLACE:
            return f"replace {text_of(self.old)} with {text_of(self.new)}"
        return f"{self.kind} {text_of(self.new if self.kind == INSERT else self.old)}"


class Step(NamedTuple):
    """One step along an input: over `arc`, which an insertion lacks, to give `token`, which a deletion lacks."""

    kind: str
    offset: int
    arc: Arc | None = None
    token: Token = None

    @property
    def end(self) -> int:
        return self.arc.end if self.arc else self.offset

    @property
    def distance(self) -> int:
        """How far the step changes the spelling. For an open token, it is the least that it could be."""
        if self.kind != REPLACE or self.arc is None:
            return 0 if self.kind == KEEP else APART
        return 1 if is_var(self.token) else distance(_spelling(written(self.arc)), _spelling(self.token))


def written(arc: Arc) -> Token:
    return arc.token if arc.word is None else arc.word


def edits_of(steps: Iterable[Step], line: Line) -> list[Edit]:
    return [
        Edit(kind, line.names[offset], arc and written(arc), token)
        for kind, offset, arc, token in steps
        if kind != KEEP
    ]


def arcs_of(steps: Iterable[Step]) -> Iterator[Arc]:
    """The input that the steps leave."""
    for end, step in enumerate((step for step in steps if step.kind != DELETE), 1):
        yield step.arc._replace(end=end) if step.arc and step.kind == KEEP else Arc(step.token, end)


class EditCosts:
    def __init__(self, insert: Cost, delete: Cost, replace: Cost, most: float | None) -> None:
        self.given = {INSERT: insert, DELETE: delete, REPLACE: replace}
        self.fixed = {kind: _checked(kind, cost) for kind, cost in self.given.items() if not callable(cost)}
        if most is not None and (isinstance(most, bool) or not isinstance(most, numbers.Real) or not float(most) >= 0):
            raise InputError(f"max_cost must be a number that is not negative, not {most!r}")
        self.most = math.inf if most is None else float(most)
        # What no edit costs less than.
        self.least = min(self.fixed.get(kind, 0) for kind in self.given)

    def of(self, step: Step) -> float:
        cost = self.given.get(step.kind, 0)
        if not callable(cost):
            return cost
        tokens = [written(step.arc)] if step.arc else []
        if step.kind != DELETE:
            tokens.append("_" if is_var(step.token) else step.token)
        if step.arc and step.kind == REPLACE and step.arc.token == step.token:
            return math.inf  # It changes nothing, and a function may well say that it is free.
        return _checked(step.kind, cost(*tokens), f" for {' and '.join(map(text_of, tokens))}")


def total(spent: float, cost: float) -> float:
    """A sum in which 0.1 + 0.2 ties with 0.3."""
    exact = spent + cost
    return exact if type(exact) is int else float(f"{exact:.12g}")


def _checked(kind: str, cost: float, what: str = "") -> float:
    if isinstance(cost, bool) or not hasattr(cost, "__float__") or not cost > 0:
        hint = "math.inf forbids an edit"
        raise InputError(f"the cost to {kind} must be a positive number, not {cost!r}{what}", hint=hint)
    return cost if type(cost) is int else float(cost)


def _spelling(token: Token) -> str:
    return token if type(token) is str else text_of(root_of(token))
