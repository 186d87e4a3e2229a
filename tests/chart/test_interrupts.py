"""After an interrupt at any point, every object answers as before."""

import itertools
import linecache
import math
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from conftest import COMPILED, grammar, is_finaliser

import logicparse as lp
from logicparse.chart import chains

PACKAGE = str(Path(lp.__file__).parent)
STORY = [{"verb": verb, "who": who} for verb, who in ("ap", "aq", "cp", "bp", "bq")]
CASES = {
    "ambiguous": ("e(s(A, B)) --> e(A), e(B).  e(x) --> [x].", ["x"] * 4),
    "weighted": ("0.3 :: e --> e, e.  0.1 :: e --> f.  0.6 :: e --> [x].  1 :: f --> [x], [x].", ["x"] * 4),
    "chains": ("s --> l, l.  l --> [x], l, e.  l --> [x].  e --> [].", ["x"] * 5),
    "gaps": ("s(X) --> gap, [a{who: X}], gap, [b{who: X}], gap.", STORY),
}


@pytest.fixture(autouse=True)
def short_cuts(monkeypatch):
    monkeypatch.setattr(chains, "LONG_INPUT", 0)
    monkeypatch.setattr(chains, "SHORTEST_CHAIN", 1)


def interrupted(work, subject, step):
    """Raise KeyboardInterrupt at the package's so-manieth line. Gives how many lines ran."""
    lines = itertools.count()

    def tracer(frame, event, _):
        # Python ignores an error in a finaliser, and between a with statement's body and its exit checks for no signal.
        if not frame.f_code.co_filename.startswith(PACKAGE) or is_finaliser(frame):
            return None
        is_signalled = event == "line" and not _is_with(frame) and next(lines) == step
        if is_signalled:
            raise KeyboardInterrupt
        return tracer

    earlier = sys.gettrace()
    sys.settrace(tracer)
    try:
        work(subject)
    except KeyboardInterrupt:
        pass
    finally:
        sys.settrace(earlier)
    return next(lines)


def _is_with(frame):
    return linecache.getline(frame.f_code.co_filename, frame.f_lineno or 0).lstrip().startswith("with ")


def read_forest(forest):
    return (
        str(forest.best()),
        forest.count(),
        round(forest.logprob, 9),
        [str(tree) for tree in forest.trees()],
        list(map(str, forest.answers())),
        {key: round(value, 9) for key, value in forest.posteriors().items()},
        str(forest.sample(1)),
    )


def read_prefix(prefix):
    return prefix.complete, prefix.expected(), round(prefix.logprob, 9), prefix.feed("x").complete


def check_every_step(make, read):
    wanted = read(make())
    steps = interrupted(read, make(), -1)
    assert steps > 50
    for step in range(0, steps, steps // (150 if COMPILED else 60) + 1):
        subject = make()
        interrupted(read, subject, step)
        assert read(subject) == wanted, step


@pytest.mark.parametrize("name", CASES)
def test_a_forest_answers_as_before(name):
    text, tokens = CASES[name]
    compiled = grammar(text)
    check_every_step(lambda: compiled.parse(tokens), read_forest)
    assert compiled._compiled.worker is None


def test_a_prefix_answers_as_before():
    compiled = grammar("0.4 :: l --> [x], l.  0.2 :: l --> l, [y].  0.4 :: l --> [x].")
    check_every_step(lambda: compiled.begin().feed("x", "x", "x", "y"), read_prefix)


def test_a_grammar_parses_as_before():
    text, tokens = CASES["gaps"]
    check_every_step(lambda: grammar(text), lambda compiled: list(map(str, compiled.parse(tokens).trees())))


def test_threads_share_a_forest():
    compiled, interval = grammar("s --> e, gap.  e --> e, e.  e --> [x], e.  e --> [x]."), sys.getswitchinterval()
    wanted = read_forest(compiled.parse(["x"] * 4))
    sys.setswitchinterval(1e-5)
    try:
        for _ in range(3):
            with ThreadPoolExecutor(4) as pool:
                assert list(pool.map(read_forest, [compiled.parse(["x"] * 4)] * 4)) == [wanted] * 4
    finally:
        sys.setswitchinterval(interval)


def test_an_exact_count_obeys_the_clock_and_can_go_on(monkeypatch):
    forest = grammar("e --> e, e.  e --> [x].").parse(["x"] * 40)
    hours = itertools.count(time.monotonic(), 3600)
    with monkeypatch.context() as patch:
        patch.setattr("logicparse.limits.time.monotonic", lambda: next(hours))
        with pytest.raises(lp.LimitError, match="seconds"):
            forest.count()
    assert forest.count() == math.comb(78, 39) // 40
