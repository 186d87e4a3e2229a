"""Parsing a string, which may be read in more than one way."""

from __future__ import annotations

import itertools
from collections.abc import Iterator

from logicparse.chart.lines import LineReading
from logicparse.errors import GoalError
from logicparse.forest.packed import PackedForest
from logicparse.forest.request import Request
from logicparse.inputs.lattice import Line
from logicparse.inputs.sources import as_line, readings
from logicparse.inputs.text.scanner import ANY_TOKEN
from logicparse.logic.syntax.writer import text_of
from logicparse.support.locations import Change, Placement
from logicparse.tasks.parsing import parse, read


def over(request: Request, source: object) -> Request:
    """The request, with a string, tokens or a lattice to read."""
    with request.compiled.working():
        line = as_line(source, request.vocabulary)
    return _scanning(request, request.vocabulary.scans and isinstance(source, str)).with_source(line)


def _scanning(request: Request, scans: bool) -> Request:
    if scans == request.variant.scans:
        return request
    return request._replace(variant=request.variant._replace(scans=scans))


def with_tokens(request: Request) -> Request:
    """The request with its text scanned, for work that needs all the tokens before it begins."""
    if not request.variant.scans:
        return request
    with request.compiled.working():
        return _scanning(request, False).with_source(_with_the_rest(request, scanned(request)))


def scanned(request: Request) -> Line:
    """The tokens of a text, up to the first that nothing awaits."""
    reading = read(request, quiet=True)[0]
    assert isinstance(reading, LineReading)
    return reading.line


def _with_the_rest(request: Request, line: Line) -> Line:
    """Past a fault the chart no longer leads, so each token is the longest that the grammar has."""
    assert line.text is not None
    scanner, clock, text = request.vocabulary.scanner, request.compiled.clock, line.text.text
    tokens = line.words()
    starts, ends = (list(offsets[: len(tokens)]) for offsets in line.text.offsets)
    offset = scanner.skip(text, ends[-1], clock) if ends else len(text)
    while offset < len(text):
        clock.check()
        starts.append(offset)
        ends.append(scanner.end_of_stray(text, offset, clock))
        tokens.append(scanner.token(ANY_TOKEN, text[offset : ends[-1]]))
        offset = scanner.skip(text, ends[-1], clock)
    return Line.of_tokens(tokens)._replace(text=Placement(text, starts, ends))


def each_reading(request: Request) -> Iterator[Request]:
    """The request as it is, and then with each other way to read its string."""
    yield request
    if isinstance(request.source, Line) and request.source.text is not None:
        for line in itertools.islice(readings(request.source.text.text, request.vocabulary), 1, None):
            yield request.with_source(line)


def parse_kindly(request: Request) -> PackedForest:
    """The parses of the first reading that has some; or else the failure of the one that gets furthest."""
    if not isinstance(request.source, Line) or request.source.text is None:
        return parse(request)
    failures: list[PackedForest] = []
    errors: list[GoalError] = []
    with request.compiled.working():
        for each in each_reading(request):
            try:
                packed = parse(each)
            except GoalError as error:  # a goal may choke on a space that a later reading leaves out
                errors.append(error)
                continue
            if packed.roots:
                return packed
            failures.append(packed)
    if errors:
        raise errors[0]
    return max(failures, key=_offset_reached) if failures[1:] else failures[0]


def _offset_reached(packed: PackedForest) -> int:
    reading = packed.reading
    assert isinstance(reading, LineReading) and reading.line.text is not None
    last = reading.offsets[len(reading.offsets) - 1]
    return reading.line.text.stretch(last, last)[0]


def changes(packed: PackedForest) -> list[Change]:
    """What was changed to make the string fit. Of several spellings, that of the best tree counts."""
    line = packed.request.source
    if not isinstance(line, Line) or line.text is None:
        return []
    edits = line.text.edits
    if any(edit.position is not None for edit in edits):
        best = next(packed.trees(), None)
        taken = set(zip(best.elements, map(text_of, best.leaves()), strict=True)) if best else set()
        edits = [edit for edit in edits if edit.position is None or (edit.position, edit.new) in taken]
    return sorted(map(line.text.change, edits), key=lambda change: change.location)
