"""The network of a grammar: that of its bare symbols, or that of every call and label that can be reached."""

from __future__ import annotations

import heapq
from collections.abc import Iterator

from logicparse.chart.lines import LineReading
from logicparse.compiler.codes import ANY_WORD_SYMBOL, NO_SYMBOL, OPENING
from logicparse.compiler.program import Program
from logicparse.compiler.transitions import Transitions
from logicparse.grammar.rules import NOT, category_of, name_of
from logicparse.inputs.lattice import Line
from logicparse.logic.terms import Value
from logicparse.logic.unify import thaw, unified
from logicparse.support.graphs import components, cycles, reachable
from logicparse.weights.prefixes.finiteness import Growth, NotFinite, constants_of
from logicparse.weights.prefixes.network import NO_RULE, Network
from logicparse.weights.prefixes.terminals import Terminals


def bare_network(program: Program) -> Network:
    """Without arguments and goals: an item is a node of the trie, a label a category, and a word its symbol."""
    trie, details = program.trie, program.details
    count = trie.size
    parents, symbols, rules, categories = (
        list(map(field, range(count))) for field in (trie.parent_of, trie.symbol_of, trie.rule_at, trie.category_of)
    )
    network = Network(words=[word.term for word in program.words[1:]])
    edges = network.edges
    for item, category in enumerate(program.primitives, count):
        # What has no rules is as likely to take a word as not. Its rule is one past the grammar's.
        network.openings += [(~category, len(program.rules)), (item, NO_RULE)]
        edges[item] = [(ANY_WORD_SYMBOL, ~category, len(program.rules))]
    for node in range(count):
        targets = [] if rules[node] < 0 else [(~categories[node], rules[node])]
        if node in details:
            targets += [(~categories[node], rule) for rule, _ in details[node].finishes]
        if trie.takes_more(node):
            targets.append((node, NO_RULE))
            edges[node] = []
        move = node
        while symbols[move] == NO_SYMBOL and parents[move] >= 0:
            move = parents[move]  # a goal takes nothing, so it is part of the move before it
        if parents[move] < 0:
            network.openings += targets
        else:
            for target, rule in targets:
                edges[parents[move]].append((symbols[move], target, rule))
    return network


class Unfolding:
    """Every move meets every label of its call, through the relations, until nothing new comes.

    A category is finished before those above it go on, and the newest work is done first. So an argument that grows
    is soon seen to, before much has been built on it.
    """

    def __init__(self, transitions: Transitions, goal: Value, most_meetings: float) -> None:
        self.transitions = transitions
        self.program = program = transitions.program
        self.most_meetings = most_meetings
        self.meetings = 0
        self.reading = LineReading(transitions, goal, Line.of_tokens([]))
        self.children: dict[int, set[int]] = {category: set() for category in range(len(program.categories))}
        for head, body in program.backbone:
            self.children[head].update(body)
        groups = components(self.children)
        self.rank = {category: rank for rank, group in enumerate(groups) for category in group}
        recursive = {self.rank[cycle[0]] for cycle in cycles(self.children)}
        constants = constants_of(program, goal)
        self.growth = Growth(program, constants, {c for c in self.children if self.rank[c] in recursive})
        self.terminals = Terminals(transitions, constants)
        self.found = Network(words=self.terminals.words)
        self.labels: dict[int, list[int]] = {}  # by call
        self.waiting: dict[int, list[int]] = {}  # by call, the moves
        self.seen: set[int] = set()
        self.agenda: list[tuple[int, int, int]] = []

    def network(self) -> tuple[Network, list[int]]:
        """The network, and its roots. Raises `NotFinite`."""
        self.open(self.reading.symbol)
        while self.agenda:
            target = heapq.heappop(self.agenda)[2]
            if target < 0:
                self.take_label(~target)
            else:
                self.take_item(target)
        roots = [label for label in self.labels[self.reading.symbol] if self.fits(label)]
        origin = self.transitions.node_of
        self.found.edges = dict(sorted(self.found.edges.items(), key=lambda entry: origin(entry[0])))
        return self.found.trimmed(roots), roots

    def fits(self, label: int) -> bool:
        pattern, state = self.reading.pattern, self.reading.constraints.copy()
        return pattern is None or unified(pattern, thaw(self.transitions.terms[label], state), state) is not None

    def open(self, call: int) -> None:
        if call in self.labels:
            return
        self.labels[call], self.waiting[call] = [], []
        category = self.transitions.base.store[call]
        self.growth.note(category, self.transitions.terms[call])
        if category in self.program.primitives:
            self.found.openings += [(self.noted(~label), NO_RULE) for label in self.given(call, category)]
        elif self.transitions.trie.root.store[category] >= 0:
            self.found.openings += self.steps(call, OPENING)

    def given(self, call: int, category: int) -> list[int]:
        """The phrases of a category that has no rules, if they do not depend on the input."""
        if name_of(self.program.categories[category]) == NOT:
            negated = self.program.category_ids[category_of(thaw(self.transitions.terms[call], {}).args[0])]
            below = reachable([negated], self.children)
            if min(below) >= 0 and below.isdisjoint(self.program.primitives):
                self.reading.offsets.append(0)
                return [label for label, _ in self.reading.negation(call, 0)]
            what = "\\+, or a cut, looks at the words that follow"
        else:
            what = "a part of it looks at the input by other means than rules"
        users = (r for r, (_, body) in zip(self.program.rules, self.program.backbone, strict=True) if category in body)
        raise NotFinite(what, next((rule.place for rule in users), None))

    def take_label(self, label: int) -> None:
        call = self.transitions.label_symbol.store[label]
        self.labels[call].append(label)
        for move in self.waiting[call]:
            self.meet(move, label, label)

    def take_item(self, item: int) -> None:
        trie = self.transitions.trie
        self.found.edges[item] = []
        for move, label, word in self.terminals.after(item):
            self.meet(move, label, word)
        for move in trie.phrase_moves(item):
            call = trie.symbol_of(move)
            self.open(call)
            self.waiting[call].append(move)
            for label in self.labels[call]:
                self.meet(move, label, label)

    def meet(self, move: int, label: int, taken: int) -> None:
        edges = self.found.edges[self.transitions.trie.parent.store[move]]
        edges += [(taken, target, rule) for target, rule in self.steps(move, label)]

    def steps(self, move: int, label: int) -> Iterator[tuple[int, int]]:
        transitions = self.transitions
        self.meetings += 1
        if self.meetings > self.most_meetings:
            raise self.growth.too_many()
        if not self.meetings % 256:
            transitions.clock.check()
        transitions.work = 0
        step = transitions.outcome(move, label)
        while step >= 0:
            yield self.noted(transitions.step_target.store[step]), transitions.step_rule.store[step]
            step = transitions.step_next.store[step]

    def noted(self, target: int) -> int:
        if target not in self.seen:
            self.seen.add(target)
            transitions = self.transitions
            category = transitions.category_of(transitions.call_of(target))
            if target < 0:
                self.growth.note(category, transitions.terms[~target])
            heapq.heappush(self.agenda, (self.rank[category], -len(self.seen), target))
        return target
