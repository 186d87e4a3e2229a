import itertools
import math
import pickle
import random
from concurrent.futures import ThreadPoolExecutor

import pytest
from brute import Brute, as_lp, random_rules, sentences
from conftest import answers, grammar, quietly

import logicparse as lp

SUMS = "e(plus(A, B)) --> e(A), [+], e(B).  e(1) --> [one]."


def catalan(n):
    return math.comb(2 * n, n) // (n + 1)


@pytest.mark.parametrize("arguments", [False, True])
@pytest.mark.parametrize("seed", range(8))
def test_counts_and_trees_equal_brute_force(seed, arguments):
    rng = random.Random(seed)
    kinds = set()
    for _ in range(20):
        rules = random_rules(rng, arguments)
        compiled = grammar(as_lp(rules))
        for tokens in sentences(3):
            brute, forest = Brute(rules, tokens), compiled.parse(tokens)
            assert forest.count() == brute.count(), (as_lp(rules), tokens)
            kinds.add(min(forest.count(), 2))
            if forest.count() < 300:
                assert sorted(map(str, forest.trees())) == sorted(text for text, _ in brute.trees())
            else:
                assert all(tree.leaves() == tokens for tree in itertools.islice(forest.trees(), 20))
    assert kinds == {0, 1, 2}


@pytest.mark.parametrize("seed", range(4))
def test_goals_that_always_hold_change_no_count(seed):
    """A goal makes predictions carry their arguments, which takes another path through the relations."""
    rng = random.Random(seed)
    for _ in range(20):
        rules = random_rules(rng, arguments=True)
        compiled = grammar(as_lp(rules).replace("-->", "--> {true},"))
        for tokens in sentences(3):
            assert compiled.parse(tokens).count() == Brute(rules, tokens).count(), (as_lp(rules), tokens)


@pytest.mark.parametrize("arguments", [False, True])
def test_extended_tables_equal_rebuilt_ones(arguments):
    rng = random.Random(1)
    for _ in range(80):
        lines = as_lp(random_rules(rng, arguments)).split("\n")
        cut = rng.randrange(1, len(lines))
        small = grammar("\n".join(lines[:cut]))
        before = [small.parse(tokens).count() for tokens in sentences(3)]
        grown, rebuilt = quietly(small.extend, "\n".join(lines[cut:])), grammar("\n".join(lines))
        assert grown._compiled.program.twins.columns or not small._compiled.program.twins.columns
        for name in ("first", "follow", "roles", "starts"):
            assert getattr(grown.tables(), name) == getattr(rebuilt.tables(), name)
        for tokens in sentences(3):
            one, other = grown.parse(tokens), rebuilt.parse(tokens)
            assert (one.count(), one.states) == (other.count(), other.states)
        assert before == [small.parse(tokens).count() for tokens in sentences(3)]


def test_a_lattice_has_the_trees_of_all_its_paths():
    rng = random.Random(2)
    edges = [(0, 1, "x"), (0, 1, "y"), (1, 2, "x"), (0, 2, "y"), (2, 3, "y"), (1, 3, "x")]
    paths = ["xxy", "yxy", "yy", "xx", "yx"]
    for _ in range(60):
        compiled = grammar(as_lp(random_rules(rng, arguments=True)))
        assert compiled.parse(lp.Lattice(edges)).count() == sum(compiled.parse(list(path)).count() for path in paths)


@pytest.mark.parametrize("edges", [[(0, 1, "a"), (1, 0, "b")], [(0, 0, "a")], [(0, 1)], [(0, 2, "a"), (1, 2, "b")]])
def test_a_bad_lattice_is_refused(edges):
    with pytest.raises(lp.InputError):
        lp.Lattice(edges)


def test_arguments_that_only_build_output_do_not_defeat_packing():
    forest = grammar(SUMS).parse(" + ".join(["one"] * 40))
    assert forest.count() == catalan(39)
    assert forest.states < 3000
    assert str(next(forest.answers())).count("plus") == 39


def test_few_answers_of_many_trees_are_all_found():
    compiled = grammar("s(A) --> mark(A), e.  mark(one) --> [m].  mark(two) --> [m].  e --> e, e.  e --> [x].")
    assert answers(compiled.parse(["m"] + ["x"] * 35)) == ["s(one)", "s(two)"]


def test_a_bound_start_goal_selects_trees():
    forest = grammar(SUMS).parse("one + one + one", start="e(plus(1, _))")
    assert answers(forest) == ["e(plus(1,plus(1,1)))"]
    assert forest.count() == 1
    assert not grammar(SUMS).parse("one + one + one", start="e(plus(X, X))")


def test_bindings_reach_the_leaves_through_goals():
    compiled = grammar("s --> d(N), n(N), {member(N, [sg, pl])}.  d(_) --> [the].  n(_) --> [sheep].")
    assert sorted(map(str, compiled.parse("the sheep").trees())) == [
        "(s (d(pl) the) (n(pl) sheep))",
        "(s (d(sg) the) (n(sg) sheep))",
    ]


