"""The regular expressions that may come next, by names that their author would know."""

from __future__ import annotations

from logicparse.chart.lines import LineReading
from logicparse.grammar.rules import Rule, Test, category_of, is_hidden, name_of
from logicparse.grammar.text.scanning import REGEX, pattern_text, regexes
from logicparse.logic.terms import Variable, is_a


def open_slots(rules: list[Rule], reading: LineReading, position: int) -> list[str]:
    """Each name is in angle brackets. `rules` are as lowered, with each regex still a terminal and a test."""
    program, chart = reading.program, reading.chart
    found: set[tuple[int, str | None]] = set()  # a rule, and a pattern in it
    for cell in reading.awaited(position):
        key = program.words[-chart.symbol_in(cell)].key
        for node in {reading.transitions.node_of(move) for _, _, move in chart.waits_in(cell)}:
            if type(key) is tuple and key[0] == REGEX:
                found.add((program.trie.rule_through(node), key[1]))
            for test in program.details[node].tests if node in program.details else ():
                if is_a(goal := program.details[test].term, "regex_match", 2):
                    found.add((program.trie.rule_through(test), pattern_text(goal.args[0])))
    return sorted({f"<{_name(rules, rules[index], pattern)}>" for index, pattern in found if pattern is not None})


def slot_of(rules: list[Rule], pattern: str) -> str:
    """The name of a pattern, in the first rule that has it."""
    rule = next(rule for rule in rules if any(pattern_text(written) == pattern for _, written in regexes(rule)))
    return f"<{_name(rules, rule, pattern)}>"


def _name(rules: list[Rule], rule: Rule, pattern: str) -> str:
    """The nonterminal that is nothing but such tokens; or else the variable that takes the token, or the pattern."""
    category = category_of(rule.head)
    siblings = (other for other in rules if category_of(other.head) == category)
    if not is_hidden(category) and all(map(_is_one_regex, siblings)):
        return name_of(category)
    tokens = (rule.body[index].term for index, written in regexes(rule) if pattern_text(written) == pattern)
    names = (str(token.token) for token in tokens if type(token) is Variable)
    return next((name for name in names if name[0].isupper()), pattern)


def _is_one_regex(rule: Rule) -> bool:
    return len(list(regexes(rule))) == 1 == sum(type(item) is not Test for item in rule.body)
