"""Unbounded lookahead, for a right recursion whose arguments differ wherever it might end.

Such a recursion has no chain to skip. But the grammar without its arguments does, and a parse with
that shows where the recursion can really end. The controller is then given columns that let it end nowhere else.
"""

from __future__ import annotations

from collections.abc import Callable

from logicparse.chart.lines import LineReading
from logicparse.compiler.codes import NONE
from logicparse.compiler.lookahead import Column
from logicparse.compiler.program import Program
from logicparse.errors import LimitError
from logicparse.forest.request import Request
from logicparse.grammar.rules import Category
from logicparse.weights.order import TopologicalOrder

# Without its arguments a grammar may be much more ambiguous. Past so many links a token, that parse is given up.
_LINKS_A_TOKEN = 40


class _TooAmbiguous(Exception):
    pass


def _endings(request: Request, wanted: set[Category]) -> dict[int, set[Category]] | None:
    """By offset, those of the categories that end there in some parse without arguments; or None, if unknown."""
    with request.compiled.session(request.variant._replace(bare=True), quiet=True) as transitions:
        reading = LineReading(transitions, request.goal, request.source)
        chart = reading.chart

        def check(position: int, _begins: bool) -> None:
            if position % 32 == 0 and chart.link_count() > _LINKS_A_TOKEN * (position + 100):
                raise _TooAmbiguous

        reading.after_position = check
        try:
            reading.read()
            roots = reading.roots(reading.line.last)
            order = TopologicalOrder(chart)
            order.cover(chart.gather(roots))
        except (_TooAmbiguous, LimitError):
            return None
        found: dict[int, set[Category]] = {}
        for state in filter(chart.is_phrase, order.states()):
            if (symbol := reading.symbol_of(state)) >= 0 and reading.program.categories[symbol] in wanted:
                found.setdefault(reading.offsets[chart.end_of(state)], set()).add(reading.program.categories[symbol])
        return found if roots else None


def foresee(request: Request, program: Program) -> Callable[[Column, int], Column] | None:
    """A function that narrows the column at an offset, if one is of use."""
    groups = program.right_recursion.group.store
    recursive = {c for number, c in enumerate(program.categories) if groups[number] != NONE}
    wanted = recursive & program.modes.carried.keys()
    endings = _endings(request, wanted) if wanted else None
    if endings is None:
        return None
    made: dict[tuple[Column, frozenset[Category]], Column] = {}

    def narrowed(column: Column, offset: int) -> Column:
        ending = frozenset(endings.get(offset, ()))
        if (column, ending) not in made:
            made[column, ending] = column.without_ends({program.category_ids[each] for each in wanted - ending})
        return made[column, ending]

    return narrowed
