"""The examples in the README and the manual are run.

A block whose first line is a comment with a file's name becomes that file. `pycon` blocks are doctests, and
`console` blocks are commands with their output, in which ... stands for anything.
"""

import doctest
import re
import shlex
from pathlib import Path

import pytest

import logicparse as lp

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FLAGS = doctest.ELLIPSIS


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_run(page, cli, tmp_path):
    names = {}
    for language, block in re.findall(r"^```(\w+)\n(.*?)^```", page.read_text("utf-8"), re.MULTILINE | re.DOTALL):
        if named := re.match(r"[%#] (\w+\.\w+)\n", block):
            (tmp_path / named[1]).write_text(block if language == "prolog" else block[named.end() :], "utf-8")
        elif language == "pycon":
            test, report = doctest.DocTestParser().get_doctest(block, names, page.name, str(page), 0), []
            assert (
                not doctest.DocTestRunner(optionflags=FLAGS).run(test, out=report.append, clear_globs=False).failed
            ), "".join(report)
            names = test.globs
        elif language == "console":
            for command, wanted in re.findall(r"^\$ logicparse (.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE):
                ran = cli(*shlex.split(command))
                assert doctest.OutputChecker().check_output(wanted, ran.out + ran.err, FLAGS), ran.out + ran.err


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\(([\w./-]*)#?([\w-]*)\)", page.read_text("utf-8")):
        path = page.parent / target if target else page
        assert path.exists()
        assert not anchor or f"# {anchor.replace('-', ' ')}\n" in path.read_text("utf-8").lower()


def test_the_reference_has_every_public_name():
    manual = "".join(page.read_text("utf-8") for page in PAGES)
    members = [name for kind in (lp.Grammar, lp.Forest, lp.Tree, lp.Prefix) for name in dir(kind) if name[0] != "_"]
    assert [name for name in lp.__all__ + members if not re.search(rf"[`.]{name}\b", manual)] == []
    assert doctest.testmod(lp) == (0, 3)
