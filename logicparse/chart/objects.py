"""Leading the controller over an object, whose elements are asked for as the rules need them."""

from __future__ import annotations

import itertools
import weakref
from collections.abc import Container, Hashable, Iterator
from typing import Any

from logicparse.chart.reading import Reading
from logicparse.errors import InputError
from logicparse.grammar.program import ANY_WORD_SYMBOL
from logicparse.grammar.relations import Relations
from logicparse.grammar.rules import GO_TO, NOWHERE, word_key
from logicparse.inputs.objects import neighbours, value_at
from logicparse.layout import NO_ENDING
from logicparse.logic.terms import from_python, list_items, make, make_list

_NO_ELEMENT = -1


def element_key(element: Any) -> Any:
    return element if isinstance(element, Hashable) else ("unhashable", id(element))


class ObjectReading(Reading):
    """A position is an element and, in a graph, the element that it was reached from."""

    def __init__(self, relations: Relations, goal: Any, thing: Any, unfiltered: Container[Any] = ()) -> None:
        """At the `unfiltered` elements there is no lookahead, so the chart shows all that was wanted there."""
        super().__init__(relations, goal)
        self.unfiltered = unfiltered
        self.thing = thing
        self.elements: list[Any] = []
        self.values: list[Any] = []
        self.numbers: dict[Any, int] = {}
        self.positions: dict[tuple[int, int], int] = {}
        self.arrivals = [(_NO_ELEMENT, _NO_ELEMENT)]
        self.depths = [0]
        self.steps: dict[tuple[int, str], tuple[list[int], bool]] = {}
        # For failures: how each position was first reached, and the labels that led nowhere.
        self.came_by: dict[int, str] = {}
        self.dead_ends: list[tuple[int, str]] = []
        self.nowhere = self.chart.add_position(self.program.twins.column((ANY_WORD_SYMBOL,), self.category))
        reading = weakref.proxy(self)
        self.chart.ask = lambda symbol, position: reading.phrases(symbol, position)
        self.chart.asks_words = True

    def number(self, element: Any) -> int:
        key = element_key(element)
        if key not in self.numbers:
            value = from_python(value_at(self.thing, element))
            if not isinstance(value, Hashable):
                raise InputError(f"the value of the element {element!r} must be hashable")
            self.numbers[key] = len(self.elements)
            self.elements.append(element)
            self.values.append(value)
        return self.numbers[key]

    def position(self, number: int, source: int = _NO_ELEMENT, depth: int = 0) -> int:
        if (number, source) not in self.positions:
            words = self.program.symbols_of_token(word_key(self.values[number]))
            is_open = element_key(self.elements[number]) in self.unfiltered
            column = self.program.open_column if is_open else self.program.twins.column(words, NO_ENDING)
            self.positions[number, source] = self.chart.add_position(column)
            self.arrivals.append((number, source))
            self.depths.append(depth)
        return self.positions[number, source]

    def read(self, starts: list[Any]) -> list[int]:
        """Predict the start goal at each of these elements. Gives their positions."""
        origins = [self.position(self.number(element)) for element in starts]
        for origin in origins:
            self.chart.predict(self.symbol, origin)
            self.chart.close()
        return list(dict.fromkeys(origins))

    def phrases(self, symbol: int, position: int) -> Iterator[tuple[int, int]]:
        relations = self.relations
        if symbol < 0:
            value = None if position == self.nowhere else self.values[self.arrivals[position][0]]
            if value is not None and symbol in self.program.symbols_of_token(word_key(value)):
                yield relations.label(symbol, value), position
            return
        call = relations.terms[symbol]
        if call.functor == GO_TO:
            yield relations.label(symbol, call), self.nowhere if call.args[0] == NOWHERE else call.args[0]
            return
        labels, ties, here, _ = call.args
        cover = here if here == "unused" else 1 << self.arrivals[position][0]
        for chosen in (
            [[position]] if labels == "here" else self.branches(position, list_items(labels), list_items(ties))
        ):
            yield relations.label(symbol, make(call.functor, (labels, ties, cover, make_list(chosen)))), position

    def branches(self, position: int, labels: list[str], ties: list[int]) -> Iterator[list[int]]:
        """Each way to give every label a neighbour. Branches that are alike take theirs in order."""
        number, source = self.arrivals[position]
        options = []
        for label in labels:
            if (number, label) not in self.steps:
                found, is_graph = neighbours(self.thing, self.elements[number], label)
                self.steps[number, label] = list(dict.fromkeys(map(self.number, found))), is_graph
            numbers, is_graph = self.steps[number, label]
            allowed = [(other, number if is_graph else _NO_ELEMENT) for other in numbers if other != source]
            if len(allowed) < (labels.count(label) if is_graph else 1):
                self.dead_ends.append((position, label))
                return
            options.append(allowed)
        for count, choice in enumerate(itertools.product(*options)):
            if count % 4096 == 4095:
                self.chart.check_limits()
            in_graph = [other for other, origin in choice if origin != _NO_ELEMENT]
            if len(set(in_graph)) == len(in_graph) and all(t < 0 or choice[t] <= choice[i] for i, t in enumerate(ties)):
                chosen = [self.position(*arrival, self.depths[position] + 1) for arrival in choice]
                for target, label in zip(chosen, labels, strict=True):
                    self.came_by.setdefault(target, label)
                yield chosen

    def name_of(self, position: int) -> Any:
        return None if position == self.nowhere else self.elements[self.arrivals[position][0]]
