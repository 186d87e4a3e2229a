"""What the page shows of a failure: the largest partial trees, the clashes on their rules, and the nearest repairs."""

from __future__ import annotations

import contextlib
import dataclasses
import re
import time
from collections.abc import Sequence
from itertools import islice

from logicparse.api.page.trees import Data, PageTrees, text
from logicparse.chart.lines import LineReading, ReadingOptions
from logicparse.chart.objects import ObjectReading, element_key
from logicparse.chart.reading import Reading
from logicparse.errors import LogicParseError, printable
from logicparse.explain.clashes import Clash
from logicparse.explain.failure import Failure
from logicparse.forest.packed import PackedForest
from logicparse.forest.request import Request
from logicparse.forest.tree import Tree
from logicparse.grammar.rules import is_hidden, open_goal
from logicparse.inputs.edits import DELETE, KEEP, EditCosts, Step, written
from logicparse.inputs.lattice import Line
from logicparse.logic.terms import is_var, root_of
from logicparse.tasks.parsing import pack, read
from logicparse.tasks.repair.cheapest import parses_of, repairs

_MOST_TREES, _MOST_NODES = 12, 3000
_MOST_REPAIRS, _MOST_EDITS, _SECONDS_FOR_REPAIRS = 6, 3, 5
_LONGEST_UNFILTERED = 40
_OBJECT_PHRASES_TRIED = 200
_CONTEXT = 8
_CULPRIT = re.compile(r"the (?:rule wants|goal) (\w+)")


def failure_data(packed: PackedForest, failure: Failure, trees: PageTrees) -> Data:
    with packed.request.compiled.working():
        partial = [trees.nodes(tree) for tree in _partial_trees(packed, failure)]
    return {
        "text": printable(str(dataclasses.replace(failure, blocks=[], constituents=[], nearest=None))),
        "stop": trees.spot(failure.position),
        "partial": [nodes for nodes in partial if len(nodes) <= _MOST_NODES],
        "clashes": [_clash(clash, trees) for clash in failure.blocks],
        **_repairs(packed.request, trees),
    }


def _clash(clash: Clash, trees: PageTrees) -> Data:
    """`mark` is the part of the rule's text that is at fault, where only one part can be."""
    place = clash.place
    earlier = [
        rule
        for rule in trees.by_id.values()
        if place and rule.place and rule.place.text is place.text and rule.place.offset <= place.offset
    ]
    owner = max(earlier, key=lambda rule: rule.place.offset if rule.place else 0, default=None)
    rule = trees.rules[trees.rule_number(owner)] if owner else {"text": printable(clash.rule), "where": ""}
    mark = None
    if (culprit := _CULPRIT.search(clash.reason)) and (arrow := re.search("->|::=", rule["text"])):
        uses = list(re.compile(rf"\b{culprit[1]}\b").finditer(rule["text"], arrow.end()))
        mark = [uses[0].start(), _end_of_item(rule["text"], uses[0].end())] if len(uses) == 1 else None
    return {**rule, "mark": mark, "reason": printable(clash.reason), "span": list(map(trees.spot, clash.span))}


def _end_of_item(rule: str, after_name: int) -> int:
    depth = 0
    for at in range(after_name, len(rule)):
        depth += (rule[at] in "([{") - (rule[at] in ")]}")
        if depth <= 0:
            return at + (at > after_name)
    return after_name


def _partial_trees(packed: PackedForest, failure: Failure) -> list[Tree]:
    request, reading = packed.request, packed.reading
    if isinstance(reading, LineReading):
        if len(request.source.arcs) <= _LONGEST_UNFILTERED and not request.variant.scans:
            # A goal may need bindings that only a prediction would have given it.
            with contextlib.suppress(LogicParseError):
                reading = read(request._replace(options=ReadingOptions(False, False), beam=None), quiet=True)[0]
        return [_tree_of(request, reading, state) for state in _cover(reading)[-_MOST_TREES:]]
    # Lookahead kept out the phrases that end at the element where parsing stopped.
    with request.compiled.session(request.variant, quiet=True) as transitions:
        reading = ObjectReading(transitions, request.chart_goal, request.source, {element_key(failure.position)})
        reading.read(request.starts or [])
    found = [_tree_of(request, reading, state) for state in _phrases(reading)[-_OBJECT_PHRASES_TRIED:]]
    kept: list[Tree] = []
    used: set[str] = set()
    for tree in sorted(found, key=lambda tree: -len(tree.leaves())):
        if (elements := set(map(repr, tree.elements))) and used.isdisjoint(elements):
            kept.append(tree)
            used |= elements
    return kept[:_MOST_TREES]


