"""What the commands share: options, messages, output, and workers."""

from __future__ import annotations

import contextlib
import dataclasses
import functools
import signal
import sys
from collections.abc import Callable, Iterator
from typing import IO, Any

import click

from logicparse.api.grammar import Grammar
from logicparse.api.loading import load
from logicparse.errors import InputError, printable, require
from logicparse.limits import Limits
from logicparse.notation.prolog.project import DIALECTS
from logicparse.notation.readers import NOTATIONS
from logicparse.support.files import write_whole

FINE, UNPARSED, BAD = 0, 1, 2
Command = Callable[..., Any]


def tell(message: str, colour: str | None = None) -> None:
    """A message on standard error; on a terminal its first line may have a colour."""
    message = printable(message)
    if not colour or not sys.stderr.isatty():
        print(message, file=sys.stderr)
        return
    from rich.console import Console
    from rich.text import Text

    text = Text(message)
    text.stylize(colour, 0, len(message.split("\n")[0]))
    Console(stderr=True, soft_wrap=True).print(text)


def say(text: object, stream: IO[str] | None = None, flush: bool = False) -> None:
    """A line of results. Only a file that was asked for gets control characters as they are."""
    print(printable(str(text)) if stream is None else text, file=stream, flush=flush)


def combined(*options: Callable[[Command], Command]) -> Callable[[Command], Command]:
    return lambda command: functools.reduce(lambda decorated, option: option(decorated), reversed(options), command)


def _limits(context: click.Context, option: click.Parameter, settings: tuple[str, ...]) -> Limits:
    names = [field.name for field in dataclasses.fields(Limits)]
    chosen: dict[str, float] = {}
    for setting in settings:
        name, _, text = setting.replace("-", "_", setting.partition("=")[0].count("-")).partition("=")
        try:
            value = float(text)
        except ValueError:
            value = 0
        if name not in names or not value > 0:
            raise click.BadParameter(f"expected NAME=NUMBER, the name being one of {', '.join(names)}")
        chosen[name] = int(value) if value.is_integer() else value
    return Limits(**chosen)


file_options = combined(
    click.option("--encoding", metavar="NAME", help="The encoding of files that are not UTF-8, UTF-16 or Western."),
    click.option(
        "--limit", "limits", multiple=True, metavar="NAME=N", callback=_limits, help="Change a limit, as in steps=1e8."
    ),
)
grammar_options = combined(
    click.option("--notation", type=click.Choice(NOTATIONS), help="The grammar's notation, if its name does not tell."),
    click.option("--dialect", type=click.Choice(DIALECTS), help="The Prolog that the grammar is written in."),
    click.option("--normalize", is_flag=True, help="Rescale each symbol's weights to sum to 1."),
    file_options,
)
start_option = click.option("--start", metavar="GOAL", help="The start goal, such as 'np(T, plural)'.")
output_option = click.option("-o", "--output", metavar="FILE", help="Write here, whole or not at all.")
beam_option = click.option(
    "--beam", type=click.FloatRange(min=0), metavar="R", help="Prune states below e^-R of the best."
)
treebank_options = combined(
    click.option("--skip-broken", is_flag=True, help="Name each broken tree of a treebank and go on."),
    click.option(
        "--lemmas/--no-lemmas", default=None, help="Whether a treebank's words have lemmas; by default it shows."
    ),
)
worker_options = combined(
    click.option("--jobs", type=click.IntRange(min=1), default=1, metavar="N", help="Use N processes."),
    click.option("--scheduler", metavar="ADDRESS", help="Use the Dask cluster at this address."),
)


def treebank_settings(options: dict[str, Any]) -> dict[str, Any]:
    return {name: options[name] for name in ("encoding", "limits", "skip_broken", "lemmas")}


def loaded(name: str, options: dict[str, Any]) -> Grammar:
    return load(
        name,
        options["notation"],
        encoding=options["encoding"],
        normalize=options["normalize"],
        dialect=options.get("dialect"),
        limits=options["limits"],
    )


@contextlib.contextmanager
def output_to(path: str | None) -> Iterator[IO[str] | None]:
    """A stream for `print`: None stands for standard output, whatever a progress bar makes of that."""
    if path is None or path == "-":
        yield None
    else:
        with write_whole(path) as stream:
            yield stream


@contextlib.contextmanager
def workers(options: dict[str, Any]) -> Iterator[Any]:
    if options["scheduler"]:
        distributed = require("distributed", "dask", "--scheduler")
        try:
            client = distributed.Client(options["scheduler"], timeout=10, set_as_default=False)
        except (OSError, ValueError, TypeError) as error:
            raise InputError(f"cannot reach a Dask scheduler at {options['scheduler']}: {error}") from None
        with client:
            yield client
    elif options["jobs"] > 1:
        from concurrent.futures import ProcessPoolExecutor

        pool = ProcessPoolExecutor(options["jobs"], initializer=signal.signal, initargs=(signal.SIGINT, signal.SIG_IGN))
        try:
            yield pool
        except BaseException:
            for process in list(pool._processes.values()):
                process.terminate()
            raise
        finally:
            pool.shutdown(cancel_futures=True)
    else:
        yield None
