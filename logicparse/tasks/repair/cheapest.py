"""The nearest inputs that parse, the cheapest first.

One chart holds all the repairs up to some cost (chart/edits.py), and gives those of each cost in order
(ties.py). What they leave open is bound by their trees, and what they guess at is confirmed by a parse.
"""

from __future__ import annotations

import heapq
import itertools
import math
import time
from collections.abc import Generator, Iterator
from typing import NamedTuple

from logicparse.chart.edits import Choice, EditReading, Steps
from logicparse.errors import GoalError, LogicParseError
from logicparse.explain.slots import slot_of
from logicparse.forest.packed import PackedForest
from logicparse.forest.request import Request
from logicparse.forest.tree import Tree
from logicparse.grammar.rules import Test
from logicparse.inputs.edits import DELETE, KEEP, EditCosts, Step, arcs_of, total
from logicparse.inputs.lattice import Line
from logicparse.inputs.splicing import marked_text, repaired_text
from logicparse.logic.frames import REWRITTEN
from logicparse.logic.syntax.writer import text_of
from logicparse.logic.terms import Term, Token, fresh, is_a, is_var, make, transform
from logicparse.logic.unify import variant_key
from logicparse.tasks.parsing import parse
from logicparse.tasks.repair.alignment import nearest
from logicparse.tasks.repair.open_tokens import REGEX, bindings
from logicparse.tasks.repair.ties import Beginnings, Merit, Ties, charge, log_weight
from logicparse.tasks.texts import over, parse_kindly, with_tokens
from logicparse.weights.prefixes.examples import example_token

# The offer that comes with a failure is for inputs of up to about so many tokens, and gets so many seconds.
_MOST_TOKENS_OFFERED, _QUICKLY = 200, 1.0


class Found(NamedTuple):
    request: Request
    cost: float
    steps: Steps
    packed: PackedForest | None = None  # its parses, if the search had to make them

    def marked(self) -> str:
        def spell(token: Token) -> str:
            rules = self.request.compiled.lowered.rules
            return slot_of(rules, token.args[0]) if is_a(token, REGEX, 1) else text_of(token)

        return marked_text(self.steps, self.request.source, self.request.vocabulary.kind, spell)

    def text(self) -> str | None:
        """The string that the input was, with the edits made. A regex is given its plainest match."""
        program, placement = self.request.compiled.program, self.request.source.text

        def spell(token: Token) -> str:
            return example_token(program, token.args[0]) if is_a(token, REGEX, 1) else text_of(token)

        return placement and repaired_text(self.steps, placement, self.request.vocabulary.kind, spell)


def repairs(request: Request, costs: EditCosts) -> Iterator[Found]:
    """Each is one piece of work, with the whole of the limit `seconds`."""
    request.compiled.lowered.procedures.refuse(request.goal, "repair")
    if request.source.text is not None and not request.variant.scans:
        # Of the ways to read a string, the one that parses, or gets furthest.
        request = parse_kindly(request).request
    search = _Search(request, costs).run()
    while True:
        with request.compiled.working():
            found = next(search, None)
        if found is None:
            return
        yield found


def one_edit_away(request: Request) -> str | None:
    """The input with the one edit that best makes it parse, if there is one and it is found quickly."""
    line = request.source
    is_procedural = request.compiled.lowered.procedures.first_under(request.goal) is not None
    if not isinstance(line, Line) or request.beam is not None or is_procedural:
        return None
    if (len(line.text.text) / 5 if line.text else line.last) > _MOST_TOKENS_OFFERED:
        return None
    with request.compiled.working():
        clock = request.compiled.clock
        deadline, clock.deadline = clock.deadline, min(clock.deadline, time.monotonic() + _QUICKLY)
        try:
            found = next(repairs(request, EditCosts(1, 1, 1, 1)), None)
        except LogicParseError:
            return None
        finally:
            clock.deadline = deadline
    return found.marked() if found and found.cost else None


def parses_of(request: Request, steps: Steps) -> PackedForest:
    """The parses of a repaired input. A goal that needs the value of an open token is taken to hold."""
    tokens = make("", tuple(step.token for step in steps if step.kind not in (KEEP, DELETE)))
    opened = transform(tokens, lambda part: fresh() if is_a(part, REWRITTEN, 1) or is_a(part, REGEX, 1) else part)
    new = iter(opened.args)
    arcs = arcs_of(step if step.kind in (KEEP, DELETE) else step._replace(token=next(new)) for step in steps)
    request = request.with_source(Line.of_arcs([[arc] for arc in arcs]))
    return parse(request if opened.ground else _optimistic(request), quiet=True)


def _optimistic(request: Request) -> Request:
    return request._replace(variant=request.variant._replace(optimistic=True, thorough=True))


def _key(steps: Steps) -> Term:
    return variant_key(make("", tuple(step.token for step in steps if step.kind != DELETE)))


