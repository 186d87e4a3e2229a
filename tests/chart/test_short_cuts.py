"""Chains and resting gaps change no result. Here they are used even on the shortest input."""

import itertools
import math
import random

import pytest
from brute import Brute, as_lp, random_weights, right_recursive_rules
from conftest import COMPILED, grammar

import logicparse as lp
from logicparse.chart import chains
from logicparse.compiler import modes, transitions


@pytest.fixture
def short_cuts(monkeypatch):
    def use(used):
        monkeypatch.setattr(chains, "LONG_INPUT", 0 if used else 10**9)
        monkeypatch.setattr(chains, "SHORTEST_CHAIN", 1)

    use(True)
    return use


def some_sentences(rng):
    return [["x"] * 5, ["x"] * 4 + ["y"], *[rng.choices("xxxy", k=rng.randint(2, 6)) for _ in range(3)]]


def with_context(rng, rules):
    """Under a start symbol that makes the recursion end, in vain, at many positions."""
    inner = [tuple(_renamed(part) for part in (head, *body)) for head, body in rules]
    ending = rng.choice([("x", "y"), ("x", "x"), (("t", None),), ("x",)])
    return [(("s", None), (("t", None), *ending)), *[(rule[0], rule[1:]) for rule in inner]]


def _renamed(part):
    return ("t", None) if part == ("s", None) else part


@pytest.mark.parametrize("arguments", [False, True])
@pytest.mark.parametrize("seed", range(4 if COMPILED else 1))
def test_counts_trees_and_weights_equal_brute_force(short_cuts, seed, arguments):
    rng = random.Random(seed)
    chained = 0
    for _ in range(25):
        rules = with_context(rng, right_recursive_rules(rng, arguments))
        weights = random_weights(rng, rules)
        compiled = grammar(as_lp(rules, weights))
        for tokens in some_sentences(rng):
            brute, forest = Brute(rules, tokens, weights), compiled.parse(tokens)
            chained += bool(forest) and forest._packed.chart.has_chains
            best = forest.best()
            assert forest.count() == brute.count(), (as_lp(rules), tokens)
            if 0 < forest.count() < 200:
                trees = brute.trees()
                assert sorted(map(str, forest.trees())) == sorted(text for text, _ in trees)
                assert math.exp(forest.logprob) == pytest.approx(sum(weight for _, weight in trees))
                assert math.exp(best.logprob) == pytest.approx(max(weight for _, weight in trees))
    assert chained >= 3


def everything(compiled, tokens):
    """What a user can read off the chart, in forms that do not depend on the order of its states."""
    forest = compiled.parse(tokens)
    is_small = forest.count() < 200
    return {
        "count": forest.count(),
        "trace": sorted((step.start, step.end, step.text) for step in forest.trace() if step.is_phrase),
        "nodes": sorted(map(str, forest.query("span(N, A, B)"))) if is_small else None,
        "ambiguities": sorted(
            (found.label, found.span, len(found.rivals)) for found in forest.ambiguities(False) if is_small
        ),
        "posteriors": {key: round(value, 9) for key, value in forest.posteriors().items()} if is_small else None,
        "found": [(tree.span, round(tree.logprob, 9)) for tree in compiled.find(tokens)],
    }


def probabilities(compiled, tokens):
    prefixes = list(itertools.accumulate(tokens, lambda before, token: before.feed(token), initial=compiled.begin()))
    narrow = compiled.parse(tokens, beam=30)
    return [
        *[float(prefix.complete) for prefix in prefixes],
        *[weight for p in prefixes if p.logprob > -math.inf for _, weight in sorted(p.distribution().items())],
        *[bits for bits in compiled.surprisal(tokens) if math.isfinite(bits)],
        math.exp(narrow.logprob),
        narrow.best().logprob if narrow else 0,
    ]


@pytest.mark.parametrize("seed", range(3 if COMPILED else 1))
def test_every_reader_sees_what_it_would_without_chains(short_cuts, seed):
    rng = random.Random(seed)
    for number in range(12):
        rules = right_recursive_rules(rng, arguments=number % 3 == 0)
        rules = with_context(rng, rules) if number % 2 else rules
        text = as_lp(rules, random_weights(rng, rules))
        for tokens in some_sentences(rng)[:3]:
            results = []
            for used in (True, False):
                short_cuts(used)
                compiled = grammar(text)
                results.append((everything(compiled, tokens), probabilities(compiled, tokens)))
            assert results[0][0] == results[1][0], (text, tokens)
            assert results[0][1] == pytest.approx(results[1][1]), (text, tokens)


