"""What the relations have spent, held against the limits, and the rule to blame when one is passed."""

from __future__ import annotations

from typing import Any

from logicparse.compiler.program import Program
from logicparse.compiler.sizes import bytes_of
from logicparse.compiler.trie import Trie
from logicparse.limits import Clock
from logicparse.logic.terms import Term, Value

_ENTRY_BYTES = 320  # what a label takes in the tables, beside its term
_SLOW_TO_COPY = 500  # a size
_WORK_OF_A_BINDING = 100
# A term that only keeps pace with the input is no runaway: each so many positions add its limits again.
_POSITIONS_FOR_MORE_ROOM = 100_000


class Accounts:
    def __init__(self, program: Program) -> None:
        self.program = program
        self.trie: Trie = program.trie.copy() if program.details else program.trie  # items are added to a copy
        self.clock = Clock(program.limits)
        self.most_depth, self.most_size = float(program.limits.term_depth), float(program.limits.term_size)
        self.most_chart_size = float(program.limits.chart_size)
        self.most_work = float(program.limits.bindings * _WORK_OF_A_BINDING)
        self.work = self.new_calls = 0  # at the position in hand
        self.bytes = 0.0  # about how much has been remembered
        self.positions = 0  # how far the input in hand has been read
        self.largest_answer = 0  # of a search, which has limits of its own

    def reach(self, position: int) -> int:
        """A chart has added a position."""
        self.work = 0
        self.positions = max(self.positions, position)
        return 0

    def charge(self, entries: float, term: Value) -> int:
        """A term is remembered, in as much room as so many labels take."""
        self.bytes += _ENTRY_BYTES * entries + bytes_of(term)
        return 0

    def account(self, term: Value, node: int) -> int:
        """Hold a new term, and the work done at this position, against the limits."""
        if type(term) is not Term:
            return 0
        compound = term
        self.new_calls = self.new_calls if self.work else 0
        self.work += _WORK_OF_A_BINDING if compound.ground else _WORK_OF_A_BINDING + compound.depth
        if not compound.ground and compound.size > _SLOW_TO_COPY:
            self.clock.check()  # the chart reads the clock only as it grows, and such steps hardly add to it
        if compound.depth <= self.most_depth and compound.size <= self.most_size and self.work <= self.most_work:
            return 0
        limits = self.program.limits
        room = 1 + self.positions / _POSITIONS_FOR_MORE_ROOM
        if compound.depth - self.largest_answer > limits.term_depth * room:
            raise self.blame(limits.error("term_depth", "the depth of a term"), node)
        if compound.size - self.largest_answer > limits.term_size * room:
            raise self.blame(limits.error("term_size", "the size of a term"), node)
        if self.work > limits.bindings * _WORK_OF_A_BINDING * room:
            hint = "let an argument that is only a result stand in no goal, and in no two nonterminals of a body"
            error = limits.error("bindings", "the number of different bindings at one position", hint=hint)
            raise self.blame(error, node)
        return 0

    def blame(self, error: Any, item: int) -> Any:
        """Name in an error the rule that the item is in."""
        if error.place is None:
            rule = self.program.rules[self.trie.rule_through(item)]
            error.place = rule.place
            error.message += f", in {rule.mention()}"
        return error
