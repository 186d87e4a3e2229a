"""Where a forest's trees part ways."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

from logicparse.chart.lines import LineReading
from logicparse.errors import Place
from logicparse.forest.blocks import named, shown
from logicparse.forest.parses import Parses
from logicparse.forest.tree import text_of
from logicparse.grammar.rules import Rule, category_of, is_hidden
from logicparse.inputs.lattice import Line
from logicparse.logic.terms import root_of
from logicparse.logic.writer import write
from logicparse.notation.writers import tree_text

_MOST_RIVALS = 20


def words_between(line: Line, begin: int, end: int) -> str:
    """An event is shown by its verb."""
    return " ".join(text_of(root_of(word)) for word in line._replace(first=begin, last=end).words()[: end - begin])


class Rival(NamedTuple):
    """One way to build a constituent: a rule, and its children as (label, span)."""

    rule: str
    place: Place | None
    children: list[tuple[str, tuple[Any, Any]]]
    bracketing: str


class Ambiguity(NamedTuple):
    """A constituent that can be built in several ways. At most twenty rivals are listed."""

    label: str
    span: tuple[Any, Any]
    text: str
    rivals: list[Rival]

    def __str__(self) -> str:
        lines = [f"{self.label} {self.span[0]}-{self.span[1]}: {self.text}"]
        for rival in self.rivals:
            where = f"  ({rival.place.file}:{rival.place.line})" if rival.place else ""
            lines += [f"  {rival.rule}{where}", f"      {rival.bracketing}"]
        return "\n".join(lines)


class Constituents:
    """A forest seen as the user wrote it: phrases over phrases, without goals or hidden nonterminals."""

    def __init__(self, parses: Parses) -> None:
        self.parses = parses
        self.reading = parses.reading
        self.chart = parses.chart

    def is_visible(self, state: int) -> bool:
        if state == self.parses.top or self.chart.key.store[state] >= 0:
            return state == self.parses.top
        symbol = self.reading.symbol_of(state)
        return symbol < 0 or not is_hidden(self.reading.program.categories[symbol])

    def is_word(self, state: int) -> bool:
        return state != self.parses.top and self.reading.symbol_of(state) < 0

    def label(self, state: int) -> str:
        if self.is_word(state):
            return text_of(self.reading.written(state)[0])
        if state == self.parses.top:
            return shown(self.parses.request.goal)
        return shown(named(self.reading, self.reading.term_of(state), self.reading.symbol_of(state)))

    def span(self, state: int) -> tuple[Any, Any]:
        return self.reading.span_of(self.parses.roots[0] if state == self.parses.top else state)

    def text(self, state: int) -> str:
        state = self.parses.roots[0] if state == self.parses.top else state
        if not isinstance(self.reading, LineReading):
            return f"at {self.span(state)[0]}"
        begin, end = (self.reading.offsets[side.store[state]] for side in (self.chart.start, self.chart.end))
        return words_between(self.reading.line, begin, end)

    def expansions(self, state: int) -> Iterator[tuple[int, list[int]]]:
        """Each way to build the phrase: its rule, and its visible children."""
        rules = self.reading.relations.step_rule.store
        for left, right, step in reversed(list(self.chart.links_of(state))):
            # What is still to open, leftmost last; the children so far; and the hidden states passed.
            stack: list[tuple[list[int], list[int], int]] = [([right, left], [], 0)]
            while stack:
                pending, children, opened = stack.pop()
                while pending and (pending[-1] < 0 or self.is_visible(pending[-1])):
                    children += [part] if (part := pending.pop()) >= 0 else []
                if not pending:
                    yield rules[step], children
                elif opened <= self.chart.key.size:
                    links = [link[:2] for link in self.chart.links_of(pending[-1])] or [(-1, -1)]
                    stack += [([*pending[:-1], two, one], list(children), opened + 1) for one, two in links]


def ambiguities(parses: Parses, smallest: bool) -> list[Ambiguity]:
    view, chart = Constituents(parses), parses.chart
    states = parses.used_states()
    forks: set[int] = set()  # states with more than one way down to their visible children
    above_a_fork: set[int] = set()
    found = []
    for state in states:
        links = list(chart.links_of(state))
        parts = {part for left, right, _ in links for part in (left, right) if part >= 0}
        if len(links) > 1 or any(part in forks and not view.is_visible(part) for part in parts):
            forks.add(state)
        if any(part in above_a_fork or part in forks and view.is_visible(part) and part != state for part in parts):
            above_a_fork.add(state)
        if state in forks and view.is_visible(state) and not (smallest and state in above_a_fork):
            found.append(state)
    if isinstance(parses.reading, LineReading):
        found.sort(
            key=lambda state: (
                state == parses.top,
                chart.end.store[state] - chart.start.store[state],
                chart.start.store[state],
            )
        )
    return [Ambiguity(view.label(state), view.span(state), view.text(state), _rivals(view, state)) for state in found]


def _as_written(view: Constituents, rule: Rule) -> str:
    """The rule without the nonterminals that were made up for it."""
    if any(is_hidden(category_of(item)) for item in rule.nonterminals()):
        facts = view.reading.program.lowered.facts
        for number, head, tree, goal in facts.production.rows:
            if number == rule.id:
                braces = "" if goal == "true" else f", {{{write(goal, spaced=True)}}}"
                return f"{write(head, spaced=True)} ::= {tree_text(tree)}{braces}"
        for number, head, body in facts.rule.rows:
            if number == rule.id:
                items = (write(item, priority=999 if body[1:] else 1199, spaced=True) for item in body)
                return f"{write(head, spaced=True)} --> {', '.join(items) or '[]'}"
    return str(rule)


def _rivals(view: Constituents, state: int) -> list[Rival]:
    rivals = []
    for index, children in view.expansions(state):
        rule = view.reading.program.rules[index] if index >= 0 else None
        pieces = [
            view.label(child) if view.is_word(child) else f"[{view.label(child)} {view.text(child)}]"
            for child in children
        ]
        listed = [(view.label(child), view.span(child)) for child in children]
        text = _as_written(view, rule) if rule else "the start goal"
        rivals.append(Rival(text, rule.place if rule else None, listed, " ".join(pieces)))
        if len(rivals) == _MOST_RIVALS:
            break
    return rivals
