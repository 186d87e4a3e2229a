"""The passes that go by a schedule, against all the trees, and against the passes over filed links."""

import itertools
import math
import random

import pytest
from conftest import COMPILED, grammar

import logicparse as lp

# Few different weights make ties; 0 makes trees that are impossible, and 1e-60 sums that must be kept as logs.
WEIGHTS = [[0.5], [0.5, 0.25, 0.125], [0.5, 0.25, 0], [0.1, 0.2, 0.3, 0.37], [0.3, 1e-20, 1e-24], [0.2, 1e-60]]


def drawn(seed, has_cycles):
    generator = random.Random(seed)
    names, weights = "sabc"[: generator.randint(1, 4)], generator.choice(WEIGHTS)
    rules = []
    for index, head in enumerate(names):
        units = names if has_cycles else names[index + 1 :]
        bodies = [generator.choices([*names, *names, "[x]", "[y]"], k=generator.randint(2, 3)) for _ in range(2)]
        bodies += [[generator.choice(["[x]", "[y]"])], [generator.choice([*units, "[x]"])]]
        rules += [f"{generator.choice(weights)} :: {head} --> {', '.join(body)}." for body in bodies]
    return " ".join(rules), [generator.choices("xxy", k=generator.randint(1, 6)) for _ in range(3)]


def log_sum(logs):
    largest = max(logs)
    return largest if largest == -math.inf else largest + math.log(sum(math.exp(log - largest) for log in logs))


@pytest.mark.parametrize("beam", [None, 0.7, 2])
def test_the_best_and_the_sum_are_those_of_the_trees(beam):
    checked = pruned = 0
    for seed in range(150 if COMPILED else 40):
        text, sentences = drawn(seed, has_cycles=False)
        for forest in (grammar(text).parse(tokens, beam=beam) for tokens in sentences):
            if forest:
                best, total = forest.best().logprob, forest.logprob
                if forest.count() < 300:
                    logs = [tree.logprob for tree in forest.trees()]
                    assert (best, total) == pytest.approx((max(logs), log_sum(logs))), text
                    checked, pruned = checked + 1, pruned + forest.pruned
    assert checked > 30
    assert (pruned > 5) == (beam is not None)


def test_unit_cycles_and_ties_come_out_as_over_filed_links():
    def summary(forest):
        trees = itertools.islice(forest.trees(), 3)
        return [forest.logprob, *[number for tree in trees for number in (tree.logprob, str(tree).count("("))][:2]]

    parsed = 0
    for seed in range(150 if COMPILED else 40):
        text, sentences = drawn(seed, has_cycles=True)
        # One empty rule, though nothing uses it, leaves a grammar with no schedule.
        scheduled, filed = grammar(text), grammar(f"{text} 1 :: unused --> [].")
        for tokens in sentences:
            one, other = scheduled.parse(tokens), filed.parse(tokens)
            assert one._packed.chart.keeps_runs and not other._packed.chart.keeps_runs
            if one and one.logprob > -math.inf:
                assert summary(one) == pytest.approx(summary(other)), text
                parsed += 1
    assert parsed > 30


def test_a_cycle_that_gains_has_no_best_tree():
    with pytest.raises(lp.GrammarError, match="no tree is best"):
        grammar("2 :: s --> a.  1 :: a --> s.  0.5 :: a --> [x].").parse("x").best()
