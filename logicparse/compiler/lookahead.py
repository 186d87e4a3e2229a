"""The lookahead tables, as reachability in Bai and Zhang's twins graph.

Each category has a lower and an upper vertex. A path from the lower to a word means that the
category can begin with the word; a path from the upper, that the word can follow it. A column holds
both facts for one lookahead, and from it the roles of I and the rules of Start are read off.
"""

from __future__ import annotations

import itertools

from logicparse.compiler.codes import BEGINS, PRECEDES
from logicparse.support import pointers
from logicparse.support.arrays import Index, Ints

# A category is a number from 0 and a word a number below 0. The lower vertex of category c is 2c and
# the upper 2c + 1; a word's vertex is its number. A column's flags are indexed by category.
_COLUMN_BYTES = 64_000_000
_column_numbers = itertools.count(1)


def word_bit(word: int) -> int:
    """Two sets of words whose bits do not meet have no word in common, which spares looking for one."""
    return 1 << (-word % 31)


class Column:
    """What the next token allows. An open column allows everything."""

    def __init__(self, words: tuple[int, ...], categories: int, is_open: bool = False) -> None:
        self.store = bytearray([BEGINS | PRECEDES]) * (categories + 1) if is_open else bytearray(categories + 1)
        self.flags = pointers.octets(self.store)
        self.words = Ints(len(words) + 1)
        self.word_bits = -1 if is_open else 0
        for word in words:
            self.words.append(word)
            self.word_bits |= word_bit(word)
        self.is_open = is_open
        self.awaited: Column | None = None  # a narrower column for what is predicted, while this one keeps states
        self.number = next(_column_numbers) % (1 << 28)

    def begins(self, category: int) -> bool:
        return bool(self.store[category] & BEGINS)

    def precedes(self, category: int) -> bool:
        return bool(self.store[category] & PRECEDES)


class TwinsGraph:
    """The graph, and the columns computed so far."""

    def __init__(self) -> None:
        self.categories = self.words = 0
        self.nullable = Ints()
        self.edge_source = Ints()
        self.edge_target = Ints()
        self.edges = Index()
        self.sources = Ints()  # of the edges, listed by target: twice the vertex, and 1 if it is a target too
        self.first_source = Ints()  # by target + `words`
        self.stack = Ints()
        self.columns: dict[tuple[tuple[int, ...], int], Column] = {}

    def resize(self, categories: int, words: int, nullable: set[int]) -> None:
        self.categories = categories
        self.words = words
        self.nullable.extend_to(categories, 0)
        for category in nullable:
            self.nullable.store[category] = 1

    def is_nullable(self, symbol: int) -> bool:
        return symbol >= 0 and self.nullable.data[symbol] != 0

    def add_edge(self, source: int, target: int) -> int:
        edge = self.edge_source.size
        if self.edges.set_default(source, target, 0, edge) == edge:
            self.edge_source.append(source)
            self.edge_target.append(target)
        return 0

    def add_rule(self, head: int, body: tuple[int, ...]) -> int:
        """First-child, adjacency and last-child edges, each of which may pass over nullable symbols."""
        count = len(body)
        for index in range(count):
            symbol = body[index]
            self.add_edge(2 * head, 2 * symbol if symbol >= 0 else symbol)
            if not self.is_nullable(symbol):
                break
        for index in range(count):
            if body[index] < 0:
                continue
            for other in range(index + 1, count):
                symbol = body[other]
                self.add_edge(2 * body[index] + 1, 2 * symbol if symbol >= 0 else symbol)
                if not self.is_nullable(symbol):
                    break
            else:
                self.add_edge(2 * body[index] + 1, 2 * head + 1)
        return 0

    def list_sources(self) -> int:
        """Sort the edges by target, once they are all there."""
        self.first_source.extend_to(self.words + 2 * self.categories + 1, 0)
        self.sources.extend_to(self.edge_source.size, 0)
        first = self.first_source.data
        for edge in range(self.edge_source.size):
            first[self.edge_target.data[edge] + self.words] += 1
        for index in range(1, self.first_source.size):
            first[index] += first[index - 1]
        for edge in range(self.edge_source.size):
            index = self.edge_target.data[edge] + self.words
            first[index] -= 1
            self.sources.data[first[index]] = self.edge_source.data[edge]
        for edge in range(self.edge_source.size):
            index = self.sources.data[edge] + self.words
            self.sources.data[edge] = 2 * self.sources.data[edge] + (first[index] < first[index + 1])
        return 0

    def mark(self, column: Column, vertex: int) -> int:
        if not column.flags[vertex >> 1] & (PRECEDES if vertex & 1 else BEGINS):
            column.flags[vertex >> 1] |= PRECEDES if vertex & 1 else BEGINS
            self.stack.append(vertex)
        return 0

    def spread(self, column: Column) -> int:
        """Mark all that reaches the vertices on the stack. Which are new is too hard to guess to branch on."""
        self.stack.reserve(self.stack.size + 2 * self.categories + 1)
        stack, sources, first_source, flags = self.stack.data, self.sources.data, self.first_source.data, column.flags
        words, taken, size = self.words, 0, self.stack.size
        while taken < size:
            target = stack[taken] + words
            taken += 1
            for edge in range(first_source[target], first_source[target + 1]):
                vertex, is_target = sources[edge] >> 1, sources[edge] & 1
                before = flags[vertex >> 1]
                after = flags[vertex >> 1] = before | 1 + (vertex & 1)  # BEGINS or PRECEDES
                stack[size] = vertex
                size += is_target & (after != before)
        self.stack.size = 0
        return 0

    def column(self, words: tuple[int, ...], ending: int) -> Column:
        """The column for these next words. `ending` is the start category if the input may end here."""
        column = self.columns.get((words, ending))
        if column is None:
            column = Column(words, self.categories)
            self.stack.size = 0
            for word in words:
                self.stack.append(word)
            if ending >= 0:
                self.mark(column, 2 * ending + 1)
            self.spread(column)
            if len(self.columns) * (self.categories + 600) > _COLUMN_BYTES:
                self.columns.clear()
            self.columns[words, ending] = column
        return column

    def column_of_category(self, category: int) -> Column:
        """The column for a whole category as lookahead, which is how the papers print their tables."""
        column = Column((), self.categories)
        self.mark(column, 2 * category)
        self.spread(column)
        return column

    def copy(self) -> TwinsGraph:
        grown = TwinsGraph()
        grown.nullable = self.nullable.copy()
        grown.edge_source = self.edge_source.copy()
        grown.edge_target = self.edge_target.copy()
        grown.edges = self.edges.copy()
        return grown

    def adopt_columns(self, earlier: TwinsGraph) -> int:
        """Grow the columns of the graph that this one was copied from, along the new edges only."""
        for key, old in list(earlier.columns.items()):
            column = Column(key[0], self.categories)
            column.store[: earlier.categories] = old.store[: earlier.categories]
            for edge in range(earlier.edge_source.size, self.edge_source.size):
                target = self.edge_target.data[edge]
                if target < 0:
                    reached = target in key[0]
                else:
                    reached = column.flags[target >> 1] & (PRECEDES if target & 1 else BEGINS) != 0
                if reached:
                    self.mark(column, self.edge_source.data[edge])
            self.spread(column)
            self.columns[key] = column
        return 0
