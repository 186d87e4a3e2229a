"""A packed forest for Graphviz."""

from __future__ import annotations

from itertools import islice

from logicparse.forest.ambiguity import Constituents
from logicparse.forest.parses import Parses

_MOST_WAYS = 50


def _quoted(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;").replace("\n", "\\n") + '"'


def forest_dot(parses: Parses, most: int) -> str:
    """A box for each constituent. Where it can be built in several ways, each way has a point."""
    view = Constituents(parses)
    lines = ["digraph forest {", "  ordering=out; node [shape=box, style=rounded]; edge [arrowhead=none];"]
    queue, seen = list(parses.roots), set(parses.roots)
    is_cut = False
    for state in islice(queue, most):
        label = view.label(state) if view.is_word(state) else "{}\n{}-{}".format(view.label(state), *view.span(state))
        lines.append(f"  n{state} [label={_quoted(label)}{', shape=plaintext' if view.is_word(state) else ''}];")
        ways = [children for _, children in islice(view.expansions(state), _MOST_WAYS + 1)]
        is_cut |= len(ways) > _MOST_WAYS
        for number, children in enumerate(ways[:_MOST_WAYS]):
            source = f"n{state}" if len(ways) == 1 else f"n{state}_{number}"
            lines += [f"  {source} [shape=point, color=red]; n{state} -> {source} [color=red];"] * (len(ways) > 1)
            for child in children:
                if child not in seen and len(queue) < most:
                    seen.add(child)
                    queue.append(child)
                lines += [f"  {source} -> n{child};"] * (child in seen)
                is_cut |= child not in seen
    if is_cut:
        lines.append(f'  label="cut to {most} constituents, and {_MOST_WAYS} ways to build each";')
    return "\n".join([*lines, "}"]) + "\n"
