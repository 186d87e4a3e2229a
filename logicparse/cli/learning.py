"""The commands surprisal, train and eval."""

from __future__ import annotations

import csv
import dataclasses
import functools
import math
import re
import sys
from typing import Any

import click

from logicparse.api import Grammar
from logicparse.cli.common import (
    BAD,
    FINE,
    UNPARSED,
    beam_option,
    grammar_options,
    loaded,
    output_option,
    output_to,
    tell,
    worker_options,
    workers,
)
from logicparse.cli.parsing import json_option, tell_error
from logicparse.cli.report import json_line, plain
from logicparse.cli.sources import Item, input_options, items
from logicparse.corpus import in_order
from logicparse.errors import LogicParseError, require
from logicparse.forest.prefix import END
from logicparse.forest.tree import text_of
from logicparse.inputs.sources import as_line
from logicparse.learn import estimation
from logicparse.learn.scoring import evaluate
from logicparse.learn.treebanks import read_trees
from logicparse.show.plots import MOST_SENTENCES, plot_surprisal
from logicparse.show.progress import tracked

_COLUMNS = ("sentence", "position", "token", "surprisal", "entropy")


def _word_by_word(start: str | None, grammar: Grammar, item: Item) -> list[tuple[str, float, float]]:
    source = item.source(grammar)
    surprisals = grammar.surprisal(source, start=start)
    line = as_line(source, grammar._vocabulary)
    prefix, entropies = grammar.begin(start=start), []
    for arcs in line.arcs:
        shares = prefix.distribution().values() if prefix.logprob > -math.inf else [math.nan]
        entropies.append(sum(-share * math.log2(share) for share in shares if share) + 0.0)
        prefix = prefix.feed(*[arc.token for arc in arcs])
    return list(zip([*map(text_of, line.words()), END], surprisals, entropies, strict=True))


def _as_text(token: str) -> str:
    """A spreadsheet would take a cell such as =1+1 for a formula; a leading apostrophe keeps it text."""
    return f"'{token}" if re.match(r"[=+\-@\t\r].", token) and not re.fullmatch(r"-\d+(\.\d+)?", token) else token


def _cell(value: float) -> str:
    return "NA" if math.isnan(value) else "Inf" if value == math.inf else f"{value:.12g}"


@click.command()
@click.argument("grammar")
@click.argument("sentence", required=False)
@click.option("--plot", metavar="FILE", help="Also draw the first sentences, as .png, .svg or .pdf.")
@json_option
@input_options
@output_option
@worker_options
@grammar_options
def surprisal(grammar: str, sentence: str | None, **options: Any) -> int:
    """Write a CSV table of each token's surprisal, and the entropy before it, in bits."""
    compiled = loaded(grammar, options)
    compiled.begin(start=options["start"]).distribution()  # a grammar that cannot give them is refused at once
    if options["plot"]:
        require("matplotlib", "plot", "--plot")
    status = FINE
    plotted: list[list[tuple[str, float, float]]] = []
    with workers(options) as executor, output_to(options["output"]) as stream:
        results = in_order(
            compiled, functools.partial(_word_by_word, options["start"]), items(compiled, sentence, options), executor
        )
        if not options["as_json"]:
            print(",".join(_COLUMNS), file=stream)
        for number, (item, rows) in enumerate(tracked(results, "reading"), 1):
            if isinstance(rows, LogicParseError):
                tell_error(item, rows)
                status = BAD
                continue
            for position, (token, bits, entropy) in enumerate(rows, 1):
                if options["as_json"]:
                    print(
                        json_line(dict(zip(_COLUMNS, plain([number, position, token, bits, entropy]), strict=True))),
                        file=stream,
                    )
                else:
                    csv.writer(stream or sys.stdout, lineterminator="\n").writerow(
                        [number, position, _as_text(token), _cell(bits), _cell(entropy)]
                    )
            if not math.isfinite(rows[-1][1]):
                failure = compiled.parse(item.source(compiled), start=options["start"]).failure
                tell(
                    f"{item.prefix}{failure or 'its probability is 0'}",
                    "red",
                )
                status = max(status, UNPARSED)
            plotted += [rows] if len(plotted) < MOST_SENTENCES else []
    if options["plot"]:
        plot_surprisal(plotted, options["plot"])
    return status


