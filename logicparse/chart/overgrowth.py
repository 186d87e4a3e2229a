"""Why a chart outgrew a limit: the rule that it was busiest with, and what to change."""

from __future__ import annotations

from collections import Counter
from typing import Any, TypeAlias

from logicparse.compiler.codes import NO_SYMBOL, NONE
from logicparse.compiler.program import Program
from logicparse.errors import LimitError
from logicparse.grammar.rules import NOT, Rule, Test, category_of, is_hidden, name_of, variables_of
from logicparse.grammar.text.repetition import REPETITIONS
from logicparse.logic.terms import variables
from logicparse.logic.unify import thaw
from logicparse.support.graphs import components, reachable

Chart: TypeAlias = Any  # the controller imports this module, so its class cannot be named here

_STATES_SAMPLED = 4000
_MANY, _SEVERAL = 20, 3
_GROWN = 100  # more variables than anyone writes in one nonterminal
# Notes on an error that a negation's chart leaves for the chart round it.
_ADVISED = "_advised"  # there is nothing to add
_UNBLAMED = "_unblamed"  # the message before a rule was named in it

Finding = tuple[int, str]  # a rule's index, and the advice, which may be empty


def explain(error: LimitError, chart: Chart) -> None:
    notes = vars(error)
    if error.limit not in ("chart_size", "seconds", "bindings") or _ADVISED in notes:
        return
    if error.place is None:
        notes[_UNBLAMED] = error.message
    finding = _busiest(chart)
    if error.limit == "seconds" and not (finding and finding[1]):
        finding = _long_negation(chart) or finding
    if finding is None:
        return
    index, advice = finding
    if error.place is None or advice and _UNBLAMED in notes:
        program = chart.transitions.program
        error.place = program.rules[index].place
        error.message = f"{notes[_UNBLAMED]}, in {_as_written(program, index).mention()}"
    if advice:
        error.hint = f"{advice}; {error.hint}"
        notes[_ADVISED] = True


def _as_written(program: Program, index: int) -> Rule:
    """The rule itself; or if the lowering made it up, the one that it is a part of."""
    part = program.rules[index]
    whole = (rule for rule in (part, *program.rules) if (rule.id, rule.place) == (part.id, part.place))
    return next((rule for rule in whole if not is_hidden(category_of(rule.head))), part)


def _recent_states(chart: Chart) -> dict[int, list[int]]:
    """By category."""
    transitions = chart.transitions
    by_category: dict[int, list[int]] = {}
    for state in range(max(chart.state_count() - _STATES_SAMPLED, 0), chart.state_count()):
        if chart.start_of(state) >= 0:
            call = chart.call_of(state)
            if call >= 0 and transitions.trie.opening_of(transitions.category_of(call)) >= 0:
                by_category.setdefault(transitions.category_of(call), []).append(state)
    return by_category


def _gathers_variables(chart: Chart, states: list[int]) -> bool:
    """Whether the newest of their calls has an accumulator that is full of unbound variables."""
    newest = max(chart.call_of(state) for state in states)
    return len(variables(chart.transitions.terms[newest])) >= _GROWN


