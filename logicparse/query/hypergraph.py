"""A forest, or one tree, as queries see it: each constituent with its label as the whole parse binds it."""

from __future__ import annotations

import functools
import math
from collections.abc import Hashable, Iterator
from typing import Any, NamedTuple

from logicparse.chart.lines import LineReading
from logicparse.chart.links import Link
from logicparse.compiler.codes import NO_SYMBOL
from logicparse.compiler.modes import ERASED
from logicparse.forest.constituents import Constituents
from logicparse.forest.labels import named
from logicparse.forest.packed import PackedForest
from logicparse.forest.searched import is_searched
from logicparse.forest.tree import Tree
from logicparse.forest.unpacking import Unpacker, without_extra
from logicparse.grammar.rules import Rule, Word, open_goal
from logicparse.inputs.positions import Span
from logicparse.logic.terms import Term, Token, Value, arguments, from_python, make
from logicparse.logic.unify import State, copy, thaw, unified, unify_in_place, variant_key
from logicparse.notation.quoting import as_written
from logicparse.query.searched import nodes_under, own_rule
from logicparse.support.graphs import components
from logicparse.support.locations import Placement


class Edge(NamedTuple):
    """One way to build a node. `rule` is set where a rule ends."""

    parts: tuple[int, ...]
    rule: Rule | None = None
    link: Link = (-1, -1, -1)


class Hypergraph:
    """Node 0 is the top. A node's term is node(Label, From, To), word(Token, From, To), or None if it is hidden."""

    def __init__(self) -> None:
        self.terms: list[Value] = []
        self.edges: list[list[Edge]] = []
        self.is_certain = True  # there is one tree, so whatever is in the graph is in the tree
        self.tokens: list[Token] | None = None
        self.placement: Placement | None = None

    def add(self, term: Value) -> int:
        self.terms.append(term)
        self.edges.append([])
        return len(self.terms) - 1

    @functools.cached_property
    def parts(self) -> list[set[int]]:
        return [{part for edge in edges for part in edge.parts} for edges in self.edges]

    @functools.cached_property
    def parents(self) -> dict[int, list[int]]:
        found: dict[int, list[int]] = {}
        for node, parts in enumerate(self.parts):
            for part in parts:
                found.setdefault(part, []).append(node)
        return found

    @functools.cached_property
    def groups(self) -> list[list[int]]:
        """The nodes from the bottom up; those of a cycle are grouped."""
        return components(dict(enumerate(self.parts)))

    def is_cycle(self, group: list[int]) -> bool:
        return len(group) > 1 or group[0] in self.parts[group[0]]

    def below(self, nodes: Any, children_only: bool) -> set[int]:
        found: set[int] = set()
        stack = list(nodes)
        while stack:
            for part in self.parts[stack.pop()] - found:
                found.add(part)
                if not children_only or self.terms[part] is None:
                    stack.append(part)
        return found


def _term(kind: str, label: Value, span: Span) -> Term:
    return make(kind, (label, *[_position(side) for side in span]))


def _position(name: Any) -> Any:
    return from_python(name) if isinstance(name, Hashable) else repr(name)


def of_tree(tree: Tree, rules: dict[Any, Rule]) -> Hypergraph:
    """A tree without spans, as from a treebank, has its leaves counted from 0."""
    graph = Hypergraph()
    graph.tokens = list(map(from_python, tree.leaves()))
    nodes = list(tree.subtrees())
    labels = dict(zip(map(id, nodes), from_python(make("", tuple(node.label for node in nodes))).args, strict=True))
    places = iter(tree.elements if tree.span else ())
    graph.add(None)
    count = 0
    top: list[int] = []
    stack: list[tuple[Any, list[int], int, list[int] | None]] = [(tree, top, 0, None)]
    while stack:
        part, siblings, begin, children = stack.pop()
        if not isinstance(part, Tree):
            at = next(places, count)
            siblings.append(graph.add(_term("word", graph.tokens[count], (at, at + 1 if type(at) is int else at))))
            count += 1
        elif children is None:
            stack.append((part, siblings, count, children := []))
            stack += [(child, children, 0, None) for child in reversed(part.children)]
        else:
            siblings.append(graph.add(_term("node", labels[id(part)], part.span or (begin, count))))
            body = tuple(labels[id(sub)] if isinstance(sub, Tree) else Word(from_python(sub)) for sub in part.children)
            graph.edges[-1].append(Edge(tuple(children), rules.get(part.rule) or Rule(labels[id(part)], body)))
    graph.edges[0].append(Edge(tuple(top)))
    return graph


