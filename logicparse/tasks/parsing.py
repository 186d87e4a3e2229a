"""Parsing: from a request, through the controller, to a packed forest."""

from __future__ import annotations

from functools import partial

from logicparse.chart.lines import LineReading, ReadingOptions
from logicparse.chart.objects import ObjectReading
from logicparse.chart.reading import Reading
from logicparse.errors import InputError
from logicparse.forest.packed import PackedForest, PostponedFailure
from logicparse.forest.request import Request
from logicparse.inputs.lattice import Line
from logicparse.inputs.objects import Graph, elements_of
from logicparse.logic.unify import thaw
from logicparse.tasks.coverage import may_cover
from logicparse.tasks.foresight import foresee
from logicparse.weights.passes import WeightPasses
from logicparse.weights.prefixes.models import beam_model

_LARGE_CHART = 100_000  # states
_LONG_LINE = 100  # tokens


def _read_in_beam(request: Request, beam: float, quiet: bool) -> tuple[Reading, WeightPasses | None, list[int]]:
    with request.compiled.working():
        model = beam_model(request.compiled, request.variant, request.goal)
        with model.session(request.compiled, quiet) as transitions:
            reading = request.line_reading(transitions)
            passes = WeightPasses(reading.chart)
            forward = model.follow(reading, passes, beam)
            reading.read()
    reading.pruned = forward.pruned
    # These passes have taken chains as they are, which serves only for sums.
    return reading, None if reading.chart.has_chains else passes, [0]


def read(
    request: Request, quiet: bool = False, foresees: bool = False
) -> tuple[Reading, WeightPasses | None, list[int]]:
    """Run the controller. Gives the chart's positions at which a parse may begin."""
    if request.beam is not None:
        return _read_in_beam(request, request.beam, quiet)
    with request.compiled.session(request.variant, quiet) as transitions:
        if not isinstance(request.source, Line):
            walk = ObjectReading(transitions, request.chart_goal, request.source)
            return walk, None, walk.read(request.starts or [])
        reading = request.line_reading(transitions)
        if foresees and len(request.source.names) > _LONG_LINE and request.options == ReadingOptions():
            reading.foresee = partial(foresee, request, transitions.program)
        reading.read()
        return reading, None, list(range(len(reading.offsets))) if request.options.begins_anywhere else [0]


def parse(request: Request, quiet: bool = False) -> PackedForest:
    if request.variant.whole and type(request.source) is Graph:
        with request.compiled.working():
            program = request.compiled.program_for(request.variant)
        if not may_cover(program, request.source):
            return PostponedFailure(request, program, partial(_parse, request, quiet))
    packed = _parse(request, quiet, foresees=True)
    if not packed.roots and isinstance(packed.reading, LineReading) and packed.reading.narrowed:
        # That chart may have stopped short of where the input really goes wrong.
        return PostponedFailure(request, packed.program, partial(_parse, request, True))
    is_large = packed.states > _LARGE_CHART and not packed.chart.keeps_runs
    if is_large and packed.roots and isinstance(packed.reading, LineReading):
        packed.chart.retire()
    return packed


def with_cells(packed: PackedForest) -> Reading:
    """The forest's reading; or the same again, if its chart was large and has let go of its cells."""
    return read(packed.request, quiet=True)[0] if packed.chart.is_retired else packed.reading


def _parse(request: Request, quiet: bool, foresees: bool = False) -> PackedForest:
    reading, passes, origins = read(request, quiet, foresees)
    if isinstance(reading, LineReading):
        roots = reading.roots(reading.line.last)
    else:
        roots = [root for origin in origins for root in reading.roots_from(origin)]
    if request.variant.whole and roots:
        roots = _covering(reading, roots, request.source)
    packed = pack(request, reading, roots, passes)
    if reading.program.wrapping_rules and not reading.program.weighted:
        _refuse_endless_terms(packed)
    return packed


def _covering(reading: Reading, roots: list[int], thing: object) -> list[int]:
    """The roots that use every element of the object."""
    everything = elements_of(thing)
    if everything is None:
        raise InputError("whole=True needs an object that can list its elements", hint="give it a method elements()")
    return [root for root in roots if thaw(reading.term_of(root), {}).args[-1].bit_count() == len(everything)]


def _refuse_endless_terms(packed: PackedForest) -> None:
    """A cycle that wraps its argument at each turn has terms of every depth, though the chart never builds them."""
    program, rule_of = packed.program, packed.reading.transitions.rule_of
    for cycle in packed.cycles():
        for left, right, step in (link for state in cycle for link in packed.chart.links_of(state)):
            if rule_of(step) in program.wrapping_rules and (left in cycle or right in cycle):
                rule = program.rules[rule_of(step)]
                error = program.limits.error("term_depth", "the depth of a term", rule.place)
                error.message += f": the rule {rule} wraps it again and again without taking a word"
                error.hint = "break the cycle, or give its rules weights below 1"
                raise error


def pack(request: Request, reading: Reading, roots: list[int], passes: WeightPasses | None = None) -> PackedForest:
    if request.variant.scans and isinstance(reading, LineReading):
        request = request.with_source(reading.line)  # only now are its tokens known
    return PackedForest(request, reading, roots, passes, carrying_answer)


def carrying_answer(packed: PackedForest) -> PackedForest:
    """The same parses from a chart that packs only trees with the same answer."""
    request = packed.request
    again = request._replace(variant=request.compiled.carrying_all(request.chart_goal, request.variant))
    if request.variant.whole:
        return parse(again, quiet=True)
    reading, passes, origins = read(again, quiet=True, foresees=True)
    spans = [packed.reading.span_of(root) for root in packed.roots]
    roots = [root for origin in origins for root in reading.roots_from(origin) if reading.span_of(root) in spans]
    return pack(again, reading, roots, passes)
