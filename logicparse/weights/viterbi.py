"""Each state's best derivation: the highest priority, then the highest weight, then the smallest."""

from __future__ import annotations

import math

from logicparse.compiler.transitions import Transitions
from logicparse.errors import GrammarError
from logicparse.support.arrays import Ints, Loan

INFINITY_ = math.inf
MARGIN = 1e-12  # a smaller gain round a cycle is only rounding


class Viterbi:
    def __init__(self, transitions: Transitions, loan: Loan) -> None:
        self.transitions = transitions
        self.loan = loan  # held, so that the tables are not lent again while they are in use
        self.weight = self.loan.floats("weight")
        self.priority = self.loan.floats("priority")
        self.size = self.loan.floats("size")  # 0 until the state has a derivation
        self.link = self.loan.ints("link")  # triples: left, right and step

    def cover(self, states: int) -> int:
        """Make room. A state must be forgotten, or taken as given, before it is in any link that is offered."""
        self.weight.cover(states)
        self.priority.cover(states)
        self.size.cover(states)
        return self.link.cover(3 * states)

    def forget(self, state: int) -> int:
        self.weight.data[state] = -INFINITY_
        self.priority.data[state] = self.size.data[state] = 0
        return 0

    def take_as_given(self, state: int, priority: float, weight: float, size: float) -> int:
        self.priority.data[state], self.weight.data[state], self.size.data[state] = priority, weight, size
        self.link.data[3 * state] = self.link.data[3 * state + 1] = self.link.data[3 * state + 2] = -1
        return 0

    def offer(self, state: int, left: int, right: int, step: int, margin: float) -> bool:
        """Make the link the state's best if it is better. A gain in weight must be over the margin."""
        priority = self.transitions.step_priority.data[step]
        weight = self.transitions.step_weight.data[step]
        size = 1.0
        if right >= 0:
            if not self.size.data[right]:
                return False
            priority += self.priority.data[right]
            weight += self.weight.data[right]
            size += self.size.data[right]
        if left >= 0:
            if not self.size.data[left]:
                return False
            priority += self.priority.data[left]
            weight += self.weight.data[left]
            size += self.size.data[left]
        at = 3 * state
        if self.size.data[state] and priority <= self.priority.data[state]:
            if priority < self.priority.data[state] or weight < self.weight.data[state]:
                return False
            if weight <= self.weight.data[state] + margin and size >= self.size.data[state]:
                if size > self.size.data[state]:
                    return False
                if self.transitions.step_rule.data[step] >= self.transitions.step_rule.data[self.link.data[at + 2]]:
                    return False
        self.priority.data[state] = priority
        self.weight.data[state] = weight
        self.size.data[state] = size
        self.link.data[at] = left
        self.link.data[at + 1] = right
        self.link.data[at + 2] = step
        return True

    def settle(self, within: Ints, begin: int, end: int) -> int:
        """Offer a cycle's links, each given as (state, left, right, step), until none is better."""
        rounds, margin = 0, MARGIN
        while rounds < (end - begin) // 2 + 3:
            changed = False
            for index in range(begin, end, 4):
                if self.offer(
                    within.data[index], within.data[index + 1], within.data[index + 2], within.data[index + 3], margin
                ):
                    changed = True
            if not changed:
                return 0
            rounds += 1
        raise gainful_cycle(self.transitions, within, begin, end)


def gainful_cycle(transitions: Transitions, within: Ints, begin: int, end: int) -> GrammarError:
    numbers = [transitions.rule_of(step) for step in within.store[begin + 3 : end : 4]]
    rules = [transitions.program.rules[number] for number in numbers if number >= 0]
    rule = max(rules, key=lambda rule: (rule.priority, rule.weight or 1))
    message = f"no tree is best: each turn round the cycle through {rule} makes a better one"
    return GrammarError(message, rule.place, "lower the priority or weight of a rule in the cycle")
