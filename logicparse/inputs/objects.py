"""Objects for labelled tree grammars: anything that can say which element lies along a label."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import Any

from logicparse.errors import InputError, Place
from logicparse.files import clean

_DIRECTIONS = {"up": (-1, 0), "down": (1, 0), "left": (0, -1), "right": (0, 1)}


class Grid:
    """Text with a character a cell, or rows of values. Blanks and None are empty cells.

    An element is `(row, column)`, from 0, and the labels are up, down, left and right.
    """

    def __init__(self, content: str | Iterable[Sequence[Any]], name: str = "<grid>") -> None:
        rows = clean(content).removesuffix("\n").split("\n") if isinstance(content, str) else content
        try:
            self.rows: list[list[Any]] = [list(row) for row in rows]
        except TypeError:
            raise InputError("a grid is text, or rows of values") from None
        for number, row in enumerate(self.rows, 1):
            if "\t" in row:
                place = Place(name, "".join(str(cell)[:1] for cell in row), row.index("\t"), number)
                raise InputError("a tab has no fixed width in a grid", place, "replace it with spaces")

    def elements(self) -> Iterator[tuple[int, int]]:
        return ((r, c) for r, row in enumerate(self.rows) for c, cell in enumerate(row) if cell not in (None, " ", ""))

    def value(self, element: tuple[int, int]) -> Any:
        return self.rows[element[0]][element[1]]

    def next_element(self, element: tuple[int, int], label: str) -> tuple[int, int] | None:
        if label not in _DIRECTIONS:
            return None
        found = element[0] + _DIRECTIONS[label][0], element[1] + _DIRECTIONS[label][1]
        return found if found in self else None

    def __contains__(self, element: Any) -> bool:
        if not isinstance(element, tuple) or len(element) != 2 or not all(type(part) is int for part in element):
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
        self.graph = graph
        self._values = (value,) if value else ("value", "label", "element")
        self._label = label

    def elements(self) -> Iterable[Hashable]:
        return self.graph.nodes

    def value(self, element: Hashable) -> Any:
        attributes = self.graph.nodes[element]
        return next((attributes[name] for name in self._values if name in attributes), element)

    def next_element(self, element: Hashable, label: str) -> list[Hashable]:
        multiple = self.graph.is_multigraph()
        return [
            neighbour
            for neighbour, edge in self.graph.adj[element].items()
            if label in map(self._label_of, edge.values() if multiple else [edge])
        ]

    def _label_of(self, edge: Any) -> str:
        if self._label or "label" in edge or "order" not in edge:
            return str(edge.get(self._label or "label", "edge"))
        return {0: "none", 1: "single", 2: "double", 3: "triple", 1.5: "aromatic"}.get(
            edge["order"], str(edge["order"])
        )

    def __contains__(self, element: Any) -> bool:
        return element in self.graph

    def __repr__(self) -> str:
        return f"<Graph of {len(self.graph)} nodes>"


class Part:
    """An element of nested data: a value, and the way to it from the top."""

    __slots__ = ("content", "key", "offset", "parent")

    def __init__(self, content: Any, parent: Part | None = None, key: Any = None, offset: int = 0) -> None:
        self.content, self.parent, self.key, self.offset = content, parent, key, offset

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
    first and rest and its indexes, or "[]" if it is empty.
    """

    def __init__(self, data: Any) -> None:
        self._top = Part(data)
        self._parts: dict[tuple[int, Any], Part] = {(id(data), 0): self._top}

    def elements(self) -> Iterator[Part]:
        stack, seen = [self._top], {self._top}
        while stack:
            part = stack.pop()
            yield part
            labels = part.content if isinstance(part.content, dict) else ("first", "rest")
            for found in reversed([self.next_element(part, label) for label in labels]):
                if found is not None and found not in seen:
                    seen.add(found)
                    stack.append(found)

    def value(self, element: Part) -> Any:
        if isinstance(element.content, (list, tuple)):
            return "[...]" if element.offset < len(element.content) else "[]"
        return "{}" if isinstance(element.content, dict) else element.content

    def next_element(self, element: Part, label: Any) -> Part | None:
        content = element.content
        if isinstance(content, dict):
            key = int(label) if label not in content and str(label).isdecimal() else label
            return self._child(element, key) if key in content else None
        if not isinstance(content, (list, tuple)) or element.offset >= len(content):
            return None
        if label == "rest":
            rest = Part(content, element.parent, element.key, element.offset + 1)
            return self._parts.setdefault((id(content), rest.offset), rest)
        index = element.offset + (0 if label == "first" else int(label) if label.isdecimal() else len(content))
        return self._child(self._parts[id(content), 0], index) if index < len(content) else None

    def _child(self, parent: Part, key: Any) -> Part:
        content = parent.content[key]
        # A container is one element however it is reached, so data that contains itself has an end.
        identity = (id(content), 0) if isinstance(content, (dict, list, tuple)) else (id(parent), ("item", key))
        return self._parts.setdefault(identity, Part(content, parent, key))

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


def value_at(thing: Any, element: Any) -> Any:
    if callable(getattr(thing, "value", None)):
        return thing.value(element)
    return getattr(element, "value", element)


def neighbours(thing: Any, element: Any, label: str) -> tuple[list[Any], bool]:
    """The elements along a label, and whether the object is a graph: one that answers with a collection."""
    found = thing.next_element(element, label)
    if isinstance(found, (list, set, frozenset, Iterator)):
        return list(found), True
    return [] if found is None else [found], False
