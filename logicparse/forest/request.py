"""What was asked: a grammar, a start goal and an input."""

from __future__ import annotations

from typing import Any, NamedTuple

from logicparse.chart.lines import LineReading, ReadingOptions
from logicparse.chart.scanning import ScanReading
from logicparse.compiler.compiled import CompiledGrammar, with_cover
from logicparse.compiler.sessions import Variant
from logicparse.compiler.transitions import Transitions
from logicparse.inputs.lattice import Line
from logicparse.inputs.positions import Position
from logicparse.inputs.text.vocabulary import Vocabulary
from logicparse.logic.syntax.operators import Operators
from logicparse.logic.terms import Value


class Request(NamedTuple):
    """`source` is a `Line`, or an object with `next_element` that is tried from each of `starts`."""

    compiled: CompiledGrammar
    vocabulary: Vocabulary
    operators: Operators
    goal: Value
    variant: Variant
    source: Any
    starts: list[Position] | None = None
    beam: float | None = None
    options: ReadingOptions = ReadingOptions()
    grammar: Any = None  # what the first three came from, which stands for them in a pickle

    def with_source(self, source: Line) -> Request:
        """As `_replace` would, without its look-up of each field by name."""
        fields = list(self)
        fields[_SOURCE] = source
        return tuple.__new__(Request, fields)

    def line_reading(self, transitions: Transitions) -> LineReading:
        if self.variant.scans:
            return ScanReading(transitions, self.goal, self.source, self.vocabulary.scanner, self.options)
        return LineReading(transitions, self.goal, self.source, self.options)

    @property
    def chart_goal(self) -> Value:
        return with_cover(self.goal) if self.variant.whole else self.goal


_SOURCE = Request._fields.index("source")
