"""Ten times the input should cost at most twelve times the time and memory."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from measure import DATA, Figures, Row, fresh, in_turns, seconds, timed

BOX = ["+---+  +-- ", "|   |  |   ", "+---+      ", ""]


def _chain(lp: Any, size: int) -> Callable[[], Any]:
    grammar, grid = lp.load("alcohol"), lp.Grid(f" {'H' * size}\nH{'C' * size}OH\n {'H' * size}")
    return lambda: str(next(grammar.parse(grid).answers())) == f"alcohol({size})"


def _boxes(lp: Any, size: int) -> Callable[[], Any]:
    grammar, grid = lp.load("boxes"), lp.Grid("\n".join([row * 10 for row in BOX] * (size // 10)))
    return lambda: len(list(grammar.find(grid))) == size


def _plans(lp: Any, size: int) -> Callable[[], Any]:
    plans = map(json.loads, (DATA / "plans" / "plans.jsonl").read_text().splitlines())
    events = [event for plan in plans if plan["valid"] for event in plan["story"]]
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


WORK = {
    "a chain of carbons": (_chain, 1000),
    "find, boxes in a grid": (_boxes, 200),
    "plans, actions": (_plans, 2000),
    "a weak-precedence story, events": (_weak_precedence, 2000),
    "a left-recursive list, tokens": (_list("l --> l, [x]. l --> [x]."), 10_000),
    "a right-recursive list, tokens": (_list("l --> [x], l. l --> []."), 10_000),
}


def ours(name: str, size: int, trace_memory: bool) -> Figures:
    import tracemalloc

    import logicparse as lp

    work = WORK[name][0](lp, size)
    if trace_memory:
        tracemalloc.start()
    taken, result = timed(work)
    assert result
    return {"seconds": taken, "allocated": tracemalloc.get_traced_memory()[1] / 2**20}


def rows() -> Iterator[Row]:
    for name, (_, size) in WORK.items():
        title = f"{name}, {10 * size:,} against {size:,}"
        small, large = in_turns("seconds", *(partial(fresh, ours, name, count, False) for count in (size, 10 * size)))
        yield Row(f"{title}: time", seconds(large), seconds(small), large / small, most=12)
        small, large = (fresh(ours, name, count, True)["allocated"] for count in (size, 10 * size))
        yield Row("the same: peak allocation", f"{large:.1f} MB", f"{small:.1f} MB", large / small, most=12)
