"""What only the compiled code could get wrong without a test's failing."""

import ast
import re
from pathlib import Path

import pytest

import logicparse
from logicparse.chart import layout
from logicparse.compiler import codes, nodes

ROOT = Path(logicparse.__file__).parent


@pytest.mark.parametrize("layout", [layout, nodes, codes])
def test_the_inline_layout_is_the_interpreted_one(layout):
    inline, plain = (Path(layout.__file__).with_suffix(suffix).read_text("utf-8") for suffix in (".pxd", ".py"))
    numbers = {
        name: int(value) for name, value in re.findall(r'^    int (\w+) "\(\(int\){(-?\d+)}\)"$', inline, re.MULTILINE)
    }
    assert numbers == {name: value for name, value in vars(layout).items() if name.isupper()}
    operation = re.compile(r"(\w+)\(.*\n    return (.*)")
    assert operation.findall(inline) == operation.findall(plain)
    assert layout is codes or operation.findall(plain)


def test_no_compiled_loop_has_a_named_step():
    """Cython makes a C loop of a range only if its step is a literal."""
    sources = [path.with_suffix(".py") for path in ROOT.rglob("*.pxd")]
    loops = [
        (path.name, node.lineno, ast.unparse(node.iter.args[2]))
        for path in sources
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.For) and ast.unparse(node.iter).startswith("range(") and len(node.iter.args) == 3
    ]
    assert loops
    assert [loop for loop in loops if not re.fullmatch(r"-?\d+", loop[2])] == []