def test_backtracking_inside_braces_adds_no_trees():
    assert grammar("s --> [a], {member(_, [1, 2, 3])}.").parse("a").count() == 1


def test_a_rule_written_twice_counts_once():
    assert grammar("s(X) --> a(X). s(Y) --> a(Y). a(1) --> [x]. a(1) --> [x].").parse("x").count() == 1
    assert grammar("S -> 'a' | 'a'", "cfg").parse("a").count() == 1


def test_the_highest_priority_wins():
    rules = "priority({}) :: s --> a, [y]. priority(2) :: s --> [x], b. a --> [x]. priority(-1) :: b --> [y]."
    assert [tree.priority for tree in grammar(rules.format(3)).parse("x y").trees()] == [3, 1]
    assert str(grammar(rules.format(0)).parse("x y").best()) == "(s x (b y))"


def test_a_cycle_that_raises_the_priority_has_no_best_tree():
    with pytest.raises(lp.GrammarError, match="no tree is best"):
        grammar("priority(1) :: s --> s. s --> [x].").parse("x").best()


def test_the_order_of_trees_does_not_depend_on_earlier_parses():
    sentence = "the dog sees a cat in the park with a telescope"
    used = lp.load("english")
    used.parse("who chases the mice that mary likes")
    assert list(used.parse(sentence).trees()) == list(lp.load("english").parse(sentence).trees())


def test_a_tree_has_spans_and_pickles():
    tree = grammar("S -> A 'b' A\nA -> 'a' |", "cfg").parse("a b").best()
    assert [(part.label, part.span) for part in tree.subtrees()] == [("S", (0, 2)), ("A", (0, 1)), ("A", (2, 2))]
    assert pickle.loads(pickle.dumps(tree)) == tree
    assert tree.to_nltk().leaves() == tree.leaves() == ["a", "b"]


def test_numbers_of_different_types_do_not_unify():
    compiled = grammar("s(X) --> [X], {member(X, [1, 2.0])}.")
    assert [bool(compiled.parse([token])) for token in (1, 1.0, True, 2, 2.0)] == [True, False, False, False, True]


def test_left_recursion_that_grows_its_call_ends():
    compiled = grammar(
        "s --> vp([]). vp(Frame) --> [W], {verb(W, Frame)}. vp(Rest) --> vp([C|Rest]), complement(C). "
        "complement(np) --> [it]. verb(gives, [np, np, np, np, np, np])."
    )
    assert [compiled.parse(["gives"] + ["it"] * n).count() for n in (5, 6, 7)] == [0, 1, 0]


def test_a_grammar_pickles_and_is_shared_between_threads():
    compiled = pickle.loads(pickle.dumps(lp.load("english")))
    inputs = ["the dog sees a cat" + " in the park" * n for n in range(7)] * 6
    with ThreadPoolExecutor(6) as pool:
        results = list(pool.map(lambda text: (compiled.parse(text).count(), str(compiled.parse(text).best())), inputs))
    assert [count for count, _ in results] == [catalan(n + 1) for n in range(7)] * 6
    assert results == [results[n % 7] for n in range(42)]


@pytest.mark.parametrize("form", [lambda n: [n], str])
def test_the_remembered_outcomes_are_bounded(monkeypatch, form):
    monkeypatch.setattr("logicparse.compiler.sessions._MOST_REMEMBERED", 50_000)
    compiled = grammar("s(Y) --> [X], {Y is X + 1}.")
    forests = [compiled.parse(form(n)) for n in range(500)]
    assert sum(each.bytes for each in compiled._compiled.transitions.values()) <= 50_000
    assert len({id(forest._packed.reading.transitions) for forest in forests}) > 3
    assert [answers(forest) for forest in forests] == [[f"s({n + 1})"] for n in range(500)]


@pytest.mark.parametrize(
    ("sentence", "count"),
    [
        ("the dogs that chase the cat sleep", 1),
        ("the dogs that chases the cat sleep", 0),
        ("John and Mary sleep", 1),
        ("John and Mary sleeps", 0),
        ("what does the tall man see", 1),
        ("what does the tall man see the cat", 0),
        ("do birds sing and run", 1),
        ("the cat that John likes sleeps and Mary reads", 0),
    ],
)
def test_english(sentence, count):
    assert lp.load("english").parse(sentence).count() == count


@pytest.mark.parametrize("ways", [9, 10, 11, 32, 33, 129, 600])
def test_a_position_may_have_any_number_of_cells(ways):
    """The second parse begins from the cells that the first has saved."""
    rules = "".join(f"s --> c{n}, [x].  s --> [x], c{n}.  c{n} --> [x].\n" for n in range(ways))
    compiled = grammar(rules)
    assert [compiled.parse(["x"] * size).count() for size in (2, 2, 1, 3, 2)] == [2 * ways, 2 * ways, 0, 0, 2 * ways]
