"""Which arguments the chart must carry, and which way.

An argument is *deferred* if it only builds output: every caller passes a variable that nothing else
looks at, so unification there can neither fail nor affect a goal. The chart leaves such arguments
out, and they are filled in when a tree is asked for.

A category *inherits* if a goal in or below it might look at its arguments. A prediction of it then
carries the caller's bindings, so that the goal sees what it would see in Prolog.

A category is *guided* if its arguments steer a recursion, as the list of `lit([C|Cs]) --> [C], lit(Cs).`
does, or accumulate in one, or say what follows a gap. It inherits too, but only to save work: forgetting a
binding does no harm.
"""

from __future__ import annotations

from collections import Counter

from logicparse.grammar.rules import (
    GO_TO,
    HERE,
    NOT,
    PRIMITIVES,
    Category,
    Rule,
    Test,
    Word,
    category_of,
    name_of,
    variables_of,
)
from logicparse.logic.terms import Term, Value, arguments, fresh, is_frame, is_var, make, signature, subterms, variables
from logicparse.support.graphs import components, reachable

Argument = tuple[Category, int]
Flow = tuple[Argument, Argument]
ERASED = "$"
GAP = "gap"


def constrained_arguments(goal: Value) -> frozenset[Argument]:
    """The arguments in which a start goal asks for something."""
    uses = Counter(part for part in subterms(goal) if is_var(part))
    return frozenset(
        (category_of(goal), index)
        for index, arg in enumerate(arguments(goal))
        if not (is_var(arg) and uses[arg] == 1) and not (index == 0 and is_frame(goal))
    )


def without_conditions(rule: Rule) -> Rule:
    """The rule without its goals and negations, and with terminals that take any token of their key."""
    body = []
    for item in rule.body:
        if type(item) is Word and not item.literal:
            body.append(word := Word(fresh()))
            word.key = item.key
        elif type(item) is Word or type(item) is not Test and name_of(category_of(item)) not in (NOT, HERE):
            body.append(item)
    return rule._replace(body=tuple(body))


class Modes:
    def __init__(self, rules: list[Rule], pinned: frozenset[Argument] = frozenset(), directed: bool = False) -> None:
        """`pinned` arguments are carried whatever the rules say. If `directed`, all categories inherit."""
        carried = set(pinned)
        feeds: dict[Argument, list[Argument]] = {}
        callers: dict[Category, list[Category]] = {}
        inspecting: set[Category] = set()
        for rule in rules:
            _trace_arguments(rule, carried, feeds)
            if any(type(item) is Test and item.inspects for item in rule.body):
                inspecting.add(category_of(rule.head))
            for category in map(category_of, rule.nonterminals()):
                callers.setdefault(category, []).append(category_of(rule.head))
        self.carried: dict[Category, set[int]] = {}
        for category, index in reachable(carried, feeds):
            self.carried.setdefault(category, set()).add(index)
        inspecting.update(callers.get((NOT, 1), ()))
        callers = {category: found for category, found in callers.items() if category in self.carried}
        self.inheriting = self.carried.keys() & (self.carried if directed else reachable(inspecting, callers))
        self.inheriting |= {category for category in callers if name_of(category) in PRIMITIVES}
        flows = _Flows(self, rules)
        self.guided = {category for category, _ in flows.steering() | flows.accumulators()} - self.inheriting
        self.inheriting |= self.guided

    def is_deferred(self, category: Category, index: int) -> bool:
        return index not in self.carried.get(category, ())

    def erase(self, term: Value) -> Value:
        """A nonterminal without its deferred arguments, or None if it has no others."""
        carried = self.carried.get(category_of(term))
        if carried is None:
            return None
        if len(carried) == len(term.args):
            return term
        return make(term.functor, tuple([arg if index in carried else ERASED for index, arg in enumerate(term.args)]))


