import io
import itertools
import sys
import types
import warnings
from pathlib import Path
from typing import NamedTuple

import pytest

import logicparse as lp
from logicparse.chart import controller
from logicparse.cli.main import run

SHARED = Path(__file__).resolve().parents[2] / "shared"
COMPILED = not controller.__file__.endswith(".py")


def pytest_report_header():
    return f"logicparse is {'compiled' if COMPILED else 'interpreted'}"


@pytest.fixture(scope="session")
def data():
    if not (SHARED / "data").is_dir():
        pytest.skip("the real data, in ../shared/data, is absent")
    return SHARED / "data"


def tick_at_each_reading(monkeypatch):
    """From now on a second passes each time that the clock is read."""
    monkeypatch.setattr("logicparse.limits.time", types.SimpleNamespace(monotonic=itertools.count().__next__))


def quietly(function, *args, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", lp.GrammarWarning)
        return function(*args, **options)


def grammar(text, notation="lp", **options):
    return quietly(lp.loads, text, notation, **options)


def answers(forest):
    return sorted(map(str, forest.answers()))


class Ran(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def cli(capsys, monkeypatch, tmp_path):
    """Run a command in a folder of its own."""
    monkeypatch.chdir(tmp_path)

    def command(*arguments, stdin=""):
        raw = stdin if isinstance(stdin, bytes) else stdin.encode()
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BufferedReader(io.BytesIO(raw)), "utf-8"))
        capsys.readouterr()
        status = run(list(map(str, arguments)))
        return Ran(status, *capsys.readouterr())

    return command


def is_finaliser(frame):
    """Whether the frame runs under a __del__, where Python ignores any error."""
    return frame.f_code.co_name in ("__del__", "give_back")
