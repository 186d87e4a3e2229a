"""The arithmetic that the passes share: sums of logarithms, and the equations of a cycle."""

from __future__ import annotations

import math
from math import exp, log

from logicparse.chart.controller import Chart

INFINITY_ = math.inf
_LARGEST_CYCLE = 6000
_WORTH_NUMPY = 60


def log_add(first: float, second: float) -> float:
    if first < second:
        first, second = second, first
    if second == -INFINITY_ or first == INFINITY_:
        return first
    return first + log(1 + exp(second - first))


class System:
    """The equations x = P x + b, held as I - P with b as a last column, which `solve` turns into x."""

    def __init__(self, chart: Chart) -> None:
        self.chart = chart
        self.cells = self.chart.loan.floats("equations")
        self.size = 0

    def clear(self, size: int) -> int:
        if size > _LARGEST_CYCLE:
            limits = self.chart.transitions.program.limits
            raise limits.error("chart_size", f"a cycle of {size} states to sum over")
        self.size = size
        self.cells.size = 0
        self.cells.extend_to(size * (size + 1), 0)
        for row in range(size):
            self.cells.data[row * (size + 2)] = 1
        return 0

    def add_term(self, row: int, column: int, factor: float) -> int:
        self.cells.data[row * (self.size + 1) + column] -= factor
        return 0

    def add_constant(self, row: int, amount: float) -> int:
        self.cells.data[row * (self.size + 1) + self.size] += amount
        return 0

    def value(self, row: int) -> float:
        return self.cells.data[row * (self.size + 1) + self.size]

    def solve(self) -> bool:
        """False if the sum of the powers of P diverges."""
        if self.size > _WORTH_NUMPY:
            return self.solve_large()
        cells = self.cells.data
        size = self.size
        width = size + 1
        for pivot in range(size):
            if not cells[pivot * width + pivot] > 1e-14:
                return False
            for row in range(pivot + 1, size):
                factor = cells[row * width + pivot] / cells[pivot * width + pivot]
                if factor != 0:
                    for column in range(pivot, width):
                        cells[row * width + column] -= factor * cells[pivot * width + column]
        for row in range(size - 1, -1, -1):
            total = cells[row * width + size]
            for column in range(row + 1, size):
                total -= cells[row * width + column] * cells[column * width + size]
            cells[row * width + size] = total / cells[row * width + row]
        return True

    def solve_large(self) -> bool:
        import numpy

        size = self.size
        table = numpy.frombuffer(self.cells.store, count=size * (size + 1)).reshape(size, size + 1)
        try:
            solved = numpy.linalg.solve(table[:, :size], numpy.column_stack([table[:, size], numpy.ones(size)]))
        except numpy.linalg.LinAlgError:
            return False
        table[:, size] = solved[:, 0]
        return bool(numpy.all(solved[:, 1] > 0))
