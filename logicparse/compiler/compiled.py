"""Everything compiled from one set of facts: a program for each way that it has been asked to run."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping
from typing import Any

from logicparse.compiler.modes import constrained_arguments
from logicparse.compiler.program import EVALUATE, Program
from logicparse.compiler.sessions import Sessions, Variant
from logicparse.compiler.transitions import Transitions
from logicparse.errors import GrammarError, did_you_mean
from logicparse.grammar.facts import Facts
from logicparse.grammar.features import NOVEL, is_novel
from logicparse.grammar.lowering import LoweredGrammar
from logicparse.grammar.prolog.predicates import build_database
from logicparse.grammar.rules import FEATURE_ARITY, Category, category_of, describe, is_hidden, name_of, open_goal
from logicparse.grammar.semantics import compute
from logicparse.limits import Limits
from logicparse.logic.database import Builtin, Database
from logicparse.logic.machine import Machine
from logicparse.logic.syntax.writer import brief, check_written_size
from logicparse.logic.terms import Signature, Term, Value, arguments, compound, fresh, is_frame, signature

_MOST_PROGRAMS = 16
# An optimistic search only tries to rule words out, so it gives up early.
_OPTIMISTIC_LIMITS = {"bindings": 30_000, "steps": 200_000, "term_depth": 200, "chart_size": 3_000_000}
_PLAIN = Variant()


class CompiledGrammar(Sessions):
    def __init__(
        self,
        facts: Facts,
        library: Database,
        given: Mapping[Signature, Builtin],
        limits: Limits,
        earlier: CompiledGrammar | None = None,
        is_pure: bool = True,
    ) -> None:
        super().__init__(limits)
        self.is_tree_grammar = bool(facts.production.rows)
        self.is_pure = is_pure  # whether every given predicate will go on answering as it does now
        self.lowered: LoweredGrammar = LoweredGrammar(facts, earlier=earlier.lowered if earlier else None)
        given = {
            (EVALUATE, 2): _evaluate,
            ("$disjoint_union", 2): _union,
            (NOVEL, 3): is_novel,
            **self.lowered.groups.builtins,
            **given,
        }
        self.database = build_database(self.lowered, library, given, limits)
        with earlier.lock if earlier else self.lock:
            self.program: Program = Program(self.lowered, self.database, earlier=earlier.program if earlier else None)
        self.transitions = {_PLAIN: Transitions(self.program)}
        self.programs = {_PLAIN: self.program}
        self.automata: dict[Term, Any] = {}  # by start goal: the chart that alignment keeps between inputs

    def named(self, name: str) -> list[Category]:
        return sorted((category for category in self.lowered.defined if name_of(category) == name), key=str)

    def start_goal(self, goal: Value) -> Value:
        """The goal as the rules know it. A bare name stands for the one category of that name."""
        if goal is None:
            raise GrammarError("this grammar has no rules to parse with", hint="a rule is written with -->")
        check_written_size(goal, self.limits)
        if type(goal) is str and goal not in self.lowered.defined and len(found := self.named(goal)) == 1:
            goal = open_goal(found[0])
        category = category_of(goal)
        if type(goal) not in (str, Term) or category not in self.lowered.defined:
            known = [describe(category) for category in self.lowered.defined if not is_hidden(category)]
            name = describe(category) if type(goal) in (str, Term) else brief(goal)
            raise GrammarError(f"no rule defines the start symbol {name}", hint=did_you_mean(name, known))
        if labels := self.lowered.labels.get(category):
            rule = next(rule for rule in self.lowered.rules if signature(rule.head)[0] == name_of(category))
            message = (
                f"the start symbol {describe(category)} must have no connection labels, but has {', '.join(labels)}"
            )
            raise GrammarError(message, rule.place)
        return self.lowered.shapes.pad(goal) if is_frame(goal) and self.lowered.shapes else goal

    def variant_for(self, goal: Value, directed: bool = False, whole: bool = False) -> Variant:
        indexes = [
            index for category, index in constrained_arguments(goal) if self.program.modes.is_deferred(category, index)
        ]
        category = category_of(with_cover(goal) if whole else goal)
        pinned = frozenset((category, index) for index in indexes + [len(arguments(goal))] * whole)
        return Variant(pinned, directed or bool(indexes), whole) if pinned or directed or whole else _PLAIN

    def carrying_all(self, goal: Value, variant: Variant) -> Variant:
        """The variant in which the goal has no deferred arguments."""
        first = int(category_of(goal)[1] == FEATURE_ARITY)
        pinned = frozenset((category_of(goal), index) for index in range(first, len(arguments(goal))))
        return variant._replace(pinned=pinned)

    def program_for(self, variant: Variant) -> Program:
        if variant not in self.programs:
            if len(self.programs) > _MOST_PROGRAMS:
                self.programs, self.transitions = {_PLAIN: self.program}, {}
            lowered = LoweredGrammar(self.lowered.facts, whole=True) if variant.whole else self.lowered
            lowered = lowered.for_scanner() if variant.scans else lowered
            database = self.database
            if variant.optimistic and not variant.thorough:
                tight = {name: min(value, getattr(self.limits, name)) for name, value in _OPTIMISTIC_LIMITS.items()}
                database = Database(database, dataclasses.replace(self.limits, **tight))
            self.programs[variant] = Program(lowered, database, variant.pinned, variant.directed, bare=variant.bare)
        return self.programs[variant]


def with_cover(goal: Value) -> Value:
    """The start goal of a `whole` program, whose last argument is the elements used."""
    return compound(signature(goal)[0], (*arguments(goal), fresh()))


def _evaluate(machine: Machine, expression: Value, result: Value) -> bool:
    return machine.unify(result, compute(machine.value(expression)))


def _union(machine: Machine, parts: Value, result: Value) -> bool:
    union = 0
    for part in machine.value(parts):
        if union & part:
            return False
        union |= part
    return machine.unify(result, union)
