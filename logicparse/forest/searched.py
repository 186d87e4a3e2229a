"""The constituents inside a phrase that a depth-first search gave, which the chart does not hold."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from logicparse.chart.lines import LineReading
from logicparse.chart.reading import Reading
from logicparse.forest.tree import Tree
from logicparse.grammar.rules import CALL, SEARCHES, category_of, name_of
from logicparse.inputs.positions import Position
from logicparse.logic.terms import NIL, Term, Value, list_items, make, signature
from logicparse.logic.unify import State, unify_in_place

_BETWEEN_CHECKS = 4096


class Part(NamedTuple):
    """A constituent, or without a label the token at `begin`. `parent` is an earlier part's number, or -1."""

    parent: int
    label: Value
    rule: Value
    begin: int
    end: int


def is_searched(reading: Reading, state: int) -> bool:
    if not isinstance(reading, LineReading) or reading.searches is None or not reading.chart.is_phrase(state):
        return False
    symbol = reading.symbol_of(state)
    return symbol >= 0 and name_of(reading.program.categories[symbol]) in SEARCHES


def derivation_of(reading: Reading, state: int) -> tuple[Value, Value, list[Part]]:
    """The phrase's goal, the id of its rule, and its parts in prefix order."""
    assert isinstance(reading, LineReading) and reading.searches is not None
    chart, searches = reading.chart, reading.searches
    begin, end = reading.offsets[chart.start_of(state)], reading.offsets[chart.end_of(state)]
    call = reading.transitions.label_symbol.store[chart.label_of(state)]
    goal, nodes = searches.derivation(call, reading.term_of(state), begin, end).args
    below, rule = list_items(nodes), None
    if category_of(goal) in searches.procedures.reasons and below and _is_own(below[0], goal):
        # The chart has a phrase for the procedural nonterminal itself.
        rule, below = below[0].args[1], list_items(below[0].args[4])
    return goal, None if rule == NIL else rule, list(_parts(reading, below, begin, end))


def _is_own(node: Term, goal: Value) -> bool:
    return category_of(node.args[0]) == category_of(goal)


def _parts(reading: LineReading, nodes: list[Term], begin: int, end: int) -> Iterator[Part]:
    """A token belongs to the deepest constituent over it. One that was pushed back stands where it was first read."""
    tokens, clock = reading.tokens, reading.transitions.clock
    assert tokens is not None
    limits = reading.program.limits
    count, checked, at = 0, 0, begin
    stack = [(-1, iter(nodes), end)]
    while stack:
        parent, pending, limit = stack[-1]
        node = next(pending, None)
        first = last = limit
        if node is not None:
            before, after = map(tokens.reached_by, node.args[2:4])
            if before is None or after is None:
                continue  # its tokens were never bound
            first = min(max(before, at), limit)
            last = min(max(after, first), limit)
        yield from (Part(parent, None, None, offset, offset + 1) for offset in range(at, first))
        count, at = count + first - at, first
        if node is None:
            stack.pop()
            continue
        label, rule, _, _, below = node.args
        yield Part(parent, label, None if rule == NIL else rule, first, last)
        stack.append((count, iter(list_items(below)), last))
        count += 1
        if count > checked + _BETWEEN_CHECKS:
            checked = count
            clock.check()
            if count > limits.term_size + end - begin:
                raise limits.error("term_size", "the size of a tree", hint="answers() needs no tree")


def graft(reading: Reading, state: int, head: Value, bindings: State, parent: Tree) -> list[tuple[Tree, Tree, int]]:
    """Put the parts under `parent`. `head` is that of the rule which asked for the phrase.

    Gives each new node with its own parent; their labels await the bindings.
    """
    assert isinstance(reading, LineReading)
    goal, rule, parts = derivation_of(reading, state)
    unify_in_place(goal, make("call", head.args) if signature(head)[0] == CALL else head, bindings, None)
    parent.rule = parent.rule if rule is None else rule
    names, made, holders = reading.line.names, [], {-1: parent}
    for number, part in enumerate(parts):
        holder, span = holders[part.parent], (names[part.begin], names[part.end])
        if part.label is not None:
            node = holders[number] = Tree(part.label, (), span)
            node.rule, node._placement = part.rule, reading.line.text
            holder.children.append(node)
            made.append((node, holder, 0))
            continue
        arc = reading.line.arcs[part.begin][0]
        if arc.is_tag:
            holder.children.append(holder := Tree(arc.token, (), span))
            holder._placement = reading.line.text
        holder.children.append(arc.token if arc.word is None else arc.word)
        holder._elements.append(span[0])
    return made


def inner_spans(reading: Reading, state: int) -> list[tuple[str, Position, Position]]:
    """The name, beginning and end of each constituent that is inside the state, if a search gave it."""
    if not isinstance(reading, LineReading) or not is_searched(reading, state):
        return []
    names, parts = reading.line.names, derivation_of(reading, state)[2]
    return [(signature(part.label)[0], names[part.begin], names[part.end]) for part in parts if part.label is not None]
