"""A grammar compiled: its symbols numbered, its rules in a trie, and its lookahead tables."""

from __future__ import annotations

import functools
import math
from collections import Counter
from typing import Any

from logicparse.compiler.codes import ANY_WORD_SYMBOL, NO_SYMBOL, NONE
from logicparse.compiler.details import ENTER, PHRASE, TEST, WORD, Detail
from logicparse.compiler.lookahead import Column, TwinsGraph
from logicparse.compiler.modes import GAP, Argument, Modes, without_conditions
from logicparse.compiler.nodes import ASKS, HAS_TEST
from logicparse.compiler.recursion import RightRecursion
from logicparse.compiler.trie import Trie
from logicparse.compiler.words import WordSymbols
from logicparse.grammar.lowering import LoweredGrammar
from logicparse.grammar.rules import (
    HERE,
    NOT,
    PRIMITIVES,
    SEARCHES,
    Category,
    Rule,
    Test,
    Word,
    category_of,
    name_of,
    variables_of,
)
from logicparse.grammar.semantics import is_computed
from logicparse.logic.database import Database
from logicparse.logic.terms import Term, Value, arguments, fresh, is_var, make, transform, variables
from logicparse.logic.unify import rebuild
from logicparse.support.arrays import Floats, Ints
from logicparse.support.graphs import components, derivable

EVALUATE = "$evaluate"
# Rules name their variables from this pool in order of appearance, so that equal prefixes are equal terms.
_RULE_VARIABLES: list[Value] = []


