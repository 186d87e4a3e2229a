"""phrase/3: a parse as a Horn goal."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from logicparse.chart.lines import Manner
from logicparse.errors import GoalError
from logicparse.forest.generation import with_answers
from logicparse.forest.parses import Parses, Request
from logicparse.forest.search import spans
from logicparse.inputs.lattice import Line
from logicparse.logic.machine import Machine, add_arguments
from logicparse.logic.terms import CONS, NIL, fresh, is_var, make, make_list, signature, split_list, variables
from logicparse.logic.unify import copy, variant_key
from logicparse.logic.writer import brief

_MOST_TREES_TO_ORDER = 1_000


def phrase(request_for: Callable[..., Request], machine: Machine, body: Any, tokens: Any, rest: Any) -> Any:
    """`request_for(goal, directed=...)` makes a request of the grammar that is running."""
    body, tokens, rest = machine.value(make("", (body, tokens, rest))).args
    name, arity = signature(body)
    if is_var(body):
        raise GoalError("the nonterminal to parse with is unbound")
    if body == NIL or (name, arity) == (CONS, 2):
        return make("$append", (body, rest, tokens))
    if (name, arity) == (",", 2):
        middle = fresh()
        return make(",", (make("phrase", (body.args[0], tokens, middle)), make("phrase", (body.args[1], middle, rest))))
    if name in (";", "|") and arity == 2:
        return make(";", tuple(make("phrase", (branch, tokens, rest)) for branch in body.args))
    if (name, arity) == ("{}", 1):
        return make(",", (body.args[0], make("=", (tokens, rest))))
    if (name, arity) == ("\\+", 1):
        return make(",", (make("\\+", (make("phrase", (body.args[0], tokens, fresh())),)), make("=", (tokens, rest))))
    if name == "call" and arity:
        return make("phrase", (add_arguments(body.args[0], body.args[1:]), tokens, rest))
    words, tail = split_list(tokens)
    if not is_var(tail) and tail != NIL:
        raise GoalError(f"expected a list of tokens, found {brief(tokens)}")
    if variables(tokens):
        request = request_for(copy(body, {}), directed=True)
        return _generated(request, len(words) if tail == NIL else None, rest)
    request = request_for(copy(body, {}))._replace(source=Line.of_tokens(words))
    return _parsed(request._replace(manner=Manner(ends_anywhere=rest != NIL)), tokens, words, machine.run.quiet)


def _parsed(request: Request, tokens: Any, words: list[Any], quiet: bool) -> Iterator[tuple[Any, ...]]:
    found = list(spans(request, quiet))
    if 1 < sum(parses.count() for parses in found) <= _MOST_TREES_TO_ORDER:
        ranked = sorted((entry for parses in found for entry in _with_choices(parses)), key=lambda entry: entry[0])
        solutions: Iterable[Any] = {(variant_key(a), id(parses)): (a, parses) for _, a, parses in ranked}.values()
    else:
        solutions = ((answer, parses) for parses in found for answer in parses.answers())
    for answer, parses in solutions:
        yield copy(answer, {}), tokens, make_list(words[parses.reading.span_of(parses.roots[0])[1] :])


def _with_choices(parses: Parses) -> Iterator[tuple[list[int], Any, Parses]]:
    """Each tree's answer, after the choices that Prolog would make on its way there. A cut keeps the first."""
    rules = parses.reading.relations.step_rule.store
    for rank, tree in enumerate(parses.trees()):
        root = parses.ranking.derivation(parses.top, rank)
        choices: list[int] = []
        stack: list[Any] = [(root.link[1], root.right)]
        while stack:
            entry = stack.pop()
            if type(entry) is int:
                choices.append(entry)
                continue
            state, choice = entry
            symbol = parses.reading.symbol_of(state)
            if symbol < 0 or symbol in parses.program.primitives:
                continue
            rule = -1
            while state >= 0:
                derivation = parses.ranking.derivation(state, choice)
                left, right, step = derivation.link
                rule = max(rule, rules[step])
                # Of the steps that one move gives, a goal's earlier solution has the higher number.
                stack += [-step] if right < 0 else [-step, (right, derivation.right)]
                state, choice = left, derivation.left
            choices.append(rule)
        yield choices, tree.label, parses


def _generated(request: Request, longest: int | None, rest: Any) -> Iterator[tuple[Any, ...]]:
    for answer, sentence in with_answers(request, longest):
        answer, *sentence = copy(make("", (answer, *sentence)), {}).args
        yield answer, make_list(sentence, rest), rest