@click.command()
@click.argument("sources", nargs=-1, required=True, metavar="TREEBANK... | GRAMMAR")
@click.option("--tags/--words", default=False, help="The terminals: part-of-speech tags, or words (the default).")
@click.option("--function-tags", is_flag=True, help="Keep function tags, as in NP-SBJ.")
@click.option("--traces", is_flag=True, help="Keep traces, as empty rules.")
@click.option("--parents", is_flag=True, help="Mark each phrase with its parent, as in NP^S.")
@click.option(
    "--rare",
    type=click.IntRange(min=0),
    default=1,
    metavar="N",
    help="Words seen at most N times teach the unknown-word classes.",
)
@click.option("--em", "raw", metavar="FILE", help="Re-estimate the weights of GRAMMAR from the sentences in this file.")
@click.option(
    "--iterations", type=click.IntRange(min=1), default=10, metavar="N", help="Rounds of --em; by default 10."
)
@output_option
@grammar_options
def train(sources: tuple[str, ...], **options: Any) -> int:
    """Estimate a grammar from Penn-bracket or SUSANNE files, or with --em from raw sentences."""
    if options["raw"]:
        if len(sources) > 1:
            raise click.UsageError("--em takes one GRAMMAR")
        grammar = loaded(sources[0], options)
        found = items(grammar, None, options | {"file": options["raw"], "kind": None})
        rounds = estimation.reestimate(
            grammar, [item.source(grammar) for item in found], options["iterations"], progress=True
        )
        for number, done in enumerate(rounds, 1):
            skipped = f"; {done.skipped} skipped, with no parse or past a limit" if done.skipped else ""
            tell(f"round {number}: log likelihood {done.logprob:.6f} over {done.parsed} sentences{skipped}")
            grammar = done.grammar
    else:
        trees = tracked(read_trees(sources, encoding=options["encoding"], limits=options["limits"]), "reading trees")
        grammar = estimation.train(
            trees, **{name: options[name] for name in ("tags", "function_tags", "traces", "parents", "rare")}
        )
    if options["output"] not in (None, "-"):
        grammar.save(options["output"])
    else:
        print(grammar.dumps("pcfg" if grammar._compiled.lowered.plain else "lp"), end="")
    return FINE


@click.command("eval")
@click.argument("grammar")
@click.argument("gold", nargs=-1, required=True, metavar="TREEBANK...")
@click.option("--parsed", is_flag=True, help="The first argument is a file of trees to score, not a grammar.")
@click.option("--max-length", type=click.IntRange(min=1), metavar="N", help="Score only sentences of at most N words.")
@beam_option
@json_option
@worker_options
@grammar_options
def score(grammar: str, gold: tuple[str, ...], **options: Any) -> int:
    """Labelled precision, recall and F1 of the best trees, by EVALB's conventions, and coverage."""
    reading = {"encoding": options["encoding"], "limits": options["limits"]}
    parser = read_trees(grammar, **reading) if options["parsed"] else loaded(grammar, options)
    with workers(options) as executor:
        found = evaluate(
            parser,
            read_trees(gold, **reading),
            beam=options["beam"],
            max_length=options["max_length"],
            executor=executor,
            progress=True,
        )
    shares = {name: getattr(found, name) for name in ("coverage", "precision", "recall", "f1", "f1_of_all")}
    if options["as_json"]:
        print(json_line(dataclasses.asdict(found) | shares))
    else:
        print(f"sentences  {found.sentences}\nparsed     {found.parsed}\nexact      {found.exact}")
        print(
            "\n".join(f"{name.replace('f1', 'F1').replace('_', ' '):10} {share:.2%}" for name, share in shares.items())
        )
    if found.errors:
        tell(f"{found.errors} sentences passed a limit and count as not parsed; --beam or --limit would help", "yellow")
    return FINE


COMMANDS = (surprisal, train, score)