def threading_rules(rng):
    """Each nonterminal passes a list through its parts, which push on it, pop it or test it."""
    heads = ["A, A", "A, Z", "A, Z", "A, Z", "A, [x|Z]", "[y|A], Z"]
    rules = ["s(L) --> p([], L), {L \\== none}."]
    for name in "pqr":
        for _ in range(rng.randint(2, 3)):
            body, last = [], "A"
            for fresh in "BCD"[: rng.randint(0, 3)]:
                kind = rng.choice(["[x]", "[x]", "[y]", "call", "call", "call", "push", "goal"])
                if kind[0] == "[":
                    body.append(kind)
                    continue
                given = f"[x|{last}]" if kind == "push" else last
                call = f"{rng.choice('pqr')}({given}, {fresh})"
                body.append(f"{{{fresh} = [y|{last}]}}" if kind == "goal" and rng.random() < 0.5 else call)
                last = fresh
            body = body if "[x]" in body or "[y]" in body else [rng.choice(["[x]", "[y]"]), *body]
            rules.append(f"{name}({rng.choice(heads).replace('Z', last)}) --> {', '.join(body)}.")
        rules += [f"{name}(A, A) --> []."] * (rng.random() < 0.5)
    return "  ".join(dict.fromkeys(rules))


@pytest.mark.parametrize("seed", range(3 if COMPILED else 1))
def test_handing_accumulators_down_and_skipping_goals_change_no_answer(short_cuts, monkeypatch, seed):
    rng = random.Random(seed)
    guided = parsed = 0
    for _ in range(25):
        text, sentences, results = threading_rules(rng), some_sentences(rng), []
        for used in (True, False):
            with monkeypatch.context() as patch:
                short_cuts(used)
                patch.setattr(transitions, "_LONG_TERM", 0 if used else math.inf)
                if not used:
                    patch.setattr(modes._Flows, "accumulators", lambda _: set())
                compiled = grammar(text)
                guided += len(compiled._compiled.program.modes.guided) * (1 if used else -1)
                forests = [compiled.parse(tokens) for tokens in sentences]
                results.append([(forest.count(), sorted(map(str, forest.answers()))) for forest in forests])
        assert results[0] == results[1], (text, sentences)
        parsed += sum(bool(count) for count, _ in results[0])
    assert guided and parsed >= 10


AFTER_A_GAP = [
    "[b{who: X}]",
    "[b{who: X, what: f(X)}]",
    "[_{who: X}]",
    "[X]",
    "[b]",
    "[<kind>{who: X}]",
    "[]",
    "gap, [b{who: X}]",
    "optional([a]), [b{who: X}]",
    "{X \\== q}, [b{who: X}]",
    "\\+ [a], [_]",
    "own(X)",
    "unordered([a{who: X}], optional([b]))",
    "unordered(optional([a{who: X}]), optional([b]))",
    "own(_), own(X)",
    "([a] ; [b{what: f(X)}])",
]


@pytest.mark.parametrize("after", AFTER_A_GAP)
def test_a_resting_gap_gives_what_its_rules_would(short_cuts, after):
    text = (
        f"s(X) --> gap, [a{{who: X}}], gap, {after}, optional(gap)."
        "  own(X) --> [b{who: X}].  own(X) --> own(X), [a].  own(q) --> [].  <kind> ==> b."
    )
    rng = random.Random(after)
    found = 0
    for _ in range(4):
        tokens = [
            rng.choice(["p", {"verb": "b", "who": {"verb": "p", "age": 1}, "what": "x"}])
            if rng.random() < 0.2
            else {"verb": rng.choice("ab"), "who": (who := rng.choice("pq")), "what": lp.Term("f", who)}
            for _ in range(6)
        ]
        results = []
        for used in (True, False):
            short_cuts(used)
            compiled = grammar(text)
            forest = compiled.parse(tokens)
            trees = sorted((str(tree), tree.elements) for tree in forest.trees())
            read = everything(compiled, tokens) | {"trace": None}
            words = sorted(map(str, forest.query("word(W, A, B)")))
            failure = forest.failure and (forest.failure.position, str(forest.failure.expected))
            results.append((trees, read, words, failure, forest.count(), sorted(map(str, forest.trees()))))
        assert results[0] == results[1], tokens
        found += len(results[0][0])
    assert found or after == "[X]"


def test_a_remembered_first_position_gives_the_chart_of_a_new_grammar():
    chain = " ".join(f"{0.4 / 2**n} :: c{n} --> c{n + 1}, [y].  0.5 :: c{n} --> c{n + 1}." for n in range(14))
    text = f"1 :: s --> c0.  {chain}  0.5 :: c14 --> [x].  0.5 :: c14 --> [y]."
    used = grammar(text)
    for tokens, options in 2 * list(itertools.product(["x y", "y y y", "x x"], [{}, {"beam": 1}, {"start": "c3"}])):
        again, new = used.parse(tokens, **options), grammar(text).parse(tokens, **options)
        assert (again.count(), list(map(str, again.trace()))) == (new.count(), list(map(str, new.trace())))
        assert str(again.failure) == str(new.failure)
    assert len(again._packed.reading.transitions.openings) == 4
