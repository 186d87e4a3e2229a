"""Objects for labelled tree grammars: anything that can say which element lies along a label."""

from __future__ import annotations

import functools
import unicodedata
from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import Any

from logicparse.errors import InputError, Place
from logicparse.inputs.positions import Position
from logicparse.logic.syntax.writer import text_of
from logicparse.logic.terms import Token
from logicparse.support.files import clean

_DIRECTIONS = {"up": (-1, 0), "down": (1, 0), "left": (0, -1), "right": (0, 1)}
_CONTAINERS = (dict, list, tuple)
# Lists that share their parts can stand for exponentially many elements.
_MOST_REPEATS = 1_000_000


def composed(value: Any) -> Any:
    """A string with its accents composed, as a grammar's are. Any other value is left alone."""
    return unicodedata.normalize("NFC", value) if isinstance(value, str) and not value.isascii() else value


class Grid:
    """Text with a character a cell, or rows of values. Blanks and None are empty cells.

    An element is `(row, column)`, from 0, and the labels are up, down, left and right.
    """

    def __init__(self, content: str | Iterable[Sequence[Any]], name: str = "<grid>") -> None:
        rows = clean(content).removesuffix("\n").split("\n") if isinstance(content, str) else content
        try:
            self.rows: list[list[Token]] = [list(composed(row)) for row in rows]
        except TypeError:
            raise InputError("a grid is text, or rows of values") from None
        for number, row in enumerate(self.rows, 1):
            if "\t" in row:
                place = Place(name, "".join(str(cell)[:1] for cell in row), row.index("\t"), number)
                raise InputError("a tab has no fixed width in a grid", place, "replace it with spaces")

    def elements(self) -> Iterator[tuple[int, int]]:
        return ((r, c) for r, row in enumerate(self.rows) for c, cell in enumerate(row) if cell not in (None, " ", ""))

    def value(self, element: tuple[int, int]) -> Token:
        return self.rows[element[0]][element[1]]

    def next_element(self, element: tuple[int, int], label: str) -> tuple[int, int] | None:
        if label not in _DIRECTIONS:
            return None
        found = element[0] + _DIRECTIONS[label][0], element[1] + _DIRECTIONS[label][1]
        return found if found in self else None

    def _texts(self) -> list[list[str]]:
        """Each cell as it is shown."""
        return [
            [text_of(cell) if (r, c) in self else "" for c, cell in enumerate(row)] for r, row in enumerate(self.rows)
        ]

    def __contains__(self, element: Position) -> bool:
        if not isinstance(element, tuple) or len(element) != 2 or not type(element[0]) is type(element[1]) is int:
            return False
        row, column = element
        inside = 0 <= row < len(self.rows) and 0 <= column < len(self.rows[row])
        return inside and self.rows[row][column] not in (None, " ", "")

    def __repr__(self) -> str:
        return f"<Grid of {len(self.rows)} rows>"


class Graph:
    """A networkx graph. A label may lead to several neighbours.

    A node's value is its attribute `value`; by default the first that it has of "value", "label" and
    "element", or else the node itself. An edge's label is its attribute `label`; by default the first
    of "label" and "order" (as single, double, triple or aromatic), or else "edge".
    """

    def __init__(self, graph: Any, value: str | None = None, label: str | None = None) -> None:
        if not hasattr(graph, "adj") or not hasattr(graph, "nodes"):
            raise InputError(f"Graph takes a networkx graph, not {type(graph).__name__}")
        for name, what, parts in ((value, "node", graph.nodes), (label, "edge", graph.edges)):
            if name is not None and len(parts) and not any(name in part[-1] for part in parts(data=True)):
                raise InputError(f"no {what} of the graph has the attribute {name!r}")
        self.graph = graph
        self._values = (value,) if value else ("value", "label", "element")
        self._label = label

    def elements(self) -> Iterable[Hashable]:
        return self.graph.nodes

    def value(self, element: Hashable) -> Token:
        attributes = self.graph.nodes[element]
        return next((attributes[name] for name in self._values if name in attributes), element)

    def next_element(self, element: Hashable, label: str) -> list[Hashable]:
        multiple = self.graph.is_multigraph()
        return [
            neighbour
            for neighbour, edge in self.graph.adj[element].items()
            if label in map(self._label_of, edge.values() if multiple else [edge])
        ]

    def is_only_edge(self, element: Hashable, neighbour: Hashable, label: str) -> bool:
        """Whether the way back along this label would be the same edge."""
        if self.graph.is_directed():
            return False
        edges = self.graph.adj[element][neighbour]
        return not self.graph.is_multigraph() or sum(self._label_of(edge) == label for edge in edges.values()) == 1

    def _label_of(self, edge: Any) -> str:
        if self._label or "label" in edge or "order" not in edge:
            return composed(str(edge.get(self._label or "label", "edge")))
        return {0: "none", 1: "single", 2: "double", 3: "triple", 1.5: "aromatic"}.get(
            edge["order"], str(edge["order"])
        )

    def __contains__(self, element: Position) -> bool:
        return element in self.graph

    def __repr__(self) -> str:
        return f"<Graph of {len(self.graph)} nodes>"


