"""The equations that a sum over all of a grammar's derivations obeys, and their least solution.

The partition function gives each category its *mass*, the weight of all its finite trees: 1 in a sound
probabilistic grammar. Arguments and goals are ignored here.
"""

from __future__ import annotations

import functools
import math
from collections.abc import Iterable, Sequence
from typing import Any

from logicparse.compiler.program import Program
from logicparse.limits import DEFAULT_LIMITS, Clock
from logicparse.support.graphs import components

WeightedRule = tuple[int, float, Sequence[int]]
_MOST_UNKNOWNS = 8000  # in one dense system, whose room is the square of this


def _product(weight: float, factors: Sequence[float]) -> float:
    return 0.0 if not weight or 0 in factors else math.prod(factors, start=weight)


def solve(rules: Iterable[WeightedRule], clock: Clock | None = None) -> dict[int, float]:
    """The least x with x[head] = the sum of weight * product(x[body]); inf where the sum diverges."""
    by_head: dict[int, list[WeightedRule]] = {}
    for rule in rules:
        if rule[1]:
            by_head.setdefault(rule[0], []).append(rule)
    values: dict[int, float] = {}
    for group in components({head: {s for rule in found for s in rule[2]} for head, found in by_head.items()}):
        index = {unknown: at for at, unknown in enumerate(group)}
        terms: dict[tuple[int, tuple[int, ...]], float] = {}
        for head, weight, body in (rule for unknown in group for rule in by_head.get(unknown, ())):
            key = index[head], tuple(sorted([index[s] for s in body if s in index]))
            terms[key] = terms.get(key, 0.0) + _product(weight, [values[s] for s in body if s not in index])
        if not any(inner for _, inner in terms):
            values[group[0]] = terms.get((0, ()), 0.0)
            continue
        import numpy

        if clock and len(group) > _MOST_UNKNOWNS * max(1, clock.limits.chart_size / DEFAULT_LIMITS.chart_size) ** 0.5:
            raise clock.limits.error("chart_size", f"a system of {len(group):,} equations for the grammar's weights")
        with numpy.errstate(all="ignore"):
            values.update(zip(group, _newton(len(group), terms, numpy, clock), strict=True))
    return values


def least_solution(size: int, rules: Iterable[WeightedRule]) -> list[float]:
    """As `solve`, for the unknowns from 0 up to `size`."""
    values = solve(rules)
    return [values.get(unknown, 0.0) for unknown in range(size)]


def _newton(size: int, terms: dict[tuple[int, tuple[int, ...]], float], numpy: Any, clock: Clock | None) -> list[float]:
    """Newton's method from zero, which rises to the least solution if there is one."""
    width = max(len(inner) for _, inner in terms)
    heads = numpy.array([head for head, _ in terms])
    weights = numpy.array(list(terms.values()))
    # Short bodies are padded with an extra unknown that stays 1.
    bodies = numpy.array([[*inner, *[size] * (width - len(inner))] for _, inner in terms])
    x = numpy.append(numpy.zeros(size), 1.0)
    ones = numpy.ones((len(terms), 1))
    for _ in range(200):
        if clock:
            clock.check()
        factors = x[bodies]
        before = numpy.cumprod(numpy.hstack([ones, factors[:, :-1]]), axis=1)
        after = numpy.cumprod(numpy.hstack([ones, factors[:, :0:-1]]), axis=1)[:, ::-1]
        residue = numpy.bincount(heads, weights * before[:, -1] * factors[:, -1], size) - x[:size]
        if numpy.all(numpy.abs(residue) <= 4e-16 * x[:size]):
            break
        cells = (heads[:, None] * (size + 1) + bodies).ravel()
        slopes = numpy.bincount(cells, (weights[:, None] * before * after).ravel(), size * (size + 1))
        try:
            step = numpy.linalg.solve(numpy.eye(size) - slopes.reshape(size, size + 1)[:, :size], residue)
        except numpy.linalg.LinAlgError:
            step = numpy.full(size, -math.inf)
        if not numpy.all(numpy.isfinite(step)) or numpy.any(step < -1e-6 * x[:size].max(initial=1e-300)):
            return [math.inf] * size if numpy.any(~(numpy.abs(residue) <= 1e-13 * x[:size])) else x[:size].tolist()
        x[:size] += step
        if numpy.all(numpy.abs(step) <= 1e-14 * x[:size]):
            break
    return x[:size].tolist()


class PartitionFunction:
    def __init__(self, program: Program) -> None:
        self.program = program
        self.models: dict[Any, Any] = {}  # kept here by weights/prefixes/models.py

    @functools.cached_property
    def rules(self) -> list[WeightedRule]:
        program = self.program
        return [
            (head, 1.0 if rule.weight is None else rule.weight, [s for s in body if s not in program.primitives])
            for rule, (head, body) in zip(program.rules, program.backbone, strict=True)
        ]

    @functools.cached_property
    def mass(self) -> list[float]:
        return self.solve(self.rules)

    def solve(self, rules: Sequence[WeightedRule]) -> list[float]:
        return least_solution(len(self.program.categories), [(h, w, [s for s in b if s >= 0]) for h, w, b in rules])

    def sums(self) -> dict[int, float]:
        """What the weights of each category's rules add up to."""
        sums: dict[int, float] = {}
        for head, weight, _ in self.rules:
            sums[head] = sums.get(head, 0.0) + weight
        return sums

    def leak(self, category: int) -> float | None:
        """The category's mass, if its grammar's weights sum to 1 and yet some goes to infinite trees."""
        sums = self.sums()
        if self.mass[category] > 1 - 1e-6 or any(abs(total - 1) > 0.01 for total in sums.values()):
            return None
        # Weights rounded to 0.333 lose a little mass too, but that is no leak.
        mass = self.solve([(head, weight / sums[head], body) for head, weight, body in self.rules])[category]
        return self.mass[category] if mass < 1 - 1e-6 else None


def partition_of(program: Program) -> PartitionFunction:
    program.partition = program.partition or PartitionFunction(program)
    return program.partition
