"""Why a rule refused a phrase: the unification or goal that failed."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

from logicparse.chart.reading import Reading
from logicparse.compiler.details import ENTER, WORD
from logicparse.errors import LogicParseError, Place, render
from logicparse.explain.lint.findings import BODY, Pointer, cues_for
from logicparse.forest.labels import named, shown
from logicparse.grammar.groups.finishing import keeps_track
from logicparse.grammar.rules import NOT, Rule, Test, Word, is_hidden, name_of, renamed
from logicparse.inputs.positions import Span
from logicparse.logic.database import Database, Predicate
from logicparse.logic.frames import REWRITTEN, matches
from logicparse.logic.machine import prove
from logicparse.logic.search.context import Context
from logicparse.logic.terms import (
    Term,
    Value,
    arguments,
    cases,
    conjunction,
    is_a,
    is_frame,
    is_var,
    operands,
    root_of,
    signature,
)
from logicparse.logic.unify import State, copy, resolve, thaw, unify_in_place, walk
from logicparse.notation.quoting import rule_text


class Clash(NamedTuple):
    """A rule that got as far as `span`, and what stopped it there."""

    rule: str
    place: Place | None
    span: Span
    reason: str

    def __str__(self) -> str:
        return render(self.reason, self.place) if self.place else f"{self.rule}: {self.reason}"


def clash(wanted: Value, found: Value, state: State) -> str:
    """The first two parts that differ, as in "plural met singular", with the feature that they are in."""
    state = state.copy()
    stack = [(wanted, found, "")]
    while stack:
        wanted, found, where = stack.pop()
        wanted, found = walk(wanted, state), walk(found, state)
        if type(wanted) is Term and signature(wanted) == signature(found):
            names = [where, *[name for name, _ in cases(wanted)]] if is_frame(wanted) else [where] * len(wanted.args)
            stack += reversed(list(zip(wanted.args, found.args, names, strict=True)))
        elif not unify_in_place(wanted, found, state, None):
            return f"{shown(wanted, state)} met {shown(found, state)}" + (f" in {where}" if where else "")
    return "a dif/2 constraint is broken"


def _case_clash(pattern: Value, event: Any, state: State, rewrites: Any) -> str:
    held = dict(cases(event))
    for name, wanted in [("", root_of(pattern)), *cases(pattern)]:
        found = held.get(name) if name else root_of(event)
        after = next(matches(wanted, found, rewrites)(state), None)
        if after is not None:
            state = after
        elif found is None:
            return f"the case {name} is missing"
        else:
            verb = "cannot derive" if is_a(wanted, REWRITTEN, 1) else "met"
            return f"{shown(wanted, state)} {verb} {shown(found)}" + (f" in the case {name}" if name else "")
    return "the event does not fit"


def _failed_goal(reading: Reading, goal: Value, state: State) -> str:
    """The first conjunct that fails; and for one of facts, the fact that comes nearest."""
    database = reading.program.database
    parts = operands(goal, ",")
    reached = state
    for count, part in enumerate(parts, 1):
        solution = next(prove(conjunction(parts[:count]), Context(database, quiet=True))(state), None)
        if solution is None:
            part = resolve(part.args[0] if is_a(part, "call", 1) else part, reached)
            return f"the goal {shown(part)} fails" + _nearest_fact(part, database)
        reached = solution
    return f"the goal {shown(goal, state)} fails"


def _nearest_fact(goal: Value, database: Database) -> str:
    if is_a(goal, "F-GET", 3):
        goal = Term("$feature", *goal.args)
    predicate = database.find(signature(goal))
    if is_a(goal, "=", 2):
        return f": {clash(goal.args[0], goal.args[1], {})}"
    if type(predicate) is Predicate and len(arguments(goal)) > 1:
        for clause in predicate.clauses:
            if clause.body == "true" and clause.head.args[0] == goal.args[0]:
                return f": {clash(goal, copy(clause.head, {}), {})}"
    return ""


def _as_written(reading: Reading, term: Value, category: int) -> Value:
    """A hidden nonterminal is called by what it stands for."""
    name = name_of(reading.program.categories[category])
    written = reading.program.lowered.bodies.written_as.get(name)
    shown_as = written if type(written) is str else name[1:].rstrip("0123456789") if is_hidden(name) else name
    return renamed(named(reading, term, category), shown_as)


def _reasons(reading: Reading, move: int, phrase: int) -> Iterator[tuple[int, str]]:
    """For each way on from the meeting, the node at which it ends and why."""
    transitions, details = reading.transitions, reading.program.details
    node = transitions.node_of(move)
    state = transitions.state_at(transitions.trie.parent_of(move))
    term = thaw(reading.term_of(phrase), state)
    after = next(transitions.meeting(node, term)(state), None)
    if after is None and details[node].kind == WORD:
        yield node, _case_clash(details[node].term, term, state, reading.program.lowered.rewrites)
    elif after is None:
        wanted, found = (_as_written(reading, part, reading.symbol_of(phrase)) for part in (details[node].term, term))
        yield node, f"{clash(wanted, found, state)}: the rule wants {shown(wanted, state)} and found {shown(found)}"
    stack = [] if after is None else [(node, after)]
    while stack:
        node, state = stack.pop()
        for test in details[node].tests if node in details else ():
            context = Context(reading.program.database, quiet=True)
            if (after := next(transitions.test(test, context)(state), None)) is not None:
                stack.append((test, after))
            elif keeps_track(reading.program.categories[transitions.trie.category_of(test)], details[test].term):
                continue
            elif details[test].kind == ENTER:
                call = details[transitions.trie.opening_of(transitions.trie.category_of(test))].live[0]
                yield test, f"{clash(call, details[test].term, state)}: the rule was called as {shown(call, state)}"
            else:
                yield test, _failed_goal(reading, details[test].term, state)


def _part_at_fault(reading: Reading, rule: Rule, node: int, reason: str) -> Place | None:
    """Where the item stands that the move to this node takes."""
    trie, details = reading.transitions.trie, reading.program.details
    if details[node].kind == ENTER or reading.program.lowered.facts.production.rows:
        return rule.place
    index = -1
    while trie.parent_of(node) >= 0:
        index += node not in details or details[node].kind != ENTER
        node = trie.parent_of(node)
    item = rule.body[index]
    if type(item) is Test:
        names = (signature(goal)[0] for goal in operands(item.term, ",") if not is_var(goal))
        cues = [BODY, *[name for name in names if str(name) in reason][:1]]
    else:
        cues = [BODY, signature(root_of(item.term))[0]] if type(item) is Word else cues_for(item, rule.body)
    return Pointer(reading.program.lowered.places.values()).at(rule.place, *cues)


def clashes_at(reading: Reading, positions: set[int], most: int = 5) -> list[Clash]:
    """The meetings at these positions that gave nothing, the longest first."""
    chart, transitions = reading.chart, reading.transitions
    meetings = []
    for phrase in range(chart.state_count()):
        if chart.end_of(phrase) in positions and chart.is_phrase(phrase):
            label = chart.label_of(phrase)
            cell = chart.cell_of(phrase)
            for _, start, move in chart.waits_in(cell):
                if transitions.trie.has_arguments(move) and transitions.outcome(move, label) < 0:
                    meetings.append((start, phrase, move))
    found: dict[tuple[Any, str], Clash] = {}
    for start, phrase, move in sorted(meetings)[:200]:
        try:
            for node, reason in _reasons(reading, move, phrase):
                rule: Rule = reading.program.rules[transitions.trie.rule_through(node)]
                span = reading.name_of(start), reading.name_of(chart.end_of(phrase))
                if (rule.id, reason) not in found:
                    place = _part_at_fault(reading, rule, node, reason)
                    found[rule.id, reason] = Clash(rule_text(reading.program.lowered, rule), place, span, reason)
        except LogicParseError:
            continue
    # A clash says more than a look-up that found nothing.
    ranked = sorted([*found.values(), *_negations(reading, positions)], key=lambda stop: stop.reason.endswith("fails"))
    return ranked[:most]


def _negations(reading: Reading, positions: set[int]) -> Iterator[Clash]:
    chart, transitions, program = reading.chart, reading.transitions, reading.program
    for cell in range(chart.cell_count()) if program.negates else ():
        symbol, position = chart.symbol_in(cell), chart.position_of(cell)
        is_negation = symbol >= 0 and transitions.category_of(symbol) == program.category_ids[NOT, 1]
        if is_negation and position in positions and not chart.is_filled(cell):
            for _, start, move in chart.waits_in(cell):
                rule = program.rules[transitions.trie.rule_through(move)]
                span = reading.name_of(start), reading.name_of(position)
                yield Clash(
                    rule_text(reading.program.lowered, rule),
                    rule.place,
                    span,
                    "what comes next is what \\+ or an earlier cut rules out",
                )