class ForestGraph(Hypergraph):
    """A state of the chart becomes a node for each way in which the parses above it bind its variables."""

    def __init__(self, packed: PackedForest) -> None:
        super().__init__()
        self.packed = packed
        self.reading = packed.reading
        self.clock = packed.request.compiled.clock
        self.view = Constituents(packed)
        self.is_certain = False
        self.is_line = isinstance(self.reading, LineReading)
        self.states: list[int] = []
        self.labels: list[Value] = []
        self.nodes: dict[Any, int] = {}
        self.rules: dict[int, Rule] = {}
        self.namings: dict[int, Any] = {}
        self.derivations: dict[tuple[Any, int, int], int] = {}
        self.derivation_keys: list[tuple[Any, int, int]] = [(None, 0, 0)]
        phrases = (state for state in packed.used_states() if packed.chart.is_phrase(state))
        self.refines = any(type(term := self.reading.term_of(state)) is Term and not term.ground for state in phrases)
        self.pending: list[tuple[int, Any]] = []
        self.node(packed.top, None)
        while self.pending:
            self.clock.check()
            self.expand(*self.pending.pop())

    def node(self, state: int, context: Any) -> int:
        """The context of a phrase is its label; that of a goal is its rule, moves made, and bindings."""
        if (state, context) not in self.nodes:
            limits = self.reading.program.limits
            if len(self.nodes) > limits.bindings or type(context) is Term and context.depth > 300:
                raise limits.error("bindings", "the number of constituents to query")
            is_phrase = state != self.packed.top and self.packed.chart.is_phrase(state)
            label = context.args[0] if context and is_phrase else self.reading.term_of(state) if is_phrase else None
            term = None
            if is_phrase and self.view.is_word(state):
                begin, end = self.reading.span_of(state)
                term = _term("word", self.reading.written(state)[0], (begin, end))
            elif is_phrase and self.view.is_visible(state):
                term = _term("node", self.visible_label(state, label), self.reading.span_of(state))
            self.nodes[state, context] = self.add(term)
            self.states.append(state)
            self.labels.append(label)
            self.pending.append((len(self.terms) - 1, context))
        return self.nodes[state, context]

    def visible_label(self, state: int, label: Value) -> Value:
        program, symbol = self.reading.program, self.reading.symbol_of(state)
        if label is None:
            label = open_goal(program.categories[symbol])
            label = program.lowered.shapes.pad(label) if program.lowered.shapes and type(label) is Term else label
            if type(label) is Term:
                label = make(label.functor, (ERASED,) * len(label.args))
        rule = program.rules[program.trie.rule_through(program.trie.opening_of(symbol))]
        label = without_extra(named(self.reading, None if type(label) is str else label, symbol), rule.extra)
        return program.lowered.tree_labels.get(label, label) if type(label) is str else label

    def expand(self, node: int, context: Any) -> None:
        state, searches = self.states[node], self.reading.program.searches
        if searches and state != self.packed.top and is_searched(self.reading, state):
            self.expand_searched(node)
        for link in reversed(list(self.packed.chart.links_of(state))):
            left, right, step = link
            index = self.reading.transitions.rule_of(step)
            before, below = self.contexts(state, context, left, right, step) if self.refines else (None, None)
            parts: tuple[int, ...] = (self.node(left, before),) if left >= 0 else ()
            if right >= 0:
                parts += (self.node(right, below),)
            rule = self.rule(index) if index >= 0 else None
            if searches and right >= 0 and is_searched(self.reading, right):
                rule = own_rule(self.reading, right) or rule
            self.edges[node].append(Edge(parts, rule, link))

    def expand_searched(self, top: int) -> None:
        """What a depth-first search derived is one tree, so each node in it has one edge, and no link."""
        first = len(self.terms)
        below: dict[int, tuple[list[int], Rule | None]] = {top: ([], None)}
        for parent, term, rule in nodes_under(self.reading, self.states[top], self.labels[top]):
            below[top if parent < 0 else first + parent][0].append(node := self.add(term))
            self.states.append(self.states[top])
            self.labels.append(None)
            if term.functor == "node":
                below[node] = ([], rule)
        for node, (parts, rule) in below.items():
            self.edges[node].append(Edge(tuple(parts), rule))

    def rule(self, index: int) -> Rule:
        if index not in self.rules:
            self.rules[index] = as_written(self.reading.program.lowered, self.reading.program.rules[index])
        return self.rules[index]

    def contexts(self, state: int, context: Any, left: int, right: int, step: int) -> tuple[Any, Any]:
        """Unify the link's rule with all that is known around it, and read off what its parts inherit."""
        reading, transitions = self.reading, self.reading.transitions
        bindings: State = {}
        child = None if right < 0 else reading.term_of(right)
        if state == self.packed.top:
            if child is not None:
                unify_in_place(reading.pattern, child := thaw(copy(child, {}), {}), bindings, None)
            return None, child and variant_key(child, bindings)
        is_phrase = self.packed.chart.is_phrase(state)
        index = transitions.rule_of(step) if is_phrase else context[0]
        if index not in self.namings:
            self.namings[index] = reading.program.naming(reading.program.rules[index])
        head, moves, _ = self.namings[index]
        if not is_phrase:
            unify_in_place(self.live(state), copy(context[2], {}), bindings, None)
        elif head is not None:
            unify_in_place(head, copy(context.args[0], {}), bindings, None)
        made = len(moves) if is_phrase else context[1]
        first = 0 if right < 0 else max(at for at in range(made) if moves[at][1] != NO_SYMBOL)
        shown = [move[3] for move in moves[first:made] if move[3] is not None]
        for variables, solution in zip(shown, transitions.solutions[step], strict=True):
            unify_in_place(variables, thaw(copy(solution, {}), {}), bindings, None)
        if left >= 0 and self.packed.chart.item_of(left) >= transitions.static_items:
            held = transitions.bindings[self.packed.chart.item_of(left)]
            unify_in_place(self.live(left), thaw(copy(held, {}), {}), bindings, None)
        if child is not None and reading.symbol_of(right) >= 0:
            unify_in_place(moves[first][2], thaw(copy(child, {}), {}), bindings, None)
            child = variant_key(moves[first][2], bindings)
        else:
            child = None
        return (index, first, variant_key(self.live(left), bindings).args[0]) if left >= 0 else None, child

    def live(self, goal: int) -> Term:
        detail = self.reading.program.details.get(self.reading.transitions.node_of(self.packed.chart.item_of(goal)))
        return make("", detail.live if detail else ())

    def share(self, node: int, edge: Edge) -> float:
        return self.packed.passes.share(self.states[node], *edge.link) if edge.link[2] >= 0 else 1.0

    def count(self, node: int) -> int | float:
        return self.packed.passes.count(self.states[node])

    @functools.cached_property
    def outside(self) -> tuple[list[int], list[float]] | None:
        """For each node, in how many contexts it stands and how probable it is; None if there is a cycle."""
        if self.packed.count() == math.inf:
            return None
        self.packed.logprob()
        contexts, flow = [0] * len(self.terms), [0.0] * len(self.terms)
        contexts[0], flow[0] = 1, 1.0
        counts = list(map(int, map(self.packed.passes.count, self.states)))
        for (node,) in reversed(self.groups):
            self.clock.check()
            for edge in self.edges[node]:
                amount = flow[node] * self.share(node, edge)
                for at, part in enumerate(edge.parts):
                    contexts[part] += contexts[node] * (counts[edge.parts[1 - at]] if len(edge.parts) == 2 else 1)
                    flow[part] += amount
        return contexts, flow

    def has_deferred(self, node: int) -> list[int]:
        """Which arguments of the node's label depend on how it is derived."""
        term = self.terms[node]
        return [at for at, arg in enumerate(arguments(term.args[0])) if type(arg) is str and arg == ERASED]

    def instances(self, node: int) -> Iterator[tuple[Value, int]]:
        """For each derivation of the node in turn, its term in full and the derivation's number."""
        state, ranking = self.states[node], self.packed.ranking
        goal = open_goal(self.reading.program.categories[self.reading.symbol_of(state)])
        shapes = self.reading.program.lowered.shapes
        goal = shapes.pad(goal) if shapes else goal
        if self.labels[node] is not None:
            known = unified(self.reading.program.modes.erase(goal), thaw(copy(self.labels[node], {}), {}), {})
            goal = copy(goal, known or {})
        rank = 0
        while ranking.has(state, rank):
            label = Unpacker(self.reading, ranking.derivation).tree(state, rank, goal).label
            yield make("node", (label, *self.terms[node].args[1:])), self.number(state, rank)
            rank += 1

    def number(self, top: int, top_rank: int) -> int:
        """Derivations are numbered by their state and link, and the numbers of their parts. A word's is 0."""
        done: list[int] = []
        stack = [(top, top_rank, False)]
        while stack:
            state, rank, expanded = stack.pop()
            derivation = self.packed.ranking.derivation(state, rank) if state >= 0 else None
            if derivation is None or derivation.link[2] < 0:
                done.append(0)
            elif not expanded:
                stack.append((state, rank, True))
                stack.append((derivation.link[0], derivation.left, False))
                stack.append((derivation.link[1], derivation.right, False))
            else:
                key = ((state, derivation.link), done.pop(), done.pop())
                if key not in self.derivations:
                    self.derivations[key] = len(self.derivation_keys)
                    self.derivation_keys.append(key)
                done.append(self.derivations[key])
        return done[0]