def _is_wide(chart: Chart, states: list[int]) -> bool:
    """Whether many of them end together, and begin at different positions."""
    starts_by_end = Counter(end for _, end in {(chart.start_of(state), chart.end_of(state)) for state in states})
    return max(starts_by_end.values(), default=0) >= min(_MANY, max(len(states) // 10, _SEVERAL))


def _busiest(chart: Chart) -> Finding | None:
    transitions, program = chart.transitions, chart.transitions.program
    by_category = _recent_states(chart)
    if not by_category:
        return None
    category, states = max(by_category.items(), key=lambda entry: len(entry[1]))
    nodes = Counter(transitions.node_of(chart.item_of(state)) for state in states if not chart.is_phrase(state))
    node = nodes.most_common(1)[0][0] if nodes else transitions.trie.opening_of(category)
    gaps = by_category.get(program.gap, [])
    is_wide = _is_wide(chart, states)
    if len(gaps) * _MANY >= len(states) and _is_wide(chart, gaps):
        if (move := _commonest_move_over(chart, gaps)) != NONE:
            return _open_gaps(chart, move)
    elif is_wide and program.gap != NONE and transitions.trie.symbol_of(node) == program.gap != category:
        return _open_gaps(chart, node)
    recursive = [index for index, (head, body) in enumerate(program.backbone) if head == category and head in body]
    index = max(
        recursive, key=lambda i: program.backbone[i][1].count(category), default=transitions.trie.rule_through(node)
    )
    is_ambiguous = chart.link_count() > 3 * chart.state_count()
    name = "this part" if is_hidden(program.categories[category]) else name_of(program.categories[category])
    if _gathers_variables(chart, states):
        return index, (
            f"an argument of {name} gathers unbound variables, so it is copied at each step: put only known values "
            "in it, or build the list in the head, where it is only a result"
        )
    if not is_wide and not is_ambiguous:
        return index, ""
    is_repetition = name_of(program.categories[category]).rstrip("0123456789") in {f"${n}" for n, _ in REPETITIONS}
    if is_ambiguous and not is_repetition:
        return index, (
            f"{name} can divide the same tokens in many ways: let it recurse on one side only, give its operators "
            "a precedence such as left(1) ::, or with weights use a beam"
        )
    if (recursive or is_repetition) and _begins_each_match(chart, category):
        return index, (
            "the start rule begins with a repetition, so find has a match under way from each token of a run: "
            "begin the rule with a token of its own"
        )
    if len({chart.label_of(state) for state in states if chart.is_phrase(state)}) >= _MANY:
        return index, (
            f"{name} is worked out anew, with other arguments, at each token where it might end: make it left "
            "recursive, end it with a token of its own, or let its arguments only build output"
        )
    if is_repetition:
        return index, "two repetitions take the same tokens: put a token between them, or keep only one"
    is_left_recursive = any(program.backbone[i][1][0] == category for i in recursive)
    return index, (
        f"{name} is under way from many places at once: let it begin and end with tokens that nothing beside it "
        f"takes{'' if is_left_recursive else ', or make it left recursive'}"
    )


def _begins_each_match(chart: Chart, category: int) -> bool:
    """Whether a match may begin anywhere, and with this category."""
    program, start = chart.transitions.program, chart.symbol_in(0)
    position = len(chart.columns) - 2  # the last that is complete
    if position < 1 or (cell := chart.cell_at(position, start)) == NONE:
        return False
    # A left-recursive start symbol waits for itself. Any other wait may be all that predicted it.
    if any(goal != NONE for goal, _, _ in chart.waits_in(cell)):
        return False
    corners: dict[int, list[int]] = {}
    for head, body in program.backbone:
        corners.setdefault(head, []).extend(body[:1])
    return category in reachable({chart.transitions.category_of(start)}, corners)


def _commonest_move_over(chart: Chart, gaps: list[int]) -> int:
    """The node after the gap in the rule that most of these states serve, or NONE."""
    transitions, gap = chart.transitions, chart.transitions.program.gap
    moves: Counter[int] = Counter()
    for start, count in Counter(map(chart.start_of, gaps)).items():
        for node in {transitions.node_of(move) for _, _, move in chart.waits_in(chart.cell_at(start, gap))}:
            if transitions.trie.category_of(node) != gap:
                moves[node] += count
    return max(moves, key=moves.__getitem__, default=NONE)


def _open_gaps(chart: Chart, node: int) -> Finding:
    trie = chart.transitions.trie
    index = trie.rule_through(node)
    rule = chart.transitions.program.rules[index]
    taken = 0
    while node != NONE:
        taken += trie.symbol_of(node) != NO_SYMBOL
        node = trie.parent_of(node)
    items = [item for item in rule.body if type(item) is not Test]
    if chart.resting == NONE:
        advice = (
            ", and each costs a step at every token in a lattice, in text read with skip, under a beam, beside a "
            "procedural nonterminal, or fed a token at a time: give parse or find a whole list of tokens"
        )
    elif taken == len(items):
        advice = ", and nothing in the rule says where they end: put a token after the gap, with a value known by then"
    elif set(variables_of(items[taken])).intersection(variables_of(rule.head, *items[:taken])):
        advice = (
            ", and the same tokens could follow them all: let every token that can come right after the gap hold a "
            "value that is bound by then, and that few tokens have"
        )
    else:
        advice = (
            ": let the token right after each share a variable with one before it, in its pattern and not by a goal"
        )
    return index, "many gaps are open at once" + advice


def _long_negation(chart: Chart) -> Finding | None:
    """A negation that was asked again and again, of something that can take any number of tokens."""
    transitions, program = chart.transitions, chart.transitions.program
    if not program.negates:
        return None
    below: dict[int, list[int]] = {category: [] for category in range(len(program.categories))}
    above: dict[int, list[int]] = {}
    for head, body in program.backbone:
        for symbol in body:
            if symbol >= 0:
                below[head].append(symbol)
                above.setdefault(symbol, []).append(head)
    recursive = {each for group in components(below) for each in group if len(group) > 1 or each in below[each]}
    unbounded = reachable(recursive, above)
    rules: Counter[int] = Counter()
    for position in range(len(chart.columns))[-_STATES_SAMPLED:]:
        for cell in chart.cells_at(position):
            call = chart.symbol_in(cell)
            if call >= 0 and program.categories[transitions.category_of(call)] == (NOT, 1):
                negated = category_of(thaw(transitions.terms[call], {}).args[0])
                if program.category_ids[negated] in unbounded:
                    rules.update({transitions.trie.rule_through(move) for _, _, move in chart.waits_in(cell)})
    if max(rules.values(), default=0) < _SEVERAL:
        return None
    advice = "each negation is a parse of its own, and this one can read far: negate only the first token or two"
    return rules.most_common(1)[0][0], advice
