"""Inputs of kinds that broke other parsers for their users."""

import itertools
import math

import pytest
from conftest import answers, grammar

import logicparse as lp


def test_count_and_first_tree_come_without_enumerating():
    compiled = grammar("F -> F 'or' F | 'p'", "cfg")
    assert len(list(compiled.parse("p or p or p or p or p").trees())) == 14
    forest = compiled.parse(" or ".join(["p"] * 30))
    assert forest.count() == 1002242216651368
    assert len(forest.best().leaves()) == 59


def test_adjacent_symbols_that_are_indirectly_empty():
    compiled = grammar("S -> Slot Slot Slot 'end'\nSlot -> 'x' | Gap\nGap ->", "cfg")
    assert [compiled.parse(text).count() for text in ("x end", "end", "x x x x end")] == [3, 1, 0]


def test_a_cycle_ends_and_is_named():
    with pytest.warns(lp.GrammarWarning, match="Item -> Wrap -> Item"):
        forest = lp.loads("Item -> Wrap | 'k'\nWrap -> Item", "cfg").parse("k")
    assert forest.count() == math.inf
    assert str(forest.best()) == "(Item k)"
    assert forest.cycle == ["Item", "Wrap", "Item"]


def test_the_first_rule_sets_the_start_and_says_so():
    with pytest.warns(lp.GrammarWarning, match="S is unreachable from the start symbol Name"):
        compiled = lp.loads("Name -> 'rex'\nS -> Name 'barks'", "cfg")
    assert [compiled.parse("rex barks", start=start).count() for start in (None, "S")] == [0, 1]


def test_a_failure_with_known_words_is_diagnosed():
    failure = (
        grammar("Order -> Dish 'please'\nDish -> 'tea' Extra | 'soup'\nExtra -> 'with' 'milk' |", "cfg")
        .parse("tea soup please")
        .failure
    )
    assert (failure.position, failure.found, failure.expected) == (1, "soup", ["please", "with"])


def test_prefix_probabilities_under_left_recursion():
    compiled = grammar(
        "S -> NP VP [1.0]\nNP -> NP 'and' N [0.2] | N [0.8]\nN -> 'owls' [0.5] | 'bats' [0.5]\nVP -> 'hunt' [0.75] | 'hunt' NP [0.25]",
        "pcfg",
    )
    words = ["owls", "and", "bats", "hunt"]
    assert [math.exp(compiled.begin().feed(*words[:n]).logprob) for n in range(1, 5)] == pytest.approx(
        [0.5, 0.1, 0.05, 0.04]
    )
    assert math.exp(compiled.parse(words).logprob) == pytest.approx(0.03)
    assert compiled.surprisal(words) == pytest.approx([1.0, 2.321928, 1.0, 0.321928, 0.415037], abs=1e-6)


def test_probabilities_round_a_unit_cycle():
    compiled = grammar("S -> T [0.5] | 'a' [0.5]\nT -> S [0.5] | 'b' [0.5]", "pcfg")
    forest = compiled.parse("a")
    assert (forest.count(), str(forest.best())) == (math.inf, "(S a)")
    assert [math.exp(tree.logprob) for tree in itertools.islice(forest.trees(), 3)] == pytest.approx(
        [0.5, 0.125, 0.03125]
    )
    assert [math.exp(compiled.parse(word).logprob) for word in "ab"] == pytest.approx([2 / 3, 1 / 3])


def test_unnormalised_weights_are_an_error_that_can_be_mended():
    text = "Seq -> Seq 'tick' [1.0] | 'tock' [1.0]"
    with pytest.raises(lp.GrammarError, match=r"Seq sum to 2\.0"):
        lp.loads(text, "pcfg")
    assert math.exp(lp.loads(text, "pcfg", normalize=True).parse("tock tick").logprob) == pytest.approx(0.25)


def test_a_grammar_that_leaks_counts_finite_sentences_only():
    with pytest.warns(lp.GrammarWarning, match=r"of S .* 0\.666667"):
        compiled = lp.loads("S -> S S [0.6] | 'a' [0.4]", "pcfg")
    assert math.exp(compiled.parse("a a").logprob) == pytest.approx(0.096)
    assert [math.exp(compiled.begin().feed(*"a" * n).logprob) for n in (1, 2)] == pytest.approx([2 / 3, 4 / 15])


def test_a_grammar_that_nltk_printed_reads_back():
    forest = grammar(
        "NP -> PRP$ N [1.0]\nPRP$ -> 'her' [1.0]\nN -> 'cat' [0.99999]\nN -> 'quokka' [1e-05]", "pcfg"
    ).parse("her quokka")
    assert (forest.count(), math.exp(forest.logprob)) == (1, pytest.approx(1e-05))


def test_bindings_made_higher_up_reach_the_subtrees():
    forest = grammar(
        "S -> NP[NUM=?n] VP[NUM=?n]\nNP[NUM=?n] -> Det[NUM=?n] N[NUM=?n]\nDet[NUM=?n] -> 'the'\nN[NUM=?n] -> 'deer'\nVP[NUM=pl] -> 'graze'",
        "fcfg",
    ).parse("the deer graze")
    assert list(map(str, forest.trees())) == ["(S (NP[NUM=pl] (Det[NUM=pl] the) (N[NUM=pl] deer)) (VP[NUM=pl] graze))"]
    assert forest.best().children[0].label["NUM"] == forest.best().to_nltk()[0].label()["NUM"] == "pl"


def test_a_left_recursive_dcg():
    compiled = grammar(
        "diff(V) --> diff(A), [minus], num(B), {V is A-B}.\ndiff(V) --> num(V).\nnum(9) --> [nine].\nnum(4) --> [four].\nnum(3) --> [three]."
    )
    assert answers(compiled.parse("nine minus four minus three", start="diff(V)")) == ["diff(2)"]


def test_the_occurs_check():
    assert not grammar("s --> twin(X, box(X)).\ntwin(Y, Y) --> [k].").parse("k")


def test_a_symmetric_clause_needs_its_table():
    text = "trip(X, Y) --> [X, to, Y], {road(X, Y)}.\nroad(X, Y) :- road(Y, X).\nroad(port, mill)."
    compiled = grammar(":- table road/2.\n" + text)
    assert [answers(compiled.parse(f"mill to {place}")) for place in ("port", "farm")] == [["trip(mill,port)"], []]
    with pytest.raises(lp.LimitError, match=":- table road/2"):
        grammar(text, limits=lp.Limits(steps=10_000)).parse("mill to port")


def test_negative_lookahead():
    compiled = grammar("name(W) --> \\+ reserved, [W].\nreserved --> [if].\nreserved --> [else].")
    assert [answers(compiled.parse(word)) for word in ("total", "else")] == [["name(total)"], []]


def test_a_long_input_at_the_default_recursion_limit():
    compiled = grammar("beats(0) --> [].\nbeats(N) --> [t], beats(M), {N is M+1}.")
    assert answers(compiled.parse(["t"] * 2000)) == ["beats(2000)"]
