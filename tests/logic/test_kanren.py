"""These use only what kanren shares with its fork miniKanren, and are run under both."""

import pickle

import kanren
import pytest
from kanren import Relation, conde, eq, fact, facts, membero, run, var

import logicparse as lp
from logicparse.logic.crossing import IS_MINIKANREN

needs_minikanren = pytest.mark.skipif(not IS_MINIKANREN, reason="miniKanren is not installed in place of kanren")


def test_a_hand_written_goal_in_braces_changes_a_parse():
    colours = Relation()
    facts(colours, ("red",))
    compiled = lp.loads("s(C) --> [C], {colour(C)}.", predicates={"colour": colours})
    assert [bool(compiled.parse([word])) for word in ("red", "teal")] == [True, False]
    fact(colours, "teal")
    assert compiled.parse(["teal"])


def test_a_goal_in_braces_can_bind_and_branch():
    def reading(word, meaning):
        return conde([eq(word, "bank"), membero(meaning, ("shore", "lender"))], [eq(meaning, ("word", word))])

    compiled = lp.loads("s(M) --> [W], {reading(W, M)}.", predicates={"reading/2": reading})
    assert sorted(map(str, compiled.parse(["bank"]).answers())) == ["s([word,bank])", "s(lender)", "s(shore)"]


def test_a_bare_function_from_state_to_states_and_a_python_test():
    def doubled(number, result):
        return lambda state: eq(result, 2 * number)(state)

    compiled = lp.loads(
        "s(Y) --> [X], {big(X), doubled(X, Y)}.", predicates={"doubled": doubled, "big": lambda n: n > 1}
    )
    assert [list(map(str, compiled.parse([n]).answers())) for n in (1, 4)] == [[], ["s(8)"]]


def test_a_grammar_built_from_facts_alone():
    number, word = var(), var()
    built = lp.Facts()
    fact(built.rule, 1, "s", (lp.Term("n", number), lp.Term("v", number)))
    fact(built.rule, 2, lp.Term("n", number), ([word], lp.Term("{}", lp.Term("noun", word, number))))
    fact(built.rule, 3, lp.Term("v", "pl"), (["bark"],))
    facts(built.clause, (4, lp.Term("noun", "dogs", "pl"), "true"), (5, lp.Term("noun", "dog", "sg"), "true"))
    compiled = lp.Grammar(built)
    assert str(compiled.parse("dogs bark").best()) == "(s (n(pl) dogs) (v(pl) bark))"
    assert not compiled.parse("dog bark")


def test_the_facts_of_a_grammar_are_relations():
    held = lp.load("zhu").facts
    number, body, weight = var(), var(), var()
    assert isinstance(held.rule, kanren.Relation)
    assert set(run(0, (body, weight), held.rule(number, "S", body), held.weight(number, weight))) == {
        (("NP", "VP"), 0.6),
        (("S", "PP"), 0.4),
    }


def test_a_parse_stands_in_a_run():
    phrase = lp.load("english").relation("phrase")
    noun, meaning, words = var(), var(), var()
    found = run(
        0, meaning, membero(noun, ("dog", "dogs")), phrase(lp.Term("sentence", meaning), ("the", noun, "sleeps"))
    )
    assert list(map(str, found)) == ["fact(the(dog),sleep)"]
    assert run(0, words, phrase(lp.Term("sentence", found[0]), words)) == (("the", "dog", "sleeps"),)


def test_clauses_run_in_every_direction():
    append = lp.loads("").relation("append")
    x, y = var(), var()
    assert run(0, (x, y), append(x, y, (1, 2))) == (((), (1, 2)), ((1,), (2,)), ((1, 2), ()))
    assert run(0, x, eq(y, (2,)), append((1,), y, x), membero(2, (2,))) == ((1, 2),)


def test_query_relations_hold_within_one_tree_in_a_run():
    span = lp.loads("S -> S S | 'a'", "cfg").parse("a a a").relation("span")
    end = var()
    assert sorted(run(0, end, span("S", 1, end))) == [2, 3]
    assert run(0, end, span("S", 0, 2), span("S", 1, end)) == (2,)
    assert run(0, end, membero(end, (3, 4)), span("S", 1, end)) == (3,)


def test_terms_unify_through_kanren_without_recursion_and_with_the_occurs_check():
    x = var()
    assert run(0, x, eq(lp.Term("f", list(range(5000))), lp.Term("f", [*range(4999), x]))) == (4999,)
    assert run(0, x, eq(lp.Term("f", x), lp.Term("f", lp.Term("g", x)))) == ()
    assert run(0, x, eq(lp.Term("f", 1, x), lp.Term("f", 1.0, x))) == ()


def test_a_pure_predicate_is_asked_once_and_another_each_time():
    asked = []

    def noun(word, number):
        asked.append(word)
        return eq(number, "pl" if word.endswith("s") else "sg")

    for predicate, calls in ((lp.pure(noun), 1), (noun, 3)):
        asked.clear()
        compiled = lp.loads("s(N) --> [W], {noun(W, N)}.", predicates={"noun": predicate})
        assert [str(compiled.parse(["dogs"]).answer()) for _ in range(3)] == ["s(pl)"] * 3
        assert len(asked) == calls


