"""Input whose positions come in order: sentences, stories and lattices."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Sequence
from numbers import Real
from typing import Any, NamedTuple

from logicparse.errors import InputError
from logicparse.inputs.positions import Position
from logicparse.logic.terms import Term, Token, from_python, make
from logicparse.support.graphs import components
from logicparse.support.locations import Placement


class Arc(NamedTuple):
    """A token as the grammar sees it, and the word that was written, if that differs."""

    token: Token
    end: int
    word: Token = None
    is_tag: bool = False
    log_weight: float = 0.0


class Lattice:
    """Alternative tokens, as edges `(from, to, token)` between positions that form no cycle.

    It is parsed from the position that no edge enters to the one that no edge leaves,
    unless `start` and `end` name others. An edge `(from, to, token, weight)` multiplies the weight of its trees.
    """

    _is_weighted = False  # for those that were pickled before edges had weights

    def __init__(self, edges: Iterable[Sequence[Any]] = (), start: Hashable = None, end: Hashable = None) -> None:
        given = [_edge(edge) for edge in edges]
        successors: dict[Position, list[Position]] = {}
        for source, target, *_ in given:
            successors.setdefault(source, []).append(target)
            successors.setdefault(target, [])
        names = [name for group in reversed(components(successors)) for name in group]
        if all(type(name) in (int, float) for name in names) and all(source < target for source, target, *_ in given):
            names.sort()
        number = {name: index for index, name in enumerate(names)}
        if any(number[source] >= number[target] for source, target, *_ in given):
            raise InputError("the edges of a lattice must not form a cycle")
        self._names: Sequence[Position] = names or [0]
        self._arcs: list[list[Arc]] = [[] for _ in self._names]
        self._is_weighted = any(weight is not None for *_, weight in given)
        # An edge given twice is one edge, with the sum of its weights.
        weights: dict[tuple[int, int, Term], list[float]] = {}
        for source, target, token, weight in given:
            key = number[source], number[target], make("", (from_python(token),))
            weights.setdefault(key, []).extend([] if weight is None else [weight])
        for (source, target, token), found in weights.items():
            total = sum(found or [1])
            self._arcs[source].append(Arc(token.args[0], target, log_weight=math.log(total) if total else -math.inf))
        entered = {target for _, target, *_ in given}
        self._first = _only(start, [name for name in names if name not in entered], number, "start")
        self._last = _only(end, [name for name in names if not successors[name]], number, "end")

    def __repr__(self) -> str:
        return f"<Lattice of {sum(map(len, self._arcs))} edges>"


def _edge(edge: Any) -> tuple[Any, Any, Token, float | None]:
    try:
        edge = tuple(edge)
        source, target, token, weight = (*edge, None) if len(edge) == 3 else edge
        hash((source, target))
    except (TypeError, ValueError):
        raise InputError(f"an edge of a lattice is (from, to, token), and perhaps a weight, not {edge!r}") from None
    if weight is not None and (
        isinstance(weight, bool) or not isinstance(weight, Real) or not 0 <= float(weight) < math.inf
    ):
        hint = "for a log probability, give math.exp of it"
        raise InputError(f"the weight of the edge {edge!r} must be a finite number that is not negative", hint=hint)
    if type(source) is int and type(token) is int and type(target) is not int:
        target, token = token, target
    return source, target, token, None if weight is None else float(weight)


def _only(chosen: Position, candidates: list[Position], number: dict[Position, int], what: str) -> int:
    if chosen is None and len(candidates) > 1:
        raise InputError(f"this lattice could {what} at {candidates[0]!r} or {candidates[1]!r}", hint=f"give {what}=")
    if chosen is not None and chosen not in number:
        raise InputError(f"the lattice has no position {chosen!r}")
    return number[candidates[0] if chosen is None else chosen] if number else 0


class Path(Sequence[list[Arc]]):
    """The arcs of one sequence of tokens, made when they are asked for."""

    def __init__(self, tokens: list[Token]) -> None:
        self.tokens = tokens
        self.written: dict[int, Arc] = {}  # by position, the arcs that show another word than their token

    def __len__(self) -> int:
        return len(self.tokens) + 1

    def __getitem__(self, index: Any) -> Any:
        at = range(len(self.tokens) + 1)[index]
        if isinstance(at, range):
            return [self[each] for each in at]
        return [self.written.get(at) or Arc(self.tokens[at], at + 1)] if at < len(self.tokens) else []


class Line(NamedTuple):
    """What the controller is led along: the arcs that leave each position, numbered in order."""

    arcs: Sequence[list[Arc]]
    first: int
    last: int
    names: Sequence[Position]
    text: Placement | None = None  # the string that it was read from
    is_weighted: bool = False

    @staticmethod
    def of_lattice(lattice: Lattice) -> Line:
        return Line(lattice._arcs, lattice._first, lattice._last, lattice._names, None, lattice._is_weighted)

    @staticmethod
    def of_arcs(arcs: list[list[Arc]]) -> Line:
        """It is a path if it can be, since long inputs are read faster so."""
        if all(len(here) == 1 and here[0].end == end for end, here in enumerate(arcs, 1)):
            path = Path([here[0].token for here in arcs])
            path.written = {at: here[0] for at, here in enumerate(arcs) if here[0].word is not None}
            return Line.of_path(path)
        return Line([*arcs, []], 0, len(arcs), range(len(arcs) + 1))

    @staticmethod
    def of_tokens(tokens: Iterable[Token]) -> Line:
        return Line.of_path(Path(list(tokens)))

    @staticmethod
    def of_path(path: Path) -> Line:
        return Line(path, 0, len(path.tokens), range(len(path.tokens) + 1))

    @property
    def is_path(self) -> bool:
        """Whether it is one sequence of tokens, with a position for each."""
        if type(self.arcs) is Path:
            return True
        is_chain = all(len(arcs) == 1 and arcs[0].end == end for end, arcs in enumerate(self.arcs[:-1], 1))
        return is_chain and self.first <= self.last

    def words(self) -> list[Token]:
        """What was written, along the first arc from each position."""
        found, position = [], self.first
        while position != self.last and self.arcs[position]:
            arc = self.arcs[position][0]
            found.append(arc.token if arc.word is None else arc.word)
            position = arc.end
        return found
