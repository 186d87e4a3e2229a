"""Why a chart outgrew a limit: the rule that it was busiest with, and what to change."""

from __future__ import annotations

from collections import Counter

from logicparse.chart.links import Links
from logicparse.errors import LimitError
from logicparse.grammar.rules import is_hidden, name_of

_STATES_SAMPLED = 4000
_MANY = 20
_ADVISED = "_advised"  # set on an error, so that the chart round a negation's adds nothing


def explain(error: LimitError, chart: Links) -> None:
    if error.limit not in ("chart_size", "seconds", "bindings") or _ADVISED in vars(error):
        return
    transitions, program = chart.transitions, chart.transitions.program
    sample = range(max(chart.state_count() - _STATES_SAMPLED, 0), chart.state_count())
    by_category: dict[int, list[int]] = {}
    for state in sample:
        if chart.start_of(state) >= 0:
            call = (
                transitions.label_symbol.store[chart.label_of(state)]
                if chart.is_phrase(state)
                else transitions.trie.category_of(chart.item_of(state))
            )
            if call >= 0 and transitions.trie.opening_of(transitions.category_of(call)) >= 0:
                by_category.setdefault(transitions.category_of(call), []).append(state)
    if not by_category:
        return
    category, states = max(by_category.items(), key=lambda entry: len(entry[1]))
    starts_by_end = Counter(end for _, end in {(chart.start_of(state), chart.end_of(state)) for state in states})
    is_wide = max(starts_by_end.values()) >= min(_MANY, max(len(states) // 10, 3))
    is_ambiguous = chart.link_count() > 3 * chart.state_count()
    recursive = [index for index, (head, body) in enumerate(program.backbone) if head == category and head in body]
    nodes = Counter(transitions.node_of(chart.item_of(state)) for state in states if not chart.is_phrase(state))
    node = nodes.most_common(1)[0][0] if nodes else transitions.trie.opening_of(category)
    index = max(
        recursive, key=lambda i: program.backbone[i][1].count(category), default=transitions.trie.rule_through(node)
    )
    gapped = [i for i, (head, body) in enumerate(program.backbone) if program.gap in body and head != program.gap]
    gapped = [i for i in gapped if program.gap >= 0 and category in (program.gap, program.backbone[i][0])]
    index = gapped[0] if gapped else index
    if error.place is None:
        error.place = program.rules[index].place
        error.message += f", in {program.rules[index].mention()}"
    name = "this part" if is_hidden(program.categories[category]) else name_of(program.categories[category])
    if not is_wide and not is_ambiguous:
        return
    if gapped:
        advice = "many gaps are open at once: let the token right after each share a variable with one before it"
    elif is_ambiguous:
        advice = (
            f"{name} can divide the same tokens in many ways: let it recurse on one side only, give its operators "
            "a precedence such as left(1) ::, or with weights use a beam"
        )
    elif len({chart.label_of(state) for state in states if chart.is_phrase(state)}) >= _MANY:
        advice = (
            f"{name} is worked out anew, with other arguments, at each token where it might end: make it left "
            "recursive, end it with a token of its own, or let its arguments only build output"
        )
    else:
        advice = (
            f"{name} is under way from many places at once: let it begin and end with tokens that nothing beside it "
            "takes, or make it left recursive"
        )
    error.hint = f"{advice}; {error.hint}"
    vars(error)[_ADVISED] = True
