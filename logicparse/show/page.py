"""One self-contained page about a parse. page.html draws it from the data that is gathered here."""

from __future__ import annotations

import json
import math
from itertools import islice
from pathlib import Path
from typing import Any

from logicparse.chart.lines import LineReading
from logicparse.errors import LogicParseError
from logicparse.forest.forest import Forest, count_text
from logicparse.forest.tree import Tree, text_of
from logicparse.inputs.lattice import Line
from logicparse.inputs.objects import Grid
from logicparse.logic.terms import root_of

_MOST_TOKENS = 300
_MOST_CELLS = 20_000
_MOST_AMBIGUITIES = 30
_MOST_LINKS_SEARCHED = 400_000


def _tree(tree: Tree, forest: Forest, has_grid: bool) -> dict[str, Any]:
    notes = []
    if forest._parses.program.weighted:
        notes.append(f"log probability {tree.logprob:.4f}")
        if math.isfinite(forest.logprob):
            notes.append(f"{math.exp(tree.logprob - forest.logprob):.2%} of the total")
    if forest._parses.program.lowered.priorities:
        notes.append(f"priority {tree.priority:g}")
    return {
        "svg": tree.to_svg(),
        "label": text_of(tree.label)[:600],
        "notes": ", ".join(notes),
        "cells": tree.elements if has_grid else [],
    }


def _tokens(line: Line) -> list[str]:
    """What stands between each position and the next: in a lattice over text, a character."""
    found = [""] * line.last
    for at, arcs in enumerate(line.arcs[: min(line.last, _MOST_TOKENS)]):
        for arc in sorted(arcs, key=lambda arc: -arc.end):
            text = text_of(root_of(arc.token if arc.word is None else arc.word))
            spread = list(text) if len(text) == arc.end - at > 1 else [text]
            found[at : at + len(spread)] = spread
    return found[:_MOST_TOKENS]


def page(forest: Forest, most_trees: int, most_steps: int) -> str:
    parses = forest._parses
    source, cuts = parses.request.source, []
    has_grid = isinstance(source, Grid) and sum(map(len, source.rows)) <= _MOST_CELLS
    steps = list(islice(forest.trace(), most_steps))
    if forest.count() > most_trees:
        cuts.append(f"the best {most_trees} trees")
    if forest.states > most_steps:
        cuts.append(f"the first {most_steps:,} of {forest.states:,} states")
    ambiguities = []
    if forest.count() > 1 and parses.chart.links.size > 4 * _MOST_LINKS_SEARCHED:
        cuts.append("no ambiguous spans (logicparse parse --ambiguities lists them)")
    elif forest.count() > 1:
        ambiguities = forest.ambiguities(smallest=False)
        cuts += [f"the smallest {_MOST_AMBIGUITIES} of {len(ambiguities):,} ambiguous spans"] * (
            len(ambiguities) > _MOST_AMBIGUITIES
        )
    is_line = isinstance(parses.reading, LineReading)
    offsets = {name: at for at, name in enumerate(source.names)} if is_line else {}
    if is_line and source.last > _MOST_TOKENS:
        cuts.append(f"the first {_MOST_TOKENS} tokens")

    def spot(position: Any) -> Any:
        return offsets[position] if is_line else position if has_grid else str(position)

    try:
        trees = [_tree(tree, forest, has_grid) for tree in islice(forest.trees(), most_trees)]
        problem = str(forest.failure or "")
    except LogicParseError as error:
        trees, problem = [], str(error)
    failure = forest.failure
    data = {
        "summary": count_text(forest.count()) + (" (pruned by a beam)" if forest.pruned else ""),
        "cut": f"This page is cut to {'; '.join(cuts)}." if cuts else "",
        "tokens": _tokens(source) if is_line else None,
        "grid": [
            [text_of(cell) if (r, c) in source else "" for c, cell in enumerate(row)]
            for r, row in enumerate(source.rows)
        ]
        if has_grid
        else None,
        "trees": trees,
        "steps": [[step.action, spot(step.start), spot(step.end), step.text[:300], step.is_phrase] for step in steps],
        "ambiguities": [
            {
                "title": f"{found.label[:80]}: {found.text[:300]}",
                "rivals": [[rival.rule[:200], rival.bracketing[:400]] for rival in found.rivals],
            }
            for found in ambiguities[:_MOST_AMBIGUITIES]
        ],
        "failure": problem,
        "stop": spot(failure.position) if failure and failure.position is not None else None,
    }
    # With < escaped, no token can close the script element.
    embedded = json.dumps(data).replace("<", "\\u003c")
    return Path(__file__).with_name("page.html").read_text("utf-8").replace("PARSE_DATA", embedded)
