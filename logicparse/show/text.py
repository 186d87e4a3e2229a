"""Trees, grids and tables for a terminal. Widths are in cells, so wide characters line up."""

from __future__ import annotations

import shutil
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from logicparse.errors import display_width
from logicparse.forest.tree import Tree, text_of
from logicparse.inputs.objects import Grid

_GAP = 2
_DEEPEST_OUTLINE = 150
_MOST_DRAWN = 600


class _Block(NamedTuple):
    lines: list[str]
    width: int
    anchor: int  # the column of its root


def _padded(text: str, width: int, left: int = 0) -> str:
    return " " * left + text + " " * (width - left - display_width(text))


def _leaf_block(text: str) -> _Block:
    text = text or "''"
    return _Block([text], display_width(text), (display_width(text) - 1) // 2)


def _node_block(tree: Tree, children: list[_Block]) -> _Block:
    label = _leaf_block(text_of(tree.label))
    if not children:
        return label
    anchors, width = [], 0
    for child in children:
        anchors.append(width + child.anchor)
        width += child.width + _GAP
    middle = (anchors[0] + anchors[-1]) // 2
    joint = [" "] * anchors[0] + ["─"] * (anchors[-1] - anchors[0] + 1)
    for anchor in anchors:
        joint[anchor] = "┬"
    joint[middle] = "┼" if middle in anchors else "┴"
    joint[anchors[0]], joint[anchors[-1]] = ("│", "│") if len(children) == 1 else ("┌", "┐")
    rows = range(max(len(child.lines) for child in children))
    below = [
        (" " * _GAP).join(_padded(c.lines[row] if row < len(c.lines) else "", c.width) for c in children)
        for row in rows
    ]
    shift = max(label.anchor - middle, 0)
    total = max(width - _GAP + shift, middle + shift - label.anchor + label.width)
    lines = [_padded(label.lines[0], total, middle + shift - label.anchor)]
    return _Block(lines + [_padded(line, total, shift) for line in ["".join(joint), *below]], total, middle + shift)


def draw_tree(tree: Tree, width: int | None = None) -> str:
    width = width or shutil.get_terminal_size().columns
    if sum(1 for _ in tree.subtrees()) <= _MOST_DRAWN:
        block = tree._fold(_node_block, lambda leaf: _leaf_block(text_of(leaf)))
        if block.width <= width:
            return "\n".join(line.rstrip() for line in block.lines)
    return _outline(tree)


def _outline(tree: Tree) -> str:
    lines = []
    stack: list[tuple[Any, str, str]] = [(tree, "", "")]
    while stack:
        part, branch, indent = stack.pop()
        if len(indent) > 3 * _DEEPEST_OUTLINE:
            return str(tree)
        if not isinstance(part, Tree):
            lines.append(branch + text_of(part))
        elif not any(isinstance(child, Tree) for child in part.children) and len(str(part)) < 80:
            lines.append(f"{branch}{text_of(part.label)}  {' '.join(map(text_of, part.children))}".rstrip())
        else:
            lines.append(branch + text_of(part.label))
            for at, child in enumerate(reversed(part.children)):
                stack.append((child, indent + ("├─ " if at else "└─ "), indent + ("│  " if at else "   ")))
    return "\n".join(lines)


def draw_match(grid: Grid, elements: Iterable[Any]) -> str:
    """The grid with only the matched cells showing; a dot stands for each other cell."""
    matched = set(elements)
    cells = [
        [text_of(cell) if (r, c) in matched else "·" if (r, c) in grid else "" for c, cell in enumerate(row)]
        for r, row in enumerate(grid.rows)
    ]
    width = max((display_width(cell) for row in cells for cell in row), default=1)
    return "\n".join("".join(_padded(cell, width + (width > 2)) for cell in row).rstrip() for row in cells)


def draw_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    table = [list(header), *map(list, rows)]
    widths = [max(display_width(row[column]) for row in table) for column in range(len(header))]
    table.insert(1, ["─" * width for width in widths])
    return "\n".join("  ".join(map(_padded, row, widths)).rstrip() for row in table)
