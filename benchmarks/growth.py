"""Ten times the input should cost at most twelve times the time and memory."""

from __future__ import annotations

import json
import mmap
import random
from collections.abc import Callable, Iterator
from functools import partial
from itertools import accumulate
from typing import Any

from measure import DATA, Figures, Row, fresh, in_turns, seconds, timed

BOX = ["+---+  +-- ", "|   |  |   ", "+---+      ", ""]


def _chain(lp: Any, size: int) -> Callable[[], Any]:
    grammar, grid = lp.load("alcohol"), lp.Grid(f" {'H' * size}\nH{'C' * size}OH\n {'H' * size}")
    return lambda: str(next(grammar.parse(grid).answers())) == f"alcohol({size})"


def _boxes(lp: Any, size: int) -> Callable[[], Any]:
    grammar, grid = lp.load("boxes"), lp.Grid("\n".join([row * 10 for row in BOX] * (size // 10)))
    return lambda: len(list(grammar.find(grid))) == size


def _plans(lp: Any, size: int, shuffled: bool = False) -> Callable[[], Any]:
    """The file goes from small problems to large, so unless it is shuffled its beginning has few names."""
    plans = map(json.loads, (DATA / "plans" / "plans.jsonl").read_text().splitlines())
    stories = [plan["story"] for plan in plans if plan["valid"]]
    if shuffled:
        random.Random(1).shuffle(stories)
    events = [event for story in stories for event in story]
    ends = [at + 1 for at, event in enumerate(events) if event["verb"] == "drop"]
    grammar, story = lp.load("transport"), events[: min(ends, key=lambda end: abs(end - size))]
    return lambda: next(grammar.parse(story).answers())


def _weak_precedence(lp: Any, size: int) -> Callable[[], Any]:
    grammar = lp.loads(
        "log --> visit(_). log --> log, visit(_)."
        " visit(X) --> [enter{agent: X}], unordered([eat{agent: X}], [pay{agent: X}]), [leave{agent: X}]."
    )
    assert grammar.tables().precedence.is_weak_precedence
    story = [{"verb": verb, "agent": f"p{n}"} for n in range(size // 4) for verb in ("enter", "pay", "eat", "leave")]
    return lambda: grammar.parse(story).count() == 1


def _list(rules: str) -> Callable[[Any, int], Callable[[], Any]]:
    def prepare(lp: Any, size: int) -> Callable[[], Any]:
        grammar, tokens = lp.loads(rules), ["x"] * size
        return lambda: (forest := grammar.parse(tokens)).count() == 1 and str(forest.best())

    return prepare


def _parse(rules: str, tokens_of: Callable[[int], list[Any]]) -> Callable[[Any, int], Callable[[], Any]]:
    def prepare(lp: Any, size: int) -> Callable[[], Any]:
        grammar, tokens = lp.loads(rules), tokens_of(size)
        return lambda: (forest := grammar.parse(tokens)).count() == 1 and forest.answer()

    return prepare


def _each_word(lp: Any, size: int) -> Callable[[], Any]:
    prefixes = accumulate(range(size), lambda prefix, _: prefix.feed("x"), initial=lp.loads(WEIGHTED).begin())
    return lambda: all(prefix.logprob <= 0 and prefix.complete for prefix in prefixes)


def _gaps(lp: Any, size: int) -> Callable[[], Any]:
    grammar = lp.loads("v(G) --> [enter{agent: G}], gap, [leave{agent: G}].")
    story = [{"verb": verb, "agent": f"p{n}"} for n in range(size // 4) for verb in ("enter", "rain", "eat", "leave")]
    return lambda: sum(1 for _ in grammar.find(story)) == size // 4


WEIGHTED = "0.5 :: l --> [x], l.  0.5 :: l --> []."
LAST_COMMA = (
    "l(L) --> ['['], items(L), optional([',']), [']'].  items([x]) --> [x].  items([x|L]) --> [x], [','], items(L)."
)
EMPTY_TAIL = "s --> l, [a], [b].  l --> [a], l, e.  l --> [].  e --> []."
LITERALS = 's --> [].  s --> s, lit("ab"), lit("cd").  lit([]) --> [].  lit([C|Cs]) --> [C], lit(Cs).'
ACCUMULATOR = "s(N) --> r([], L), {length(L, N)}.  r(A, L) --> [X], r([X|A], L).  r(L, L) --> []."
KINDS = {
    "a list with an optional last comma": (_parse(LAST_COMMA, lambda n: ["[", *["x", ","] * (n // 2), "]"]), 20_000),
    "two tokens of lookahead, and an empty tail": (_parse(EMPTY_TAIL, lambda n: ["a"] * n + ["b"]), 20_000),
    "complete and logprob after each word": (_each_word, 1000),
    "bound arguments": (_parse(LITERALS, lambda n: list("abcd" * (n // 4))), 20_000),
    "an accumulator": (_parse(ACCUMULATOR, lambda n: [f"w{at}" for at in range(n)]), 2000),
    "find, gaps in a story": (_gaps, 2000),
}
WORK = {
    "a chain of carbons": (_chain, 1000),
    "find, boxes in a grid": (_boxes, 200),
    "plans, actions": (_plans, 2000),
    "plans in a random order, actions": (partial(_plans, shuffled=True), 2000),
    "a weak-precedence story, events": (_weak_precedence, 2000),
    "a left-recursive list, tokens": (_list("l --> l, [x]. l --> [x]."), 10_000),
    "a right-recursive list, tokens": (_list("l --> [x], l. l --> []."), 10_000),
}


def ours(name: str, size: int, trace_memory: bool) -> Figures:
    import tracemalloc

    import logicparse as lp

    work = (WORK | KINDS)[name][0](lp, size)
    if trace_memory:
        # The chart maps its large tables, which tracemalloc would not see.
        vars(mmap).pop("MADV_HUGEPAGE", None)
        tracemalloc.start()
    taken, result = timed(work)
    assert result
    return {"seconds": taken, "allocated": tracemalloc.get_traced_memory()[1] / 2**20}


def kinds() -> Iterator[Row]:
    """Grammars on which a plain chart is quadratic."""
    return rows(KINDS)


def rows(work: dict[str, Any] = WORK) -> Iterator[Row]:
    for name, (_, size) in work.items():
        title = f"{name}, {10 * size:,} against {size:,}"
        timings = [partial(fresh, ours, name, count, False) for count in (size, 10 * size)]
        small, large = in_turns("seconds", *timings, runs=11)
        yield Row(f"{title}: time", seconds(large), seconds(small), large / small, most=12)
        small, large = (fresh(ours, name, count, True)["allocated"] for count in (size, 10 * size))
        yield Row("the same: peak allocation", f"{large:.1f} MB", f"{small:.1f} MB", large / small, most=12)
