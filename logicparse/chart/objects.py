"""Leading the controller over an object, whose elements are asked for as the rules need them."""

from __future__ import annotations

import itertools
import weakref
from collections.abc import Container, Iterable, Iterator
from typing import Any

from logicparse.chart.reading import Reading
from logicparse.compiler.codes import ANY_WORD_SYMBOL, NO_ENDING
from logicparse.compiler.transitions import Transitions
from logicparse.errors import InputError
from logicparse.grammar.rules import GO_TO, NOWHERE
from logicparse.inputs.objects import Graph, Nested, composed, is_tail, neighbours, value_at
from logicparse.inputs.positions import Position
from logicparse.logic.terms import Term, Token, Value, from_python, list_items, make, make_list, transform
from logicparse.support import collector

_NO_ELEMENT = -1
# An element's number; and the element and label that it may not go back to, if any.
_Arrival = tuple[int, int, str]
# Where a label leads from an element, and whether it is a graph's.
_Step = tuple[tuple[_Arrival, ...], bool]


def _is_hashable(value: object) -> bool:
    return type(value).__hash__ is not None


def element_key(element: Position) -> Any:
    return element if _is_hashable(element) else ("unhashable", id(element))


class ObjectReading(Reading):
    """A position is an element and, in a graph, the edge that it must not go back along."""

    def __init__(self, transitions: Transitions, goal: Value, thing: Any, unfiltered: Container[Any] = ()) -> None:
        """At the `unfiltered` elements there is no lookahead, so the chart shows all that was wanted there."""
        Reading.__init__(self, transitions, goal)
        self.unfiltered = unfiltered
        self.thing = thing
        self.has_tails = isinstance(thing, Nested)
        self.has_other_ways_back = isinstance(thing, Graph) and (
            thing.graph.is_directed() or thing.graph.is_multigraph()
        )
        self.elements: list[Position] = []
        self.values: list[Token] = []
        self.numbers: dict[Any, int] = {}
        self.positions: dict[_Arrival, int] = {}
        self.arrivals: list[_Arrival] = [(_NO_ELEMENT, _NO_ELEMENT, "")]
        self.depths = [0]
        self.steps: dict[tuple[int, str], _Step] = {}
        # For failures: how each position was first reached, and the labels that led nowhere.
        self.came_by: dict[int, str] = {}
        self.dead_ends: list[tuple[int, str]] = []
        self.nowhere = self.chart.add_position(self.program.twins.column((ANY_WORD_SYMBOL,), self.category))
        reading = weakref.proxy(self)
        self.chart.ask = lambda symbol, position: reading.phrases(symbol, position)
        self.chart.asks_words = True

    def number(self, element: Position) -> int:
        key = element_key(element)
        number = self.numbers.get(key)
        if number is None:
            value = from_python(value_at(self.thing, element))
            value = transform(value, composed) if type(value) is Term else composed(value)
            if not _is_hashable(value):
                raise InputError(f"the value of the element {element!r} must be hashable")
            number = self.numbers[key] = len(self.elements)
            self.elements.append(collector.lasting(element) if type(element) is tuple else element)
            self.values.append(value)
        return number

    def position(self, arrival: _Arrival, depth: int = 0) -> int:
        position = self.positions.get(arrival)
        if position is None:
            number = arrival[0]
            words = self.program.word_symbols.of(self.values[number])
            is_open = element_key(self.elements[number]) in self.unfiltered
            column = self.program.open_column if is_open else self.program.twins.column(words, NO_ENDING)
            position = self.positions[collector.lasting(arrival)] = self.chart.add_position(column)
            self.arrivals.append(arrival)
            self.depths.append(depth)
        return position

    def origin(self, element: Position) -> int:
        return self.position((self.number(element), _NO_ELEMENT, ""))

    def read(self, starts: list[Position]) -> list[int]:
        """Predict the start goal at each of these elements. Gives their positions."""
        origins = [self.origin(element) for element in starts]
        for origin in origins:
            self.chart.predict(self.symbol, origin)
            self.chart.close()
        return list(dict.fromkeys(origins))

    def phrases(self, symbol: int, position: int) -> Iterable[tuple[int, int]]:
        # The object is never asked from inside a generator, which would change a StopIteration of its own.
        transitions = self.transitions
        if symbol < 0:
            value = None if position == self.nowhere else self.values[self.arrivals[position][0]]
            if value is not None and symbol in self.program.word_symbols.of(value):
                return [(transitions.label(symbol, value), position)]
            return ()
        call = transitions.terms[symbol]
        if call.functor == GO_TO:
            return [(transitions.label(symbol, call), self.nowhere if call.args[0] == NOWHERE else call.args[0])]
        labels, ties, here, _ = call.args
        cover = here
        if here != "unused":
            number = self.arrivals[position][0]
            cover = 0 if self.has_tails and is_tail(self.elements[number]) else 1 << number
        ways = [[position]] if labels == "here" else self.branches(position, list_items(labels), list_items(ties))
        return (
            (transitions.label(symbol, make(call.functor, (labels, ties, cover, make_list(chosen)))), position)
            for chosen in ways
        )

    def step(self, number: int, label: str) -> _Step:
        """The object is asked only once."""
        key = (number, label)
        if (step := self.steps.get(key)) is not None:
            return step
        element = self.elements[number]
        found, is_graph = neighbours(self.thing, element, label)
        arrivals: dict[_Arrival, None] = {}
        for other in found:
            barred = is_graph and (not self.has_other_ways_back or self.thing.is_only_edge(element, other, label))
            arrival = (self.number(other), number, label) if barred else (self.number(other), _NO_ELEMENT, "")
            arrivals[collector.lasting(arrival)] = None
        step = self.steps[collector.lasting(key)] = collector.lasting((collector.lasting(tuple(arrivals)), is_graph))
        return step

    def branches(self, position: int, labels: list[str], ties: list[int]) -> Iterable[list[int]]:
        """Each way to give every label a neighbour."""
        number, source, came_by = self.arrivals[position]
        options, distinct = [], []
        for index, label in enumerate(labels):
            allowed, is_graph = self.step(number, label)
            if label == came_by:
                allowed = tuple([arrival for arrival in allowed if arrival[0] != source])
            if len(allowed) < (labels.count(label) if is_graph else 1):
                self.dead_ends.append(collector.lasting((position, label)))
                return ()
            options.append(allowed)
            if is_graph:
                distinct.append(index)
        return self.choices(options, distinct, labels, ties, self.depths[position] + 1)

    def choices(
        self, options: list[tuple[_Arrival, ...]], distinct: list[int], labels: list[str], ties: list[int], depth: int
    ) -> Iterator[list[int]]:
        """The `distinct` branches take different elements. Branches that are alike take theirs in order."""
        for count, choice in enumerate(itertools.product(*options)):
            if count % 4096 == 4095:
                self.chart.check_limits()
            differ = len({choice[index][0] for index in distinct}) == len(distinct)
            if differ and not [i for i, t in enumerate(ties) if t >= 0 and choice[t] > choice[i]]:
                chosen = [self.position(arrival, depth) for arrival in choice]
                for target, label in zip(chosen, labels, strict=True):
                    self.came_by.setdefault(target, label)
                yield chosen

    def name_of(self, position: int) -> Position:
        return None if position == self.nowhere else self.elements[self.arrivals[position][0]]