class _Flows:
    """How bindings flow down, from the carried arguments of heads to those of the nonterminals in their bodies."""

    def __init__(self, modes: Modes, rules: list[Rule]) -> None:
        self.targets: dict[Argument, list[Argument]] = {}
        self.sources: dict[Argument, list[Argument]] = {}
        self.onward: set[Flow] = set()  # to a nonterminal that is not its rule's first
        self.reshaping: set[Flow] = set()  # that take a term apart, or add to it
        self.tested: set[Argument] = set()  # by a head
        self.in_terminals: set[Argument] = set()
        self.past_gaps: set[Argument] = set()
        # Flows that may also pass through one nonterminal into the next, as A does in  p(A, B), q(B, C).
        self.threads: dict[Argument, list[Argument]] = {}
        self.handed_back: set[Argument] = set()  # by a head such as r(L, L)
        self.built_on: set[Argument] = set()  # by a head such as push(A, [X|A])
        for rule in rules:
            head = modes.erase(rule.head)
            if head is not None and not is_frame(head) and all(signature(i)[0] != GO_TO for i in rule.nonterminals()):
                items = [item for item in rule.body if type(item) is not Test]
                for index in modes.carried[category_of(head)]:
                    self.follow(modes, head, index, items)
                    self.thread(modes, head, index, items)

    def follow(self, modes: Modes, head: Term, index: int, items: list[Value]) -> None:
        source, arg = (category_of(head), index), head.args[index]
        own = set(variables(arg))
        self.targets.setdefault(source, [])
        if not is_var(arg) or sum(part is arg for part in subterms(head)) > 1:
            self.tested.add(source)
        if own.intersection(variables_of(*[item for item in items if type(item) is Word])):
            self.in_terminals.add(source)
        if GAP in items and own.intersection(variables_of(*items[items.index(GAP) :])):
            self.past_gaps.add(source)
        for at, item in enumerate(items):
            for other in modes.carried.get(category_of(item), ()) if type(item) is Term else ():
                if own.intersection(variables(item.args[other])):
                    target = (category_of(item), other)
                    self.targets[source].append(target)
                    self.targets.setdefault(target, [])
                    self.sources.setdefault(target, []).append(source)
                    self.onward.update([(source, target)] if at else [])
                    self.reshaping.update([] if arg is item.args[other] else [(source, target)])

    def thread(self, modes: Modes, head: Term, index: int, items: list[Value]) -> None:
        source, arg = (category_of(head), index), head.args[index]
        if not is_var(arg):
            return
        reached, others = {arg}, head.args[:index] + head.args[index + 1 :]
        unreached = dict.fromkeys(item for item in items if type(item) is Term and category_of(item) in modes.carried)
        for item in [*unreached, *reversed(unreached)]:  # a difference list grows leftwards
            carried = modes.carried[category_of(item)] if item in unreached else ()
            if entered := [other for other in carried if not reached.isdisjoint(variables(item.args[other]))]:
                self.threads.setdefault(source, []).extend((category_of(item), other) for other in entered)
                reached.update(variables(modes.erase(item)))
                del unreached[item]
        if any(other is arg for other in others):
            self.handed_back.add(source)
        if any(type(other) is Term and not reached.isdisjoint(variables(other)) for other in others):
            self.built_on.add(source)

    def accumulators(self) -> set[Argument]:
        """Those that a recursion adds to and at last hands back, and those that lead to them."""
        earlier: dict[Argument, list[Argument]] = {}
        for source, targets in self.threads.items():
            for target in targets:
                earlier.setdefault(target, []).append(source)
        growing = reachable(self.built_on, earlier) & reachable(self.handed_back, earlier)
        circles = [group for group in components(self.threads) if group[1:] or group[0] in earlier.get(group[0], ())]
        return reachable({group[0] for group in circles} & growing, earlier)

    def steering(self) -> set[Argument]:
        """Those that lead past a gap, or into a recursion that they can stop. Mere agreement is left to clash later."""
        group = {argument: number for number, members in enumerate(components(self.targets)) for argument in members}
        recursive = {source for source, target in self.onward if group[source] == group[target]}
        reshaped = {group[source] for source, target in self.reshaping if group[source] == group[target]}
        stopping = reachable(self.in_terminals, self.sources)
        stopping |= {argument for argument in reachable(self.tested, self.sources) if group[argument] in reshaped}
        return reachable(self.past_gaps | recursive & stopping, self.sources)


def _trace_arguments(rule: Rule, carried: set[Argument], feeds: dict[Argument, list[Argument]]) -> None:
    """Note the arguments that this rule needs, and those that it needs if one of its head's is needed."""
    uses: Counter[Value] = Counter()
    passed: dict[Value, Argument] = {}
    for item in rule.body:
        if type(item) is Word or type(item) is Test:
            uses.update(variables(item.term))
        elif type(item) is Term:
            category = category_of(item)
            if item.functor == NOT:
                # The negated nonterminal is the start goal of a chart of its own, so it keeps all its arguments.
                carried.update((category_of(item.args[0]), index) for index in range(len(arguments(item.args[0]))))
            for index, arg in enumerate(item.args):
                if index == 0 and is_frame(item):
                    continue
                if is_var(arg) and arg not in passed and item.functor not in PRIMITIVES:
                    passed[arg] = (category, index)
                else:
                    carried.add((category, index))
                    uses.update(variables(arg))
    for variable, argument in passed.items():
        if uses[variable]:
            carried.add(argument)
    if passed:
        head = category_of(rule.head)
        for index, arg in enumerate(arguments(rule.head)):
            for variable in variables(arg):
                if variable in passed:
                    feeds.setdefault((head, index), []).append(passed[variable])
