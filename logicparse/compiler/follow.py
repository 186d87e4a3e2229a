"""Whether a lookahead can follow a category, worked out when it is first asked.

It can if it comes straight after the category in some rule, or can follow a rule that the category ends. A word
can follow a large part of a grammar, and a parse asks about little of it.
"""

from __future__ import annotations

from typing import Any

from logicparse.compiler.codes import NEVER_PRECEDES, PRECEDES
from logicparse.support import pointers
from logicparse.support.arrays import Ints


class EdgeLists:
    """The other ends of a vertex's edges are `ends[first[vertex] : first[vertex + 1]]`."""

    def __init__(self, vertices: int, edges: Ints) -> None:
        """`edges` are pairs: a vertex and the other end."""
        self.first, self.ends = Ints(), Ints()
        self.sort(vertices, edges)

    def sort(self, vertices: int, edges: Ints) -> int:
        self.first.extend_to(vertices + 1, 0)
        self.ends.cover(edges.size // 2)
        first = self.first.data
        for at in range(0, edges.size, 2):
            first[edges.data[at]] += 1
        for at in range(vertices):
            first[at + 1] += first[at]
        for at in range(0, edges.size, 2):
            first[edges.data[at]] -= 1
            self.ends.data[first[edges.data[at]]] = edges.data[at + 1]
        return 0


class FollowSearch:
    """Tarjan's search, cut short at the first success. It settles all that it visits, so no edge is taken twice."""

    def __init__(self, categories: int, last_children: Ints) -> None:
        """`last_children` are pairs: a category, and the head of a rule that it can end."""
        self.heads = EdgeLists(categories, last_children)
        self.opened, self.height, self.path = Ints(), Ints(), Ints()
        self.opened.cover(categories)
        self.height.extend_to(categories, 0)  # by category: its index in `opened`, if it is there
        self.path.cover(3 * categories)

    def settle(self, flags: Any, category: int) -> bool:
        """Give an unsettled category the flag PRECEDES or NEVER_PRECEDES, and say which."""
        first, heads = self.heads.first.data, self.heads.ends.data
        opened, height = pointers.scratch(self.opened.data), pointers.scratch(self.height.data)
        path = pointers.scratch(self.path.data)
        opened[0], height[category] = category, 0
        size, depth, low, edge = 1, 0, 0, first[category]
        while True:
            if edge < first[category + 1]:
                head = heads[edge]
                edge += 1
                if flags[head] & PRECEDES:
                    for index in range(size):  # each of these leads to the path, and the path leads here
                        flags[opened[index]] |= PRECEDES
                    return True
                if flags[head] & NEVER_PRECEDES:
                    continue
                if height[head] < size and opened[height[head]] == head:
                    low = min(low, height[head])
                    continue
                path[depth], path[depth + 1], path[depth + 2] = category, edge, low
                opened[size], height[head] = head, size
                category, edge, low, size, depth = head, first[head], size, size + 1, depth + 3
                continue
            if low == height[category]:
                for index in range(low, size):
                    flags[opened[index]] |= NEVER_PRECEDES
                size = low
            if not depth:
                return False
            depth -= 3
            category, edge, low = path[depth], path[depth + 1], min(low, path[depth + 2])