class _Search:
    def __init__(self, request: Request, costs: EditCosts) -> None:
        self.as_given = request
        self.request = request = with_tokens(request)
        self.costs = costs
        self.line: Line = request.source
        program = request.compiled.program
        # What comes of a guess at a goal or a negation must be parsed to be sure.
        self.guesses = not program.is_context_free
        self.guessing = _optimistic(request) if program.frame_roots else request
        # A cost that depends on the token cannot wait for a goal to choose the word.
        self.words = set() if len(costs.fixed) == len(costs.given) else request.vocabulary.words
        self.seen: set[Term] = set()
        self.beginnings = Beginnings()
        self.done = -math.inf  # the cost up to which all repairs have been given

    def run(self) -> Iterator[Found]:
        least, steps = nearest(self.request, self.costs) or (0, None)
        if least == math.inf:
            return
        if steps is not None:
            yield Found(self.request, least, steps)
            self.seen.add(_key(steps))
        yield from self.as_it_is()
        while self.done < self.costs.most:
            try:
                if not (yield from self.within(min(max(self.next_budget(), least), self.costs.most))):
                    return
            except GoalError:
                # Words that a goal cannot bear, as a division cannot bear zero, are no repair.
                if self.guessing.variant.optimistic:
                    raise
                self.guessing, self.beginnings, self.done = _optimistic(self.request), Beginnings(), -math.inf

    def next_budget(self) -> float:
        """A small budget leaves the most to the lookahead, and a growing one is seldom read again."""
        if self.done < 0 or not 0 < self.costs.least < math.inf:
            return 0 if self.done < 0 else math.inf
        return total(self.done, self.costs.least * max(self.done // (2 * self.costs.least), 1))

    def as_it_is(self) -> Iterator[Found]:
        if self.line.is_path:
            arcs = list(enumerate(self.line.arcs))[self.line.first : self.line.last]
            steps = tuple(Step(KEEP, offset, arc, arc.token) for offset, (arc,) in arcs)
            if not self.seen and (packed := parse(self.as_given, quiet=True)).roots:
                yield Found(self.request, 0, steps, packed)
            self.seen.add(_key(steps))
            self.beginnings.new_words([Choice((step,)) for step in steps])
            self.done = 0

    def within(self, budget: float) -> Generator[Found, None, bool]:
        """The repairs that the budget allows. Says whether a larger one might find more."""
        request = self.guessing
        with request.compiled.session(request.variant, quiet=True) as transitions:
            words = sorted(self.words, key=str)
            reading = EditReading(transitions, request.goal, self.line, self.costs, budget, words)
        while True:
            with request.compiled.session(request.variant, quiet=True, using=transitions):
                level = reading.next_cost()
            if level is None:
                self.done = budget
                return reading.ran_out
            if level[0] > self.done:
                yield from self.ties(reading, *level)
                self.done = level[0]

    def ties(self, reading: EditReading, cost: float, roots: dict[int, Steps]) -> Iterator[Found]:
        """The repairs of one cost that are new, the nearest in spelling and then the likeliest first."""
        ties = Ties(reading, roots, self.beginnings).in_order()
        bound: list[tuple[Merit, int, Steps]] = []  # with open tokens, whose spelling was not known in time
        order = itertools.count()
        for merit, choices in itertools.chain(ties, [((math.inf, 0.0), None)]):
            while bound and bound[0][0] <= merit:
                yield from self.confirmed(cost, heapq.heappop(bound)[2])
            if choices is None:
                return
            if all(choice.open_symbol is None for choice in choices):
                yield from self.confirmed(cost, _steps(choices))
            else:
                for tree, steps in self.instances(choices):
                    own = charge(steps, reading) - tree.priority, -tree.logprob - log_weight(steps)
                    heapq.heappush(bound, (own, next(order), steps))

    def instances(self, choices: list[Choice]) -> Iterator[tuple[Tree, Steps]]:
        """The repair with its open tokens bound, in each way that its trees bind them."""
        for tree, tokens in bindings(self.guessing, choices[:-1]):
            bound = list(choices)
            for at, token in tokens.items():
                *deletions, step = choices[at].steps
                if is_var(step.token) and token in self.words:
                    break  # That word has been tried at its own cost.
                bound[at] = Choice((*deletions, step._replace(token=token)))
            else:
                yield tree, _steps(bound)

    def confirmed(self, cost: float, steps: Steps) -> Iterator[Found]:
        if (key := _key(steps)) in self.seen:
            return
        self.seen.add(key)
        found = Found(self.request, cost, steps)
        try:
            if self.as_given.variant.scans and self.can_spell(steps):
                # The scanner may take for a keyword what a list of tokens can pass off as a name.
                found = found._replace(packed=parse(over(self.request, found.text()), quiet=True))
            elif self.guesses:
                found = found._replace(packed=parses_of(self.request, steps))
        except GoalError:
            return
        if found.packed is None or found.packed.roots:
            yield found

    def can_spell(self, steps: Steps) -> bool:
        """Whether a text can stand for the repair. The plainest match of a regex will do, unless a goal refuses it."""
        new = [step.token for step in steps if step.kind not in (KEEP, DELETE)]
        if any(map(is_var, new)):
            return False
        compiled = self.request.compiled
        examples = {token: example_token(compiled.program, token.args[0]) for token in new if is_a(token, REGEX, 1)}
        goals = (item.term for rule in compiled.lowered.rules for item in rule.body if type(item) is Test)
        if not examples or all(is_a(goal, "regex_match", 2) for goal in goals):
            return True
        spelled = tuple(step._replace(token=examples.get(step.token, step.token)) for step in steps)
        try:
            return bool(parses_of(self.request, spelled).roots)
        except GoalError:
            return False


def _steps(choices: list[Choice]) -> Steps:
    return tuple(step for choice in choices for step in choice.steps)
