"""ATIS, CommandTalk and Alvey, beside Marpa::R2, NLTK and SWI-Prolog; and what each filter and the compiler give."""

from __future__ import annotations

import json
import warnings
from collections.abc import Iterator
from functools import partial

from measure import DATA, HERE, Figures, Row, faster, fresh, middle, middles, output_of, seconds, swipl, timed

FILES = {"ATIS": "atis.cfg", "CommandTalk": "commandtalk.cfg", "Alvey": "alvey.fcfg"}
TARGETS = {"ATIS": 25, "CommandTalk": 20, "Alvey": 1500}
# With no suffixes for extensions ahead of it, Python finds the source of each compiled module.
INTERPRETED = """
import importlib.machinery as m
finder = m.FileFinder.path_hook((m.SourceFileLoader, ['.py']))
sys.path_hooks.insert(0, lambda path: finder(path if 'logicparse' in path.split('/')[-3:] else '/no/such/folder'))
"""


def sentences(name: str) -> list[list[str]]:
    text = (DATA / "large-grammars" / f"{name.lower()}_sentences.txt").read_text("latin-1")
    return [line.split(":", 1)[1].split() for line in text.splitlines() if line.strip() and line[0] != "#"]


def ours(name: str, prediction: bool = True, lookahead: bool = True) -> Figures:
    import logicparse as lp
    from logicparse.chart import controller
    from logicparse.chart.lines import ReadingOptions
    from logicparse.tasks.parsing import parse

    load, grammar = timed(lambda: lp.load(DATA / "large-grammars" / FILES[name]))
    inputs, options = sentences(name), ReadingOptions(prediction, lookahead)
    if prediction and lookahead:
        forests = map(grammar.parse, inputs)
    else:
        forests = (parse(grammar._reading(tokens, None)._replace(options=options)) for tokens in inputs)
    taken, found = timed(lambda: [(forest.count(), forest.states) for forest in forests])
    counts, states = zip(*found, strict=True)
    return {"load": load, "seconds": taken, "counts": counts, "states": sum(states), "file": controller.__file__}


def with_nltk(name: str) -> Figures:
    import nltk

    path = DATA / "large-grammars" / FILES[name]
    kind = nltk.grammar.FeatureGrammar if name == "Alvey" else nltk.CFG
    load, grammar = timed(lambda: kind.fromstring(path.read_text("latin-1")))
    if name != "Alvey":
        return {"load": load}
    parser = nltk.FeatureChartParser(grammar, max_time=None)
    taken, _ = timed(lambda: [parser.chart_parse(tokens).num_edges() for tokens in sentences(name)[::10]])
    return {"load": load, "seconds": taken}


def with_marpa(name: str) -> Figures:
    import nltk

    grammar = nltk.CFG.fromstring((DATA / "large-grammars" / FILES[name]).read_text("latin-1"))
    ids: dict[object, int] = {grammar.start(): 0}
    distinct = dict.fromkeys((rule.lhs(), *rule.rhs()) for rule in grammar.productions())
    rules = [[ids.setdefault(symbol, len(ids)) for symbol in rule] for rule in distinct]
    job = {
        "symbols": len(ids),
        "start": 0,
        "rules": [[head, body] for head, *body in rules],
        "sentences": [[ids.get(token, -1) for token in tokens] for tokens in sentences(name)],
    }
    return output_of("perl", HERE / "marpa.pl", stdin=json.dumps(job))


def alvey_in_swipl() -> Figures:
    """Recognition only, of every tenth sentence: each category is a tabled predicate over positions."""
    import logicparse as lp
    from logicparse.grammar.rules import Word
    from logicparse.logic.syntax.writer import write
    from logicparse.logic.terms import is_frame, make, transform

    def plain(term: object) -> str:
        flat = transform(term, lambda part: make(part.args[0], (0, *part.args[1:])) if is_frame(part) else part)
        return write(flat).replace("?", "V")

    lines = {"\n:- dynamic word/3."}
    clauses, defined, used = [], set(), {}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # Alvey leaves five categories undefined
        grammar = lp.load(DATA / "large-grammars" / FILES["Alvey"])
    for rule in grammar._compiled.lowered.rules:
        for item in (rule.head, *rule.nonterminals()):
            lines.add(f":- table {item.args[0]}/{len(item.args) + 2}.")
        defined.add(rule.head.args[0])
        used.update({item.args[0]: len(item.args) + 2 for item in rule.nonterminals()})
        goals = [
            f"word({write(item.term)}, P{at}, P{at + 1})"
            if type(item) is Word
            else f"{plain(item)[:-1]}, P{at}, P{at + 1})"
            for at, item in enumerate(rule.body)
        ]
        clauses.append(f"{plain(rule.head)[:-1]}, P0, P{len(goals)}) :- {', '.join(goals) or 'true'}.")
    clauses += [f"{name}({', '.join('_' * arity)}) :- fail." for name, arity in used.items() if name not in defined]
    clauses += [f"sentence({write(lp.Term('', tokens).args[0])})." for tokens in sentences("Alvey")[::10]]
    clauses.append(
        "parses(Ws) :- abolish_all_tables, retractall(word(_, _, _)), length(Ws, End),"
        "forall(nth0(I, Ws, W), (J is I + 1, assertz(word(W, I, J)))), sigma(0, 0, End)."
    )
    return swipl("\n".join([*sorted(lines), *clauses]), "aggregate_all(count, (sentence(S), once(parses(S))), N)")


def rows(*names: str) -> Iterator[Row]:
    for name in names:
        least = TARGETS[name]
        theirs = fresh(with_nltk, name)
        if name == "Alvey":
            mine = middle(partial(fresh, ours, name))
            each, tenth = mine["seconds"] / len(mine["counts"]), mine["counts"][::10]
            yield faster(
                "Alvey, forest and count, mean a sentence", each, "NLTK", theirs["seconds"] / len(tenth), least
            )
            prolog = alvey_in_swipl()
            assert prolog["result"] == sum(map(bool, tenth))
            yield faster("the same", each, "tabled SWI-Prolog, recognition only,", prolog["seconds"] / len(tenth))
        else:
            mine, marpa = middles(partial(fresh, ours, name), partial(with_marpa, name), runs=9)
            assert marpa["parsed"] == sum(map(bool, mine["counts"]))
            yield faster(f"{name}, forest and count", mine["seconds"], "Marpa::R2", marpa["seconds"], least)
        yield faster(f"{name}, loading", mine["load"], "NLTK", theirs["load"], 2)
        yield Row(f"{name}, peak memory", f"{mine['megabytes']:.0f} MB", "500 MB", mine["megabytes"] / 500, most=1)


def claims() -> Iterator[Row]:
    for name in FILES:
        both = middle(partial(fresh, ours, name))
        here = f"{both['states']:,} states, {seconds(both['seconds'])}"
        for title, filters in (
            ("no prediction", (False, True)),
            ("no lookahead", (True, False)),
            ("neither", (False, False)),
        ):
            other = middle(partial(fresh, ours, name, *filters), runs=3)
            assert other["counts"] == both["counts"]
            there = f"{other['states']:,} states, {seconds(other['seconds'])}"
            yield Row(f"{name}, against {title}", here, there, other["seconds"] / both["seconds"])
        interpreted = fresh(ours, name, setup=INTERPRETED)
        assert interpreted["file"].endswith(".py") and not both["file"].endswith(".py")
        yield faster(f"{name}, compiled", both["seconds"], "interpreted", interpreted["seconds"])
