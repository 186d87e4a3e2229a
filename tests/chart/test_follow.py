"""A column settles what its lookahead can follow only when asked, so the order of asking must not matter."""

import random
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from logicparse.compiler.codes import NO_ENDING
from logicparse.compiler.lookahead import TwinsGraph

WORDS = (-2, -3, -4)


def closure(known, edges):
    while more := {after for before, after in edges if before in known} - known:
        known |= more
    return known


def test_a_column_is_the_textbook_first_and_follow_in_any_order():
    rng = random.Random(1)
    refused = 0
    for _ in range(400):
        categories = list(range(rng.randint(1, 14)))
        symbols = categories * 3 + list(WORDS)
        rules = [
            (rng.choice(categories), tuple(rng.choices(symbols, k=rng.choice((1, 1, 1, 2, 3)))))
            for _ in range(2 * len(categories))
        ]
        twins = TwinsGraph()
        twins.resize(len(categories), 5, set())
        for rule in rules:
            twins.add_rule(*rule)
        twins.list_edges()
        for words, ending in [((word,), NO_ENDING) for word in WORDS] + [((), 0)]:
            beginning = closure(set(words), [(body[0], head) for head, body in rules])
            before = {a for _, body in rules for a, b in zip(body, body[1:], strict=False) if b in beginning}
            preceding = closure(before | {ending}, [(head, body[-1]) for head, body in rules])
            column = twins.column(words, ending)
            rng.shuffle(categories)
            assert [(column.begins(c), column.precedes(c)) for c in categories] == [
                (c in beginning, c in preceding) for c in categories
            ], rules
            refused += len(set(categories) - preceding)
    assert refused > 1000


def test_a_long_chain_of_last_children_needs_no_recursion():
    twins = TwinsGraph()
    twins.resize(50_001, 3, set())
    for category in range(50_000):
        twins.add_rule(category, (-2, category + 1))
    twins.list_edges()
    assert twins.column((), 0).precedes(50_000)
    assert not twins.column((-2,), NO_ENDING).precedes(50_000)


def test_threads_may_make_and_settle_columns_at_once():
    """A trace and the tables do so without the grammar's lock."""

    def graph():
        twins = TwinsGraph()
        twins.resize(400, 42, set())
        for category in range(1, 400):
            twins.add_rule(category // 2, (category, category))
            twins.add_rule(category, (-2 - category % 40,))
        twins.list_edges()
        return twins

    def read(twins, word):
        column = twins.column((word,), NO_ENDING)
        return [(column.begins(category), column.precedes(category)) for category in reversed(range(400))]

    words, interval = range(-41, -1), sys.getswitchinterval()
    wanted = list(map(partial(read, graph()), words))
    sys.setswitchinterval(1e-6)
    try:
        with ThreadPoolExecutor(4) as pool:
            assert all(list(pool.map(partial(read, graph()), words)) == wanted for _ in range(5))
    finally:
        sys.setswitchinterval(interval)
