"""A parse by the chart as a Horn goal: phrase/3, for a nonterminal that is not run as clauses."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from logicparse.chart.lines import ReadingOptions
from logicparse.errors import GoalError
from logicparse.forest.packed import PackedForest
from logicparse.forest.request import Request
from logicparse.grammar.prolog.predicates import RULES
from logicparse.inputs.lattice import Line
from logicparse.logic.machine import Machine
from logicparse.logic.syntax.writer import brief
from logicparse.logic.terms import (
    NIL,
    Token,
    Value,
    arguments,
    is_var,
    make,
    make_list,
    signature,
    split_list,
    variables,
)
from logicparse.logic.unify import copy, variant_key
from logicparse.tasks.generation import with_answers
from logicparse.tasks.search import spans

_MOST_TREES_TO_ORDER = 1_000


def phrase(request_for: Callable[..., Request], machine: Machine, body: Value, tokens: Value, rest: Value) -> Value:
    """`request_for(goal, directed=...)` makes a request of the grammar that is running."""
    body, tokens, rest = machine.value(make("", (body, tokens, rest))).args
    words, tail = split_list(tokens)
    if not is_var(tail) and tail != NIL:
        raise GoalError(f"expected a list of tokens, found {brief(tokens)}")
    request = request_for(copy(body, {}))
    procedures, is_open = request.compiled.lowered.procedures, bool(variables(tokens))
    if is_open and (procedures.dialect == "swi" or procedures.first_under(body)) or procedures.passes_state(body):
        return make(RULES + signature(body)[0], (*arguments(body), tokens, rest))
    if is_open:
        request = request_for(copy(body, {}), directed=True)
        return _generated(request, len(words) if tail == NIL else None, rest)
    request = request.with_source(Line.of_tokens(words))
    return _parsed(
        request._replace(options=ReadingOptions(ends_anywhere=rest != NIL)), tokens, words, machine.context.quiet
    )


def _parsed(request: Request, tokens: Value, words: list[Token], quiet: bool) -> Iterator[tuple[Value, ...]]:
    found = list(spans(request, quiet))
    if 1 < sum(packed.count() for packed in found) <= _MOST_TREES_TO_ORDER:
        ranked = sorted((entry for packed in found for entry in _with_choices(packed)), key=lambda entry: entry[0])
        solutions: Iterable[Any] = {(variant_key(a), id(packed)): (a, packed) for _, a, packed in ranked}.values()
    else:
        solutions = ((answer, packed) for packed in found for answer in packed.answers())
    for answer, packed in solutions:
        yield copy(answer, {}), tokens, make_list(words[packed.reading.span_of(packed.roots[0])[1] :])


def _with_choices(packed: PackedForest) -> Iterator[tuple[list[int], Value, PackedForest]]:
    """Each tree's answer, after the choices that Prolog would make on its way there. A cut keeps the first."""
    rule_of = packed.reading.transitions.rule_of
    for rank, tree in enumerate(packed.trees()):
        root = packed.ranking.derivation(packed.top, rank)
        choices: list[int] = []
        stack: list[Any] = [(root.link[1], root.right)]
        while stack:
            entry = stack.pop()
            if type(entry) is int:
                choices.append(entry)
                continue
            state, choice = entry
            symbol = packed.reading.symbol_of(state)
            if symbol < 0 or symbol in packed.program.primitives:
                continue
            rule = -1
            while state >= 0:
                derivation = packed.ranking.derivation(state, choice)
                left, right, step = derivation.link
                rule = max(rule, rule_of(step))
                # Of the steps that one move gives, a goal's earlier solution has the higher number.
                stack += [-step] if right < 0 else [-step, (right, derivation.right)]
                state, choice = left, derivation.left
            choices.append(rule)
        yield choices, tree.label, packed


def _generated(request: Request, longest: int | None, rest: Value) -> Iterator[tuple[Value, ...]]:
    for answer, sentence in with_answers(request, longest):
        answer, *sentence = copy(make("", (answer, *sentence)), {}).args
        yield answer, make_list(sentence, rest), rest
