"""The CRAFT treebank grammar, beside genlm-grammar; and two jobs beside one."""

from __future__ import annotations

import math
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from measure import DATA, ENVIRONMENT, Figures, Row, faster, fresh, middles, timed

GRAMMAR = DATA / "craft" / "craft.pcfg"
WORKS = {
    "best": ("best tree", 400),
    "sum": ("sentence probability", 200),
    "prefixes": ("every prefix probability", 200),
}


def sentences(step: int) -> list[list[str]]:
    return [line.split() for line in (DATA / "craft" / "sentences.txt").read_text().splitlines()[::step]]


def ours(work: str, step: int = 10) -> Figures:
    import logicparse as lp

    grammar, inputs = lp.load(GRAMMAR), sentences(step)
    function = {
        "best": lambda tags: grammar.parse(tags).best().logprob,
        "sum": lambda tags: grammar.parse(tags).logprob,
        "prefixes": lambda tags: -sum(grammar.surprisal(tags)) * math.log(2),
    }[work]
    taken, values = timed(lambda: list(map(function, inputs)))
    return {"seconds": taken, "values": values}


def with_genlm() -> Figures:
    from genlm.grammar import CFG, Float
    from genlm.grammar.parse.earley import Earley

    rules = [line.split() for line in GRAMMAR.read_text().splitlines() if " -> " in line]
    grammar = CFG(Float, "ROOT", {s for rule in rules for s in rule[2:-1] if s[0] == '"'})
    for head, _, *body, weight in rules:
        grammar.add(float(weight[1:-1]), head, *body)
    parser = Earley(grammar)

    def logprob(tags: list[str]) -> float:
        parser.clear_cache()
        return math.log(parser(tuple(f'"{tag}"' for tag in tags)))

    taken, values = timed(lambda: list(map(logprob, sentences(10))))
    return {"seconds": taken, "values": values}


def rows() -> Iterator[Row]:
    peer = fresh(with_genlm)
    # Our runs take turns, and so are spread over about half as long as the peer's one.
    figures = middles(*[partial(fresh, ours, work) for work in WORKS], runs=11)
    for (work, (title, least)), mine in zip(WORKS.items(), figures, strict=True):
        assert work == "best" or all(
            math.isclose(a, b, abs_tol=1e-8) for a, b in zip(mine["values"], peer["values"], strict=True)
        )
        yield faster(f"CRAFT, {title}, unpruned", mine["seconds"], "genlm-grammar", peer["seconds"], least)
    peak = max(fresh(ours, work, 1)["megabytes"] for work in ("best", "prefixes"))
    yield Row("CRAFT, 100 sentences, peak memory", f"{peak:.0f} MB", "500 MB", peak / 500, most=1)


def jobs() -> Iterator[Row]:
    """By the wall clock, since sharing out CPU time is the point."""
    import logicparse as lp
    from logicparse.learn.derivations import prepared
    from logicparse.learn.scoring import tagged_words

    trees = filter(None, map(prepared, lp.read_trees(DATA / "craft" / "test")))
    lines = [" ".join(tag for _, tag in tagged_words(tree)) for tree in trees]
    taken, outputs = [], set()
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "tags.txt")).write_text("\n".join(lines))
        for count in ("1", "2"):
            began = time.perf_counter()
            command = [
                sys.executable,
                "-m",
                "logicparse",
                "parse",
                GRAMMAR,
                "--input",
                path,
                "--format",
                "tokens",
                "--jobs",
                count,
            ]
            outputs.add(subprocess.run(command, capture_output=True, env=ENVIRONMENT).stdout)
            taken.append(time.perf_counter() - began)
    assert len(outputs) == 1
    parsed = outputs.pop().count(b"\n")
    yield faster(
        f"CRAFT's test files, {parsed:,} of {len(lines):,} sentences parsed, two jobs",
        taken[1],
        "one job",
        taken[0],
        1.6,
    )
