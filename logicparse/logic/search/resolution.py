# cython: boundscheck=False, wraparound=False
"""From a call to its predicate, and into the first clause that fits. And back, for a message, to the goal."""

from __future__ import annotations

from typing import Any

from logicparse.limits import Clock
from logicparse.logic.database import Clause, Database, Predicate
from logicparse.logic.search import refs, unchecked
from logicparse.logic.search.blame import abridged, undefined
from logicparse.logic.search.codes import PROCEED, TEST
from logicparse.logic.search.compiler import CONSTRUCTS
from logicparse.logic.search.instructions import Instruction, Layout, Link
from logicparse.logic.search.patterns import may_equal
from logicparse.logic.search.stacks import Stacks
from logicparse.logic.terms import Value, make, signature, variables
from logicparse.logic.unify import State

CONTROL = frozenset([*CONSTRUCTS.items(), *[("call", arity) for arity in range(1, 12)]])


class Resolver(Stacks):
    def __init__(self, state: State, database: Database, clock: Clock) -> None:
        Stacks.__init__(self, state, database.limits, clock)
        self.database = database
        self.links = self.database.links
        self.names: dict[Value, Value] = {}  # the caller's variable for each of the goal's
        self.library_call: Any = None  # the latest that a grammar made, which an error inside the library is laid to

    def load_call(self, instruction: Instruction) -> Link:
        """Put the arguments of a call in place, and give the meaning of its name."""
        patterns = instruction.args
        values = self.frame.values
        if len(self.args) < len(patterns):
            self.make_room(len(patterns))
        args = self.args
        for index in range(len(patterns)):
            pattern = unchecked.pattern_at(patterns, index)
            args[index] = pattern.build(self, values)
        link = instruction.link
        if link is None or link.owner is not self.links and link.owner is not None:
            key = signature(instruction.goal)
            scope = instruction.layout.scope
            target = None if scope is None else scope.find(key)
            link = self.look_up(key[0], key[1]) if target is None else Link(key[0], key[1], target, None)
            instruction.link = link
        return link

    def look_up(self, name: str, arity: int) -> Link:
        key = (name, arity)
        link = self.links.get(key)
        if link is None:
            link = Link(name, arity, None if key in CONTROL else self.database.find(key), self.links)
            if link.target is None and key not in CONTROL:
                self.link = link
                raise undefined(key, self.database)
            clauses = link.target.clauses if type(link.target) is Predicate else []
            link.is_library = len(clauses) > 0 and clauses[0].scope is not None
            self.links[key] = link
        return link

    def call_predicate(self, predicate: Predicate) -> bool:
        clauses = predicate.candidates(self.args, self.link.arity)
        if len(clauses) == 1:
            self.leave_if_finished()
            return self.try_clause(clauses[0], self.height)
        first = self.next_fit(clauses, 0)
        if first == len(clauses):
            return False
        self.leave_if_finished()
        barrier = self.height
        following = self.next_fit(clauses, first + 1)
        if following < len(clauses):
            choice = self.choose_call()
            choice.clauses = clauses
            choice.tried = following
        return self.try_clause(clauses[first], barrier)

    def next_fit(self, clauses: list[Clause], first: int) -> int:
        """The next clause that a glance at its head does not rule out. Where there is none, no choice is left."""
        while first < len(clauses) and not self.may_fit(clauses[first]):
            first += 1
            self.ticks += 1
        return first

    def may_fit(self, clause: Clause) -> bool:
        if clause.ground_args is not None:
            for position in range(len(clause.ground_args)):
                if not may_equal(clause.ground_args[position], self.args[position]):
                    return False
            return True
        code = clause.code if clause.code is not None else clause.compile(self.database)
        for position in code.keyed:
            pattern = unchecked.pattern_at(code.head, position)
            if not pattern.admits(self.args[position]):
                return False
        return True

    def try_clause(self, clause: Clause, barrier: int) -> bool:
        if clause.ground_args is not None:
            for index in range(len(clause.ground_args)):
                constant = clause.ground_args[index]
                if constant is not self.args[index] and not self.equate(constant, self.args[index]):
                    return False
            return True
        code = clause.code if clause.code is not None else clause.compile(self.database)
        frame = self.new_frame(code.size, barrier)
        patterns, values, args = code.head, frame.values, self.args
        for index in range(len(patterns)):
            pattern = unchecked.pattern_at(patterns, index)
            if not pattern.match(self, values, args[index]):
                return False
        if code.first.operation != PROCEED:
            self.frame = frame
            self.next = code.first
        return True

    def called_goal(self) -> Value:
        args = tuple([refs.deref(self.args[index]) for index in range(self.link.arity)])
        return self.construct(self.link.name, args) if args else self.link.name

    def instance(self, written: Value) -> Value:
        """A term of the current instruction, with the values that its variables have."""
        layout = self.current.layout
        bindings = {}
        for variable in () if layout.head is None else variables(written):
            slot = layout.slots.get(variable)
            is_filled = slot is not None and self.current.filled >> slot & 1
            bindings[variable] = self.frame.values[slot] if is_filled else self.fresh()
        return self.transfer(written, bindings, None)

    def is_in_library(self) -> bool:
        return self.current.layout is not None and self.current.layout.scope is not None

    def culprit(self) -> tuple[Value, Layout | None]:
        """For a message, the goal that is being proved, and the layout of its clause."""
        layout = self.current.layout
        if self.is_in_library() and self.library_call is not None:
            name, args, layout = self.library_call
            goal = make(name, tuple(args)) if args else name
        elif self.current.operation == TEST and self.current.goal is not None:
            goal = self.instance(self.current.goal)
        else:
            goal = None if self.link is None else self.called_goal()
        return abridged(goal, self.names), layout