class Part:
    """An element of nested data: a value, and the way to it from the top. A list's tail has the list as `head`."""

    __slots__ = ("content", "head", "key", "offset", "parent")

    def __init__(self, content: Any, parent: Part | None = None, key: Any = None, offset: int = 0) -> None:
        self.content, self.parent, self.key, self.offset = content, parent, key, offset
        self.head: Part | None = None

    @property
    def path(self) -> tuple[Any, ...]:
        keys: list[Any] = [slice(self.offset, None)] if self.offset else []
        part = self
        while part.parent is not None:
            keys.append(part.key)
            part = part.parent
        return tuple(reversed(keys))

    def __eq__(self, other: object) -> bool:
        return self is other or isinstance(other, tuple) and self.path == other

    __hash__ = object.__hash__

    def __repr__(self) -> str:
        return "$" + "".join(f"[{key.start}:]" if isinstance(key, slice) else f"[{key!r}]" for key in self.path)


class Nested:
    """Dicts and lists, as from JSON.

    A dict has the value "{}" and its keys as labels. A list has the value "[...]", with the labels
    first and rest and its indexes, or "[]" if it is empty. The tails that rest leads to are
    not among the elements.
    """

    def __init__(self, data: Any) -> None:
        self._top = Part(data)
        self._parts: dict[tuple[Part, Any], Part] = {}
        self._first: dict[int, Part] = {id(data): self._top}
        self._repeats = 0

    def elements(self) -> Iterator[Part]:
        stack, seen = [self._top], {self._top}
        while stack:
            part = stack.pop()
            yield part
            content = part.content
            if isinstance(content, _CONTAINERS):
                keys = content if isinstance(content, dict) else range(len(content))
                for found in reversed([self._child(part, key) for key in keys]):
                    if found not in seen:
                        seen.add(found)
                        stack.append(found)

    def value(self, element: Part) -> Token:
        if isinstance(element.content, (list, tuple)):
            return "[...]" if element.offset < len(element.content) else "[]"
        return "{}" if isinstance(element.content, dict) else element.content

    def next_element(self, element: Part, label: Any) -> Part | None:
        content = element.content
        if isinstance(content, dict):
            key = int(label) if label not in content and str(label).isdecimal() else label
            if key not in content and isinstance(key, str) and not key.isascii():
                wanted = composed(key)
                key = next((other for other in content if composed(other) == wanted), key)
            return self._child(element, key) if key in content else None
        if not isinstance(content, (list, tuple)) or element.offset >= len(content):
            return None
        head = element.head or element
        if label == "rest":
            rest = Part(content, element.parent, element.key, element.offset + 1)
            rest.head = head
            return self._parts.setdefault((element, "rest"), rest)
        index = element.offset + (0 if label == "first" else int(label) if label.isdecimal() else len(content))
        return self._child(head, index) if index < len(content) else None

    def _child(self, parent: Part, key: Any) -> Part:
        if (part := self._parts.get((parent, key))) is None:
            part = Part(parent.content[key], parent, key)
            if isinstance(part.content, _CONTAINERS):
                first = self._first.setdefault(id(part.content), part)
                if first is not part and id(part.content) in self._endless:
                    part = first
                elif first is not part:
                    self._repeats += 1
                    if self._repeats > _MOST_REPEATS:
                        raise InputError(f"this data repeats its dicts and lists more than {_MOST_REPEATS:,} times")
            self._parts[parent, key] = part
        return part

    @functools.cached_property
    def _endless(self) -> set[int]:
        """The ids of the containers that hold a cycle. Each is one element however it is reached."""
        endless: set[int] = set()
        seen: set[int] = set()
        stack = [(self._top.content, False)]
        while stack:
            content, expanded = stack.pop()
            if not expanded and id(content) in seen:
                continue
            items = content.values() if isinstance(content, dict) else content
            inner = [item for item in items if isinstance(item, _CONTAINERS)]
            if not expanded:
                # It counts as endless while it is open, so that whatever leads back to it stays so.
                seen.add(id(content))
                endless.add(id(content))
                stack += [(content, True), *[(item, False) for item in inner]]
            elif endless.isdisjoint(map(id, inner)):
                endless.remove(id(content))
        return endless

    def at(self, path: Iterable[Any]) -> Part | None:
        part: Part | None = self._top
        for key in path:
            part = part and self.next_element(part, key if isinstance(part.content, dict) else str(key))
        return part


def elements_of(thing: Any) -> list[Any] | None:
    """All the elements of an object, if it can list them."""
    listed = getattr(thing, "elements", None)
    if listed is not None:
        return list(listed() if callable(listed) else listed)
    return list(thing) if isinstance(thing, Iterable) else None


def is_tail(element: Position) -> bool:
    return type(element) is Part and element.head is not None


def value_at(thing: Token, element: Position) -> Token:
    if callable(getattr(thing, "value", None)):
        return thing.value(element)
    return getattr(element, "value", element)


def neighbours(thing: Any, element: Position, label: str) -> tuple[list[Any], bool]:
    """The elements along a label, and whether the object is a graph: one that answers with a collection."""
    found = thing.next_element(element, label)
    if isinstance(found, (list, set, frozenset, Iterator)):
        return list(found), True
    return [] if found is None else [found], False