class Program:
    """`earlier` is the program of the grammar that this one extends."""

    def __init__(
        self,
        lowered: LoweredGrammar,
        database: Database,
        pinned: frozenset[Argument] = frozenset(),
        directed: bool = False,
        earlier: Program | None = None,
        bare: bool = False,
    ) -> None:
        self.lowered = lowered
        self.database = database
        self.limits = database.limits
        self.modes = Modes([]) if bare else Modes([] if lowered.plain else lowered.rules, pinned, directed)
        self.rules = [without_conditions(rule) for rule in lowered.rules] if bare else lowered.rules
        if not bare and lowered.shapes and lowered.shapes.computes:
            self.rules = [self.with_evaluation(rule) for rule in self.rules]
        self.categories: list[Category] = list(earlier.categories) if earlier else []
        self.words: list[Any] = list(earlier.words) if earlier else [None, Word(fresh())]
        self.category_ids = {category: index for index, category in enumerate(self.categories)}
        self.word_ids = {word.key: -index for index, word in enumerate(self.words) if index}
        self.frame_roots: set[Any] = set()  # the keys of terminals that have a pattern
        continued = earlier if lowered.continues else None
        self.backbone: list[tuple[int, tuple[int, ...]]] = list(continued.backbone) if continued else []
        self.number_symbols(self.rules[len(self.backbone) :])
        self.word_symbols = WordSymbols(self.word_ids, not lowered.plain)
        self.primitives = {index for index, category in enumerate(self.categories) if name_of(category) in PRIMITIVES}
        self.negates = (NOT, 1) in self.category_ids
        self.searches = {index for index in self.primitives if name_of(self.categories[index]) in SEARCHES}
        self.weighted = bool(lowered.weights)
        self.build_tables(earlier)
        self.build_trie(continued)
        self.templates: list[Any] = [None] * len(self.rules)  # kept here by forest/instances.py
        self.partition: Any = None  # kept here by weights/partition.py
        self.open_column = Column((), len(self.categories), is_open=True)

    def with_evaluation(self, rule: Rule) -> Rule:
        """A computed value that the chart carries is worked out by a goal at the end of its rule."""
        goals: list[Value] = []

        def named(part: Value) -> Value:
            if not is_computed(part):
                return part
            goals.append(Test(make(EVALUATE, (part, fresh())), inspects=False))
            return goals[-1].term.args[1]

        def rewritten(item: Value) -> Value:
            if type(item) is not Term:
                return item
            carried = self.modes.carried.get(category_of(item), ())
            return make(
                item.functor, tuple(transform(a, named) if i in carried else a for i, a in enumerate(item.args))
            )

        head, body = rewritten(rule.head), tuple(map(rewritten, rule.body))
        return rule._replace(head=head, body=(*body, *goals))

    def category_id(self, category: Category) -> int:
        if category not in self.category_ids:
            self.category_ids[category] = len(self.categories)
            self.categories.append(category)
        return self.category_ids[category]

    def symbol_of(self, item: Value) -> int:
        if type(item) is not Word:
            return self.category_id(category_of(item))
        if not item.literal:
            self.frame_roots.add(item.key)
        if item.key not in self.word_ids:
            self.word_ids[item.key] = -len(self.words)
            self.words.append(item)
        return self.word_ids[item.key]

    def number_symbols(self, rules: list[Rule]) -> None:
        """The backbone: each rule as numbers, without its arguments and goals."""
        if not self.lowered.plain:
            for rule in rules:
                head = self.symbol_of(rule.head)
                self.backbone.append((head, tuple([self.symbol_of(i) for i in rule.body if type(i) is not Test])))
            return
        items = dict.fromkeys([item for rule in rules for item in (rule.head, *rule.body)])
        number = {item: self.symbol_of(item) for item in items}.__getitem__
        self.backbone += [(number(rule.head), tuple(map(number, rule.body))) for rule in rules]

    def build_tables(self, earlier: Program | None) -> None:
        # Negation takes no input. A step in an object may lead to any value, as an unknown word would.
        empty = {c for c in self.primitives if name_of(self.categories[c]) in (NOT, HERE)}
        self.given = [(c, () if c in empty else (ANY_WORD_SYMBOL,)) for c in self.primitives]
        rules = self.backbone + self.given
        has_empty = any(not body for _, body in rules)
        self.nullable: set[int] = derivable(rules) if has_empty else set()
        if earlier and not self.lowered.continues and not set(rules).issuperset(earlier.backbone):
            earlier = None
        self.twins: TwinsGraph = earlier.twins.copy() if earlier else TwinsGraph()
        self.twins.resize(len(self.categories), len(self.words), self.nullable)
        if earlier:
            # An old rule gains edges only if one of its symbols can now be empty.
            old = set() if self.lowered.continues else set(earlier.backbone)
            known = len(earlier.backbone) if self.lowered.continues else 0
            emptied = self.nullable - earlier.nullable
            revisited = [rule for rule in earlier.backbone if not emptied.isdisjoint(rule[1])] if emptied else []
            rules = [rule for rule in rules[known:] if rule not in old] + revisited
        for head, body in rules:
            self.twins.add_rule(head, body)
        self.twins.list_edges()
        if earlier:
            self.twins.adopt_columns(earlier.twins)

    def build_trie(self, continued: Program | None) -> None:
        """Rules that can never be completed are left out, so that every goal leads somewhere."""
        self.trie: Trie = continued.trie.copy() if continued else Trie()
        self.details: dict[int, Detail] = {}
        self.patterned: dict[Any, int] = {}
        self.inspected_words: set[int] = set()  # the symbols whose tokens some move matches with a pattern
        waiting = list(range(len(self.rules)))
        self.productive = set(range(-len(self.words), 0)) | self.primitives
        if continued:
            waiting = [*continued.unusable, *range(len(continued.rules), len(self.rules))]
            self.productive |= continued.productive
        self.productive = derivable([self.backbone[index] for index in waiting], self.productive)
        self.unusable: list[int] = []
        for index in waiting:
            head, body = self.backbone[index]
            if not self.productive.issuperset(body):
                self.unusable.append(index)
            elif self.lowered.plain:
                self.trie.add_plain(head, body, index)
            else:
                self.add_rule(index, head)
        self.trie.root.extend_to(len(self.categories), NONE)
        self.trie.list_fans(0)
        self.log_weights = [
            0.0 if r.weight is None else math.log(r.weight) if r.weight else -math.inf for r in self.rules
        ]

    def output_words(self, rule: Rule) -> list[Word]:
        """The terminals that are a variable whose token only goes to output. The chart need not see it."""
        words = [item for item in rule.body if type(item) is Word and is_var(item.term)]
        if not words:
            return []
        seen = [self.modes.erase(i) if type(i) not in (Word, Test) else i for i in (rule.head, *rule.body)]
        uses = Counter(variable for item in seen if item is not None for variable in variables_of(item))
        return [word for word in words if uses[word.term] == 1]

    def moves(self, rule: Rule) -> tuple[Value, list[tuple[str, int, Value, Value]]]:
        """The head and the moves (kind, symbol, pattern, shown variables), as the chart carries them."""
        uses = Counter(variable for item in (rule.head, *rule.body) for variable in variables_of(item))
        moves: list[tuple[str, int, Value, Value]] = []
        outputs = self.output_words(rule)
        for item in rule.body:
            if type(item) is not Word and type(item) is not Test:
                moves.append((PHRASE, self.symbol_of(item), self.modes.erase(item), None))
            elif type(item) is Word and (item.literal or item in outputs):
                moves.append((WORD, self.symbol_of(item), None, None))
            else:
                shown = make("", tuple([variable for variable in variables(item.term) if uses[variable] > 1]))
                symbol = self.symbol_of(item) if type(item) is Word else NO_SYMBOL
                moves.append((WORD if type(item) is Word else TEST, symbol, item.term, shown))
        head = self.modes.erase(rule.head)
        if category_of(rule.head) in self.modes.inheriting:
            # The call meets the head only after the leading words, so a large lexicon shares its root.
            leading = next((i for i, move in enumerate(moves) if move[0] != WORD or move[2] is not None), len(moves))
            moves.insert(leading, (ENTER, NO_SYMBOL, head, None))
        return head, moves

    def naming(self, rule: Rule) -> tuple[Any, list[tuple[Any, ...]], dict[Any, Any]]:
        """The head and moves in the trie's own variables, and the names given to the rule's.

        The first variable is kept for the call. Each move ends with how many are known after it.
        """
        head, moves = self.moves(rule)
        names: dict[Value, Value] = {}
        rebuild(fresh(), {}, names, _RULE_VARIABLES)
        named = [
            (kind, symbol, *[t if t is None else rebuild(t, {}, names, _RULE_VARIABLES) for t in terms], len(names))
            for kind, symbol, *terms in moves
        ]
        return None if head is None else rebuild(head, {}, names, _RULE_VARIABLES), named, names

    def add_rule(self, index: int, category: int) -> None:
        trie = self.trie
        head, named, _ = self.naming(self.rules[index])
        call = _RULE_VARIABLES[0]
        inherits = any(move[0] == ENTER for move in named)
        needed = set() if head is None else set(variables(head))
        needed_after = []
        for kind, _, term, _, _ in reversed(named):
            needed_after.append(needed)
            needed = needed.union(() if term is None else variables(term), [call] if kind == ENTER else ())
        node = trie.root_of(category, index)
        if inherits:
            self.detail(node).live = (call,)
        for (*move, seen), needed in zip(named, reversed(needed_after), strict=True):
            node = self.follow(node, move, index)
            live = needed.intersection(_RULE_VARIABLES[:seen])
            if live or inherits:
                detail = self.detail(node)
                detail.live += tuple(v for v in _RULE_VARIABLES[:seen] if v in live and v not in detail.live)
        if not trie.end_rule(node, index if head is None else NONE):
            self.detail(node).finishes.append((index, head))

    def follow(self, node: int, move: list[Any], rule: int) -> int:
        kind, symbol, term, shown = move
        trie = self.trie
        if term is None:
            return trie.plain_child(node, symbol, rule)
        key = (node, kind, symbol, make("", (term, shown or "")))
        if key not in self.patterned:
            child = self.patterned[key] = trie.add_node(node, symbol, trie.category_of(node), rule)
            self.details[child] = Detail(kind, term, shown)
            trie.give_trait(child, ASKS)
            if kind == WORD:
                trie.kinds_of_word = 2
                self.inspected_words.add(symbol)
                first = trie.edges.set_default(node, symbol, 1, child)
                if first != child:
                    trie.alike.store[child], trie.alike.store[first] = trie.alike.store[first], child
            elif kind == PHRASE:
                self.detail(node)
            else:
                self.detail(node).tests.append(child)
                trie.give_trait(node, HAS_TEST)
        return self.patterned[key]

    def detail(self, node: int) -> Detail:
        if node not in self.details:
            self.details[node] = Detail()
            self.trie.give_trait(node, ASKS)
        return self.details[node]

    def unit_edges(self) -> dict[int, dict[int, int]]:
        """For each category, those that it can derive with nothing beside them, and by which rule."""
        edges: dict[int, dict[int, int]] = {}
        nullable = self.nullable
        for index, (head, body) in enumerate(self.backbone):
            solid = [symbol for symbol in body if symbol not in nullable] if nullable else body
            if len(solid) <= 1:
                edges.setdefault(head, {}).update({symbol: index for symbol in solid or body if symbol >= 0})
        return edges

    @functools.cached_property
    def right_recursion(self) -> RightRecursion:
        conditional = self.primitives & self.nullable
        for rule, (head, body) in zip(self.rules, self.backbone, strict=True) if self.nullable else ():
            if self.nullable.issuperset(body) and any(type(item) is Test for item in rule.body):
                conditional.add(head)
        return RightRecursion(self.backbone + self.given, len(self.categories), self.nullable, conditional)

    @functools.cached_property
    def asks_for_spans(self) -> bool:
        """Whether the phrases of some category without rules take tokens."""
        return any(name_of(self.categories[category]) not in (NOT, HERE) for category in self.primitives)

    @functools.cached_property
    def rules_by_category(self) -> dict[int, list[Rule]]:
        found: dict[int, list[Rule]] = {}
        for rule, (head, _) in zip(self.rules, self.backbone, strict=True):
            found.setdefault(head, []).append(rule)
        return found

    @functools.cached_property
    def gap(self) -> int:
        """The category of the built-in gap, or NONE."""
        category = self.category_ids.get(GAP, NONE)
        rules = self.rules_by_category.get(category) if category != NONE else None
        return category if rules and rules[0].id is None else NONE

    @functools.cached_property
    def needs_words(self) -> bool:
        """Whether a rule may hold of words that are not yet known, and fail once they are."""
        return self.negates or (bool(self.frame_roots) and any(d.kind == TEST for d in self.details.values()))

    @functools.cached_property
    def unit_order(self) -> tuple[Ints, Ints]:
        """By category, a rank above that of what it derives by unit rules; and by step, whether it stays in a cycle."""
        ranks, circles = Ints(), Ints()
        ranks.extend_to(len(self.categories), 0)
        for rank, group in enumerate(
            components({**dict.fromkeys(range(len(self.categories)), ()), **self.unit_edges()})
        ):
            for category in group:
                ranks.store[category] = rank
        circles.extend_to(len(self.rules) + 1, 0)
        for step, (head, body) in enumerate(self.backbone, 1):
            if len(body) == 1 and body[0] >= 0:
                circles.store[step] = ranks.store[body[0]] == ranks.store[head]
        return ranks, circles

    @functools.cached_property
    def factors(self) -> Floats:
        """By step, its weight as a plain number; or nothing, if one is too extreme to multiply safely."""
        factors = Floats()
        if max(map(abs, {0.0, *self.log_weights} - {-math.inf})) < math.log(1e25):
            for weight in map(math.exp, [0.0, *self.log_weights]):
                factors.append(weight)
        return factors

    @functools.cached_property
    def wrapping_rules(self) -> set[int]:
        """The rules that can wrap a child's deferred argument in a larger term, in a cycle that takes no word."""
        found: set[int] = set()
        if self.lowered.plain:
            return found
        edges = {**dict.fromkeys(range(len(self.categories)), ()), **self.unit_edges()}
        groups = {category: group for group in map(set, components(edges)) for category in group}
        for index, (head, body) in enumerate(self.backbone):
            rule = self.rules[index]
            solid = [symbol for symbol in body if symbol not in self.nullable]
            if len(solid) <= 1 and not groups[head].isdisjoint(solid or body):
                passed = {arg for item in rule.nonterminals() for arg in arguments(item) if is_var(arg)}
                for at, arg in enumerate(arguments(rule.head)):
                    deferred = self.modes.is_deferred(category_of(rule.head), at)
                    if deferred and type(arg) is Term and not passed.isdisjoint(variables(arg)):
                        found.add(index)
        return found

    @functools.cached_property
    def is_context_free(self) -> bool:
        """Whether the backbone is the whole grammar: nothing that the chart carries can refuse a rule."""
        return all(not detail.kind for detail in self.details.values()) and not self.primitives and not self.frame_roots
