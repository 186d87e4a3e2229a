"""Imports run one way."""

import ast
from pathlib import Path

import logicparse
from logicparse.graphs import cycles

# Each may import from its own layer and those before it.
LAYERS = "errors limits files graphs layout pointers arrays logic grammar notation inputs chart forest show labelled api loading corpus learn nltk __init__ cli __main__".split()
# Convenience methods that reach up, inside the method: a term prints itself, a tree draws itself, and so on.
SHORTCUTS = {
    ("logic.terms", "logic.writer"),
    ("forest.tree", "show.text"),
    ("forest.tree", "show.svg"),
    ("forest.forest", "show.dot"),
    ("forest.forest", "show.page"),
    ("labelled", "api"),
    ("api", "corpus"),
    ("grammar.masses", "grammar.program"),
}
ROOT = Path(logicparse.__file__).parent
MODULES = {".".join(path.relative_to(ROOT).with_suffix("").parts): path for path in ROOT.rglob("*.py")}


def imports_of(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, (ast.Import, ast.ImportFrom)):
            for alias in node.names:
                full = f"{node.module}.{alias.name}" if isinstance(node, ast.ImportFrom) else alias.name
                if full.split(".")[0] == "logicparse":
                    name = full.partition(".")[2] or "__init__"
                    yield name if name in MODULES else name.rpartition(".")[0]


def test_imports_run_one_way():
    edges = {
        name: {other for other in imports_of(path) if (name, other) not in SHORTCUTS} for name, path in MODULES.items()
    }
    upward = [
        (a, b)
        for a, others in edges.items()
        for b in others
        if LAYERS.index(b.split(".")[0]) > LAYERS.index(a.split(".")[0])
    ]
    assert (upward, cycles(edges)) == ([], [])
    assert "logic.unify" in edges["grammar.relations"]


def test_the_controller_knows_no_terms_and_names_the_five_actions():
    assert not [
        name
        for name in imports_of(MODULES["chart.controller"])
        if name.split(".")[0] in ("logic", "notation", "inputs")
    ]
    assert all(f"def try_{action}(" in MODULES["chart.controller"].read_text("utf-8") for action in "wldcr")
