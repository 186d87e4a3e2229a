"""The lookahead tables, as reachability in Bai and Zhang's twins graph.

Each category has a lower and an upper vertex. A path from the lower to a word means that the
category can begin with the word; a path from the upper, that the word can follow it. A column holds
both facts for one lookahead, the second only once it is asked (follow.py). From it the roles of I and the
rules of Start are read off.
"""

from __future__ import annotations

import itertools

from logicparse.compiler.codes import BEGINS, NEVER_PRECEDES, NO_ENDING, PRECEDES
from logicparse.compiler.follow import EdgeLists, FollowSearch
from logicparse.support import pointers
from logicparse.support.arrays import Index, Ints

# A category is a number from 0 and a word a number below 0. The lower vertex of category c is 2c and
# the upper 2c + 1; a word's vertex is its number. A column's flags are indexed by category.
_COLUMN_BYTES = 64_000_000
_ALLOWED, _UNSETTLED = bytearray([BEGINS | PRECEDES]), bytearray(1)
_column_numbers = itertools.count(1)


def word_bit(word: int) -> int:
    """Two sets of words whose bits do not meet have no word in common, which spares looking for one."""
    return 1 << (-word % 31)


class Column:
    """What the next token allows. An open column allows everything."""

    def __init__(
        self, words: tuple[int, ...], categories: int, follow: FollowSearch | None = None, is_open: bool = False
    ) -> None:
        """With no search to settle them, the flags allow every category."""
        self.follow = follow
        self.store = (_ALLOWED if follow is None else _UNSETTLED) * (categories + 1)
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
        return self.flags[category] & BEGINS != 0

    def precedes(self, category: int) -> bool:
        if self.flags[category] & (PRECEDES | NEVER_PRECEDES) or self.follow is None:
            return self.flags[category] & PRECEDES != 0
        return self.follow.settle(self.flags, category)

    def without_ends(self, categories: set[int]) -> Column:
        """The same, but that no phrase of these categories may end."""
        narrower = Column(tuple(self.words), len(self.store) - 1)
        for category in range(len(self.store) - 1):
            may_end = category not in categories and self.precedes(category)
            narrower.flags[category] = self.flags[category] & BEGINS | (PRECEDES if may_end else NEVER_PRECEDES)
        return narrower


class TwinsGraph:
    """The graph, and the columns computed so far."""

    def __init__(self) -> None:
        self.categories = self.words = 0
        self.nullable = Ints()
        self.edge_source = Ints()
        self.edge_target = Ints()
        self.edges = Index()
        self.queue = Ints()
        self.columns: dict[tuple[object, ...], Column] = {}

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

    def list_edges(self) -> int:
        """Once they are all there. Those into lower vertices and words are followed back, and the others forward."""
        backward, forward = Ints(), Ints()
        for edge in range(self.edge_source.size):
            source, target = self.edge_source.data[edge], self.edge_target.data[edge]
            if target >= 0 and target & 1:
                forward.append(source >> 1)
                forward.append(target >> 1)
            else:
                backward.append(self.words + (target if target < 0 else target >> 1))
                backward.append(source)
        self.sources = EdgeLists(self.words + self.categories, backward)
        self.follow = FollowSearch(self.categories, forward)
        return 0

    def mark(self, column: Column, vertex: int, begun: Ints) -> int:
        """A category that is now known to begin with the lookahead is added to `begun`."""
        if not column.flags[vertex >> 1] & BEGINS and not vertex & 1:
            begun.append(vertex >> 1)
        column.flags[vertex >> 1] |= PRECEDES if vertex & 1 else BEGINS
        return 0

    def spread(self, column: Column, symbols: Ints) -> int:
        """Mark all that begins with, or comes straight before, these symbols."""
        self.queue.reserve(symbols.size + self.categories + 1)
        sources, first, flags = self.sources.ends.data, self.sources.first.data, column.flags
        queue, words, taken, size = pointers.scratch(self.queue.data), self.words, 0, symbols.size
        for index in range(size):
            queue[index] = symbols.data[index]
        while taken < size:
            target = queue[taken] + words
            taken += 1
            for edge in range(first[target], first[target + 1]):
                category, flag = sources[edge] >> 1, 1 + (sources[edge] & 1)  # BEGINS or PRECEDES
                before = flags[category]
                flags[category] = before | flag
                queue[size] = category  # which are new is too hard to guess to branch on
                size += flag & ~before & BEGINS
        return 0

    def column(self, words: tuple[int, ...], ending: int) -> Column:
        """The column for these next words. `ending` is the start category if the input may end here."""
        key = words if ending == NO_ENDING else (words, ending)
        column = self.columns.get(key)
        if column is None:
            column = Column(words, self.categories, self.follow)
            if ending >= 0:
                column.flags[ending] = PRECEDES
            self.spread(column, column.words)
            if len(self.columns) * (self.categories + 600) > _COLUMN_BYTES:
                self.columns.clear()
            self.columns[key] = column
        return column

    def column_of_category(self, category: int) -> Column:
        """The column for a whole category as lookahead, which is how the papers print their tables."""
        column, begun = Column((), self.categories, self.follow), Ints()
        self.mark(column, 2 * category, begun)
        self.spread(column, begun)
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
            column, begun = Column(tuple(old.words), self.categories, self.follow), Ints()
            for category in range(earlier.categories):
                column.flags[category] = old.flags[category] & ~NEVER_PRECEDES
            for edge in range(earlier.edge_source.size, self.edge_source.size):
                target = self.edge_target.data[edge]
                if target in old.words if target < 0 else not target & 1 and column.begins(target >> 1):
                    self.mark(column, self.edge_source.data[edge], begun)
            self.spread(column, begun)
            self.columns[key] = column
        return 0