@lp.pure
def is_short(word):
    return len(word) < 3


def test_a_grammar_with_a_pure_predicate_pickles():
    compiled = pickle.loads(pickle.dumps(lp.loads("s --> [W], {short(W)}.", predicates={"short": is_short})))
    assert [bool(compiled.parse([word])) for word in ("a", "long")] == [True, False]


def test_the_empty_list_is_an_empty_tuple_to_kanren():
    x = var()
    assert run(0, x, lp.loads("p([[], f([])]).").relation("p")(x), eq(x, ((), lp.Term("f", ())))) != ()
    sizes = lp.loads("", predicates={"size": lambda term, size: eq(size, len(term.args[0]))})
    assert list(sizes.query("size(f([]), N)")) == [{"N": 0}]


def test_a_pending_dif_crosses_or_is_an_error():
    x, y = var(), var()
    differ = lp.loads("").relation("dif")
    assert run(0, x, membero(x, (1, 2)), differ(x, 1)) == (2,)
    if not IS_MINIKANREN:
        with pytest.raises(lp.GoalError, match="kanren has no constraints"):
            run(0, x, differ(x, 1), membero(x, (1, 2)))
        return
    assert run(0, x, differ(x, 1), membero(x, (1, 2))) == (2,)
    pairs = run(0, (x, y), differ((x, y), (1, 2)), membero(x, (1, 2)), membero(y, (1, 2)))
    assert sorted(pairs) == [(1, 1), (2, 1), (2, 2)]


def test_a_pending_dif_holds_across_a_python_predicate():
    compiled = lp.loads("", predicates={"digit": lambda x: membero(x, (1, 2))})
    assert list(compiled.query("dif(X, 1), digit(X)")) == [{"X": 2}]


@needs_minikanren
def test_minikanrens_constraints_hold_across_a_relation():
    from kanren.constraints import isinstanceo, neq

    x, p = var(), lp.loads("p(1).  p(2).  p(f(1)).  p(a).").relation("p")
    assert run(0, x, neq(x, 1), isinstanceo(x, int), p(x)) == (2,)
    assert run(0, x, neq(x, lp.Term("f", 1)), p(x)) == (1, 2, "a")
    assert run(0, x, neq(x, 1), lp.loads("q(_).").relation("q")(x), membero(x, (1, 2))) == (2,)
    assert run(0, lp.Term("g", x), neq(x, 1), eq(lp.Term("f", x), lp.Term("f", 2))) == (lp.Term("g", 2),)
    assert run(0, x, neq(x, 1), eq(lp.Term("f", x), lp.Term("f", 1))) == ()


@needs_minikanren
def test_minikanrens_constraints_come_into_a_grammar_or_are_an_error():
    from kanren.constraints import isinstanceo, neq

    predicates = {"neq": neq, "whole": lambda x: isinstanceo(x, int)}
    compiled = lp.loads("s(X) --> {neq(X, a)}, t(X).  t(a) --> [w].  t(b) --> [w].", predicates=predicates)
    assert list(map(str, compiled.parse("w").answers())) == ["s(b)"]
    assert list(compiled.query("neq(X, Y), member(X-Y, [1-1, 1-2])")) == [{"X": 1, "Y": 2}]
    assert list(compiled.query("member(X, [a, 1]), whole(X)")) == [{"X": 1}]
    with pytest.raises(lp.GoalError, match="isinstanceo"):
        list(compiled.query("whole(X), member(X, [a, 1])"))


@needs_minikanren
def test_minikanrens_pairs_are_lists():
    from cons import cons
    from kanren.goals import appendo

    compiled = lp.loads("open([a|_]).", predicates={"ap": appendo})
    assert [str(answer["X"]) for answer in compiled.query("ap(X, _, [1, 2])")] == ["[]", "[1]", "[1,2]"]
    assert [str(answer["T"]) for answer in compiled.query("ap([1|T], [3], [1, 2, 3])")] == ["[2]"]
    x, y = var(), var()
    assert run(0, (x, y), compiled.relation("append")((1,), (2,), cons(x, y))) == ((1, (2,)),)
    assert run(0, y, compiled.relation("open")(x), appendo(x, (), ("a", "b")), eq(x, cons("a", y))) == (("b",),)


@pytest.mark.parametrize(
    ("text", "notes"),
    [
        ("\ns --> [W], {bad(W)}.", ["in the rule s --> [W], {bad(W)} at <string>:2:1"]),
        (
            "s --> [W], {p(W)}.\np(W) :- bad(W), true.",
            ["in the clause at <string>:2:1", "in the rule s --> [W], {p(W)} at <string>:1:1"],
        ),
        ("s --> t, !.\nt --> [W], !, t, {bad(W)}.\nt --> [].", ["in the clause at <string>:2:1"]),
    ],
)
def test_a_predicates_own_exception_comes_through_with_a_note_of_where_it_was_called(text, notes):
    grammar = lp.loads(text, predicates={"bad": lambda word: {}[word]})
    with pytest.raises(KeyError) as caught:
        grammar.parse("a")
    assert caught.value.args == ("a",) and caught.value.__notes__ == notes