def _phrases(reading: Reading) -> list[int]:
    chart, categories = reading.chart, reading.program.categories
    symbols = ((state, reading.symbol_of(state)) for state in range(chart.state_count()) if chart.is_phrase(state))
    # A gap takes anything, and so says nothing of the input.
    telling = {number for number, category in enumerate(categories) if not is_hidden(category) and category != "gap"}
    return [state for state, symbol in symbols if symbol in telling]


def _cover(reading: Reading) -> list[int]:
    """The longest phrases first, each where none before it stands. Of two over one span, the later holds the other."""
    chart = reading.chart
    spans = {(chart.start_of(state), chart.end_of(state)): state for state in _phrases(reading)}
    taken = bytearray(max((end for _, end in spans), default=0))
    cover = []
    for start, end in sorted(spans, key=lambda span: (span[0] - span[1], span[0])):
        if start < end and taken.find(1, start, end) < 0:
            taken[start:end] = b"\1" * (end - start)
            cover.append((start, spans[start, end]))
    return [state for _, state in sorted(cover)]


def _tree_of(request: Request, reading: Reading, state: int) -> Tree:
    goal = open_goal(reading.program.categories[reading.symbol_of(state)])
    variant = request.variant._replace(whole=False)  # the goal has all its arguments already
    return next(pack(request._replace(goal=goal, variant=variant), reading, [state]).trees())


def _repairs(request: Request, trees: PageTrees) -> Data:
    if not isinstance(request.source, Line):
        return {"repairs": [], "unrepaired": ""}
    found: list[Data] = []
    note = f"No input within {_MOST_EDITS} edits parses."
    with request.compiled.working():
        clock = request.compiled.clock
        deadline, clock.deadline = clock.deadline, min(clock.deadline, time.monotonic() + _SECONDS_FOR_REPAIRS)
        try:
            request.compiled.lowered.procedures.refuse(request.goal, "repair")
            for each in islice(repairs(request._replace(beam=None), EditCosts(1, 1, 1, _MOST_EDITS)), _MOST_REPAIRS):
                best = next((each.packed or parses_of(each.request, each.steps)).trees(), None)
                nodes = trees.nodes(best, is_of_input=False) if best else []
                found.append(
                    {
                        "cost": each.cost,
                        "pieces": _pieces(each.steps),
                        "nodes": nodes if len(nodes) <= _MOST_NODES else [],
                    }
                )
        except LogicParseError as error:
            note = f"No repairs: {printable(error.message)}"
            note = "None was found in the few seconds allowed." if getattr(error, "limit", "") == "seconds" else note
        finally:
            clock.deadline = deadline
    return {"repairs": found, "unrepaired": "" if found else note}


def _pieces(steps: Sequence[Step]) -> list[tuple[bool, str, str]]:
    """For each token near the edits: whether it is kept, what it was, and what it becomes."""
    edited = [at for at, step in enumerate(steps) if step.kind != KEEP] or [0]
    first, last = max(edited[0] - _CONTEXT, 0), edited[-1] + _CONTEXT + 1
    pieces = [
        (
            step.kind == KEEP,
            text(root_of(written(step.arc))) if step.arc else "",
            "" if step.kind in (KEEP, DELETE) else "<some token>" if is_var(step.token) else text(step.token),
        )
        for step in steps[first:last]
    ]
    dots = [(True, "…", "")]
    return dots * (first > 0) + pieces + dots * (last < len(steps))
