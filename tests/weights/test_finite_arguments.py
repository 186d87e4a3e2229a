"""Prefix probabilities, the beam, samples and EM where arguments and goals can refuse a rule."""

import itertools
import math
import random
import sys
from collections import Counter

import pytest
from brute import VALUES, as_lp, random_rules, random_weights, sentences
from conftest import COMPILED, grammar, is_finaliser

import logicparse as lp

AGREEMENT = """
    s --> np(N), vp(N).
    0.1 :: np(N) --> [D, W], {det(D, N), noun(W, N)}.
    0.1 :: np(pl) --> np(_), [and], np(_).
    0.3 :: vp(N) --> v(N), np(_).
    0.7 :: vp(N) --> v(N).
    v(sg) --> [sees].  v(pl) --> [see].
    det(a, sg).  det(the, _).  noun(dog, sg).  noun(dogs, pl).  noun(sheep, _).
"""
# Each has few sentences, so that any sum over them can be taken by listing them.
FINITE = {
    "lexicon": "0.5 :: s --> n(N), v(N).  n(N) --> [W], {noun(W, N)}.  0.3 :: v(sg) --> [is].  v(pl) --> [are].  "
    "noun(dog, sg).  noun(dogs, pl).  noun(fish, sg).  noun(fish, pl).  noun(fish, pl).",
    "unordered": "0.5 :: s --> [x].  0.25 :: s --> unordered([a], b, b).  0.6 :: b --> [b].  0.4 :: b --> [a, c].",
    "alternatives": "0.5 :: s --> optional([a]), ([b] ; [a], t(1)).  0.2 :: t(N) --> {between(1, 3, M), M > N}, [M].",
    "morphology": "0.5 :: s --> [W], {plural(W)}.  plural(W) :- odd(W), !.  plural(W) :- atom_concat(S, s, W), stem(S).  "
    "odd(men).  odd(mice).  stem(dog).  stem(cat).",
    "tests first": r"0.5 :: s --> [X, Y], {X \== Y, \+ X = c, w(X), memberchk(Y, [a, b])}.  w(a).  w(b).  w(c).",
    "chosen above": "0.5 :: s --> w(X), w(Y), {pair(X, Y)}.  0.2 :: s --> w(z).  w(X) --> [X].  pair(a, b).  pair(a, 7).",
    "bounded above": "s --> as(s(s(z))).  0.5 :: as(z) --> [].  0.3 :: as(s(N)) --> [a], as(N).  as(s(N)) --> [b], as(N).",
    "counter": "s --> n(3).  0.5 :: n(_) --> [].  0.4 :: n(N) --> {N > 0, M is N - 1}, [a], n(M).",
    "cut": "s --> t(1), t(2).  0.5 :: t(N) --> {N > 1}, !, [big].  0.25 :: t(_) --> ([a] ; [b]).",
    "dif": "0.5 :: s --> {dif(X, Y)}, c(X), c(Y).  0.2 :: c(r) --> [r].  0.3 :: c(g) --> [g].  c(b) --> [b].",
    "precedence": "s --> ex(2).  0.6 :: ex(_) --> [n].  "
    "left(1) :: 0.3 :: ex(N) --> {N > 0, M is N - 1}, ex(M), [-], ex(M).",
    "interleaved": "s --> interleaved(p, q).  0.3 :: p --> [a], [b].  0.7 :: p --> [a].  0.5 :: q --> [c] ; [].",
    "absent": "0.5 :: s --> unordered(optional(p), optional([b]), [c]).  0.3 :: p --> [a].  0.7 :: p --> [].",
    "terms": "0.5 :: s --> [w(X, N), w(is, N)], {member(X-N, [i-1, you-2, they-2])}.",
    "features": "0.5 :: s --> np(f(N, _)), v(f(N, 3)).  "
    "0.4 :: np(f(sg, _)) --> [it].  0.6 :: np(f(_, _)) --> [you].  0.1 :: v(f(sg, 3)) --> [is].  v(f(_, _)) --> [was].",
}
WORDS = {"morphology": [["men"], ["mice"], ["dogs"], ["cats"]], "tests first": [["a", "b"], ["b", "a"]]}


def written_out(rules, weights):
    """Each ground instance of each rule, over categories without arguments."""
    plain, shares = [], []
    for (head, body), weight in zip(rules, weights, strict=True):
        used = sorted({item[1] for item in (head, *body) if type(item) is tuple and item[1] in ("X", "Y")})
        for values in itertools.product(VALUES, repeat=len(used)):
            given = dict(zip(used, values, strict=True))
            top, *parts = [i if type(i) is str else (i[0] + (given.get(i[1], i[1]) or ""), None) for i in (head, *body)]
            plain.append((top, tuple(parts)))
            shares.append(weight)
    return grammar(as_lp(plain, shares))


def in_clauses(text):
    """The same weights, with each word taken by a variable that a goal tests."""
    return text.replace("[x]", "w(ex)").replace("[y]", "w(why)") + "\nw(K) --> [W], {l(W, K)}.  l(x, ex).  l(y, why)."


def random_pairs(seed, count):
    rng = random.Random(seed)
    for _ in range(count if COMPILED else count // 4):
        rules = random_rules(rng, arguments=True)
        weights = random_weights(rng, rules)
        yield as_lp(rules, weights), written_out(rules, weights)


@pytest.mark.parametrize("change", [str, in_clauses])
def test_every_prefix_probability_equals_that_of_the_grammar_written_out(change):
    alive = 0
    for text, plain in random_pairs(21, 100):
        compiled = grammar(change(text))
        for tokens in sentences(3):
            prefix, wanted = compiled.begin().feed(*tokens), plain.begin().feed(*tokens)
            assert prefix.logprob == pytest.approx(wanted.logprob, abs=1e-7), (text, tokens)
            assert compiled.surprisal(tokens) == pytest.approx(plain.surprisal(tokens), abs=1e-6, nan_ok=True)
            if prefix.logprob > -math.inf:
                shares = prefix.distribution()
                assert sum(shares.values()) == pytest.approx(1) and shares == pytest.approx(wanted.distribution())
                alive += 1
    assert alive > 60


def random_program(rng):
    """A grammar without recursion, whose arguments need not be ground and whose goals need not be pure."""
    goals = ["[W], {l(W, X)}", r"[W], {l(W, _), W \== x}", "{l(V, Y)}, [V]", "[U], {once(l(U, Y))}", "[U], {k(U, X)}"]
    goals += ["{dif(X, Y)}", "{member(X, [p, q])}", r"{X \== p}", "{var(Y)}", "{X = Y}", "[x]", "[y]", "[x]", "[y]"]

    def nonterminal(level):
        return "{}({}, {})".format("sabc"[level], *rng.choices(["p", "q", "X", "X", "Y", "_", "f(X)", "f(p)"], k=2))

    def item(level, is_inner=False):
        if not is_inner and rng.random() < 0.1:
            form = rng.choice(["optional(({}))", "unordered(({}), ({}))", "({} ; {})"])
            return form.format(item(level, True), item(level, True))
        return rng.choice(goals) if level == 3 or rng.random() < 0.5 else nonterminal(rng.randrange(level + 1, 4))

    bodies = [(level, [item(level) for _ in range(rng.randint(1, 2))]) for level in (0, 0, 1, 1, 2, 2, 3, 3)]
    rules = [f"{rng.choice([0.1, 0.7, 1])} :: {nonterminal(level)} --> {', '.join(body)}." for level, body in bodies]
    return "\n".join([*rules, "l(x, p).  l(y, q).  l(y, p).  k(x, p) :- !.  k(y, _)."])


def test_a_prefix_weighs_what_the_parser_finds_over_all_its_endings():
    rng, alive = random.Random(25), 0
    for _ in range(60 if COMPILED else 15):
        compiled = grammar(text := random_program(rng))
        for words in ("", "x", "yx"):
            edges = [[(at, at + 1, word) for word in words[at : at + 1] or "xy"] for at in range(14)]
            lattices = (lp.Lattice(itertools.chain(*edges[:size])) for size in range(len(words), 14))
            wanted = sum(math.exp(compiled.parse(lattice).logprob) for lattice in lattices)
            assert math.exp(compiled.begin().feed(*words).logprob) == pytest.approx(wanted), text
            alive += wanted > 0
    assert alive > 20


def listed(name):
    compiled = grammar(FINITE[name])
    language = WORDS.get(name) or list(compiled.generate(5))
    return compiled, {tuple(words): math.exp(compiled.parse(words).logprob) for words in language}


@pytest.mark.parametrize("name", FINITE)
def test_a_prefix_weighs_what_its_sentences_do(name):
    compiled, language = listed(name)
    assert len(language) > 1
    for tokens in {words[:size] for words in language for size in range(len(words) + 1)}:
        after = Counter()
        for words, weight in language.items():
            if words[: len(tokens)] == tokens:
                after[(*words, lp.END)[len(tokens)]] += weight
        prefix, total = compiled.begin().feed(*tokens), sum(after.values())
        assert math.exp(prefix.logprob) == pytest.approx(total)
        assert prefix.distribution() == pytest.approx({token: weight / total for token, weight in after.items()})
    assert compiled.begin().feed("stray").logprob == -math.inf


def assert_drawn_by_weight(compiled, language, draws=1500):
    rng, total = random.Random(1), sum(language.values())
    drawn = Counter(tuple(compiled.sample(rng)) for _ in range(draws))
    assert set(drawn) <= set(language)
    for words, weight in language.items():
        assert drawn[words] == pytest.approx(draws * weight / total, abs=4.5 * math.sqrt(draws * weight / total) + 1)


@pytest.mark.parametrize("name", FINITE)
def test_samples_follow_logprob(name):
    assert_drawn_by_weight(*listed(name))


def test_samples_of_random_grammars_follow_logprob():
    for text, plain in random_pairs(22, 24):
        if (total := math.exp(plain.begin().logprob)) > 0:
            compiled, rng = grammar(text), random.Random(2)
            drawn = Counter(tuple(compiled.sample(rng)) for _ in range(400))
            for tokens in sentences(2):
                expected = 400 * math.exp(compiled.parse(tokens).logprob) / total
                assert drawn[tuple(tokens)] == pytest.approx(expected, abs=4.5 * math.sqrt(expected)), text


def test_each_solution_has_the_whole_weight_even_where_an_argument_grows():
    compiled = grammar(
        "0.5 :: s --> [x], n(_).  0.5 :: s --> [W], {member(W, [a, b, c, c])}, n(_), n(z).  "
        "0.99 :: n(z) --> [].  1.0e-9 :: n(s(N)) --> [n], n(N)."
    )
    with pytest.raises(lp.GrammarError, match="grows"):
        compiled.begin().distribution()
    assert_drawn_by_weight(compiled, {(word,): math.exp(compiled.parse([word]).logprob) for word in "xabc"})


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("s --> many(w, _).  0.3 :: w(a) --> [a].  0.2 :: w(b) --> [b].", "s --> [].  s --> w, s."),
        ("s --> some(w(K)), w(K).  0.3 :: w(a) --> [a].  0.2 :: w(b) --> [b].", "s --> a, as ; b, bs."),
        (
            "s --> separated(w, [b], _).  0.3 :: w(a) --> [a].  0.2 :: w(b) --> [b].",
            "s --> [] ; t.  t --> w ; w, [b], t.",
        ),
        ("left(1) :: 0.3 :: s --> s, [b], s.  0.7 :: s --> [a].", "0.21 :: s --> s, [b, a].  0.7 :: s --> [a]."),
    ],
)
def test_repetition_and_precedence_equal_their_rules_written_out(text, plain):
    words = "  w --> a ; b.  0.3 :: a --> [a].  0.2 :: b --> [b].  as --> a ; a, as.  bs --> b ; b, bs."
    compiled, wanted = grammar(text), grammar(plain + words)
    for size in range(5):
        for tokens in map(list, itertools.product("ab", repeat=size)):
            assert compiled.surprisal(tokens) == pytest.approx(wanted.surprisal(tokens), nan_ok=True)


def test_named_features():
    facts = lp.loads(
        "S -> NP[NUM=?n] V[NUM=?n]\nNP[NUM=sg] -> 'it'\nNP -> 'you'\nV[NUM=sg] -> 'is'\nV[NUM=pl] -> 'are'", "fcfg"
    ).facts
    facts.weight.rows = [(row[0], 0.5) for row in facts.rule.rows]
    prefix = lp.Grammar(facts).begin()
    assert prefix.distribution() == pytest.approx({"it": 1 / 3, "you": 2 / 3})
    assert prefix.feed("it").distribution() == {"is": pytest.approx(1)}


def test_a_start_goal_conditions_the_sums():
    compiled = grammar(AGREEMENT)
    assert compiled.begin(start="np(sg)").feed("the").distribution() == pytest.approx({"dog": 0.5, "sheep": 0.5})
    assert set(compiled.begin().feed("the", "dog").distribution()) == {"sees", "and"}


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("s --> a(_, N), a(_, N).  0.5 :: a(x, z) --> [].  0.5 :: a(x, s(N)) --> [a], a(_, N).", "argument 2 of a//2"),
        ("s --> a(N), a(N).  0.5 :: a(0) --> [].  0.5 :: a(N) --> [a], a(M), {N is M + 1}.", "argument 1 of a//1"),
        ("s --> a(0).  0.5 :: a(_) --> [].  0.5 :: a(N) --> [a], {M is N + 1}, a(M).", "argument 1 of a//1"),
        ("s --> t(T), t(T).  0.6 :: t(l) --> [l].  0.4 :: t(f(A, B)) --> t(A), t(B).", "argument 1 of t//1"),
        ("s --> a(N), a(N).  0.5 :: a(2) --> [].  0.5 :: a(N) --> [a], a(M), {N is M * M}.", "argument 1 of a//1"),
        ("s --> sequence(w, L), {length(L, _)}.  0.2 :: w(a) --> [a].", "what this rule collects"),
        ("s --> interleaved(p, [z]).  0.3 :: p --> [a], p, [b].  0.7 :: p --> [].", "interleaves grows"),
        ("0.5 :: s --> [a], gap.", "any word"),
        (r"0.5 :: s --> [X], {X \== a}.", "any word"),
        ("0.5 :: s --> [N], {integer(N), N > 1000, N < 1003}.", "no goal lists"),
        ("0.5 :: s --> regex('[0-9]+').", "regular expression"),
        ("0.5 :: s --> [go{agent: X}], {X = john}.", "event"),
        (r"0.5 :: s --> \+ [a], w.  w --> [a] ; [b].", "words that follow"),
        ("0.5 :: s --> [a], {between(1, inf, N), N < 0}.", "limit"),
    ],
)
def test_a_sum_without_end_is_refused_with_its_reason_and_the_beam_goes_on(text, named):
    compiled = grammar(text, limits=lp.Limits(bindings=100_000, steps=20_000))
    for _ in range(2):
        with pytest.raises(lp.GrammarError, match="cannot be had") as raised:
            compiled.surprisal(["a"])
        assert named in raised.value.message and "$" not in raised.value.message
    for tokens in (["a", "a"], ["l", "l"], ["b"], ["7"]) if named != "limit" else ():
        assert compiled.parse(tokens, beam=50).count() == compiled.parse(tokens).count()


def test_a_python_predicate_that_cannot_list_its_words_is_refused():
    compiled = grammar("0.5 :: s --> [x].  0.5 :: s --> [W], {short(W)}.", predicates={"short": lambda w: w == "ab"})
    with pytest.raises(lp.GrammarError, match="no goal lists"):
        compiled.begin().distribution()


@pytest.mark.parametrize(
    "text", ["2 :: s --> s, s.  s --> [x].", "s --> t, s ; t.  3 :: t --> [x].", "0.5 :: s --> gap, [x], gap."]
)
def test_the_beam_needs_only_a_finite_sum_over_its_input(text):
    compiled = grammar(text)
    whole = compiled.parse("x x x x x")
    assert compiled.parse("x x x x x", beam=40).logprob == pytest.approx(whole.logprob)
    assert compiled.begin().feed("x").complete


def test_the_beam_counts_only_what_can_still_agree():
    compiled = grammar(
        "s --> n(N), v(N).  0.999 :: n(sg) --> [the, fish].  0.001 :: n(pl) --> [the], w.  w --> [fish].  "
        "v(pl) --> [swim].  1.0e-9 :: v(sg) --> [swims]."
    )
    assert [bool(compiled.parse(f"the fish {verb}", beam=3)) for verb in ("swim", "swims")] == [True, False]


def test_a_wide_beam_loses_nothing():
    for text, _ in random_pairs(23, 60):
        compiled = grammar(in_clauses(text))
        for tokens in sentences(3):
            wide, whole = compiled.parse(tokens, beam=500), compiled.parse(tokens)
            assert (wide.logprob, wide.count(), wide.pruned) == (pytest.approx(whole.logprob), whole.count(), False)


def test_a_beam_and_samples_with_an_unordered_group():
    compiled = lp.loads("0.5 :: s --> [x].  0.25 :: s --> unordered([a], [b]).")
    assert compiled.parse("a b", beam=10).count() == 1
    assert compiled.sample(1) in (["x"], ["a", "b"], ["b", "a"])


def test_weights_that_sum_to_one_for_each_ground_category():
    compiled = lp.loads(
        "s --> n(sg), [v].  n(sg) --> [dog].  0.6 :: n(pl) --> [dogs].  0.4 :: n(pl) --> n(_), [and], n(_)."
    )
    assert (compiled.parse("dog v", beam=10).count(), compiled.sample(1)) == (1, ["dog", "v"])


@pytest.mark.parametrize(
    ("text", "corpus"),
    [
        ("s --> [x].  s --> [W], {member(W, [a, b, c])}.", ["x", "a", "b", "c"]),
        (
            "s --> n(N), v(N).  n(sg) --> [it].  n(pl) --> [we].  v(sg) --> [is].  v(pl) --> [are].",
            ["it is", *["we are"] * 3],
        ),
        ("nonassoc(1) :: e --> e, [<], e.  e --> [n].", ["n < n", "n", "n", "n"]),
        ("s --> interleaved(p, [c]).  p --> [a].  p --> [b].", ["a c", "c a", *["b c", "c b"] * 3]),
        ("s --> unordered([a], [b]).  s --> [x].", ["a b", "b a", "x", "x", "x"]),
    ],
)
def test_em_finds_the_frequencies_of_the_sentences(text, corpus):
    *_, last = lp.reestimate(grammar(text), corpus, 2)
    for sentence, count in Counter(corpus).items():
        assert math.exp(last.grammar.parse(sentence).logprob) == pytest.approx(count / len(corpus))


def test_em_with_arguments_keeps_a_distribution_and_never_lowers_the_likelihood():
    gained = 0
    for text, _ in random_pairs(24, 40):
        compiled = grammar(text)
        corpus = [tokens for tokens in sentences(4) if compiled.parse(tokens)][::2]
        if corpus and not compiled._compiled.program.is_context_free:
            rounds = list(lp.reestimate(compiled, corpus, 4))
            assert all(b.logprob >= a.logprob - 1e-6 for a, b in itertools.pairwise(rounds)), text
            assert rounds[-1].grammar.begin().logprob == pytest.approx(0, abs=1e-6), text
            gained += rounds[-1].logprob > rounds[0].logprob + 0.01
    assert gained > 2


@pytest.mark.parametrize(
    ("text", "corpus", "wanted"),
    [
        ("s --> many(w).  w --> [a].", ["a a a", "a"], 2 / 3),
        ("left(1) :: e --> e, [+], e.  e --> [n].", ["n + n + n", "n"], 0.5),
    ],
)
def test_em_on_what_repeats_gives_a_distribution(text, corpus, wanted):
    *_, last = lp.reestimate(grammar(text), corpus, 2)
    assert last.grammar.begin().logprob == pytest.approx(0, abs=1e-9)
    # A length that is geometric, with the mean of the corpus.
    shorter, longer = (last.grammar.parse(words).logprob for words in (corpus[1], corpus[0]))
    assert math.exp((longer - shorter) / 2) == pytest.approx(wanted)


def test_raw_text_is_scored_by_its_tokens():
    compiled = grammar(":- skip(' +').  0.25 :: s --> ['+'], s.  0.25 :: s --> ['++'], s.  0.5 :: s --> [x].")
    assert compiled.surprisal("+++ x") == compiled.surprisal(["++", "+", "x"]) == pytest.approx([2, 2, 1, 0])
    assert compiled.surprisal("+ y")[:2] == pytest.approx([2, math.inf])
    assert grammar(":- skip(' +').  0.5 :: s --> [] ; [x].").surprisal("y")[0] == math.inf
    assert compiled.parse("+++x", beam=5).count() == 1


def test_an_interrupt_at_any_step_changes_no_later_answer():
    def answers(compiled, prefix):
        shares = prefix.feed("dog").distribution()
        return [*shares.values(), *compiled.surprisal("a dog sees"), compiled.parse("a dog sees", beam=9).logprob]

    def interrupter(frame, event, argument):
        if "logicparse" in frame.f_code.co_filename and not is_finaliser(frame) and next(countdown) == 0:
            raise KeyboardInterrupt

    whole = grammar(AGREEMENT)
    wanted, interrupted = answers(whole, whole.begin().feed("the")), 0
    for step in range(0, 4000, 61):
        compiled, countdown = grammar(AGREEMENT), itertools.count(step, -1)
        prefix, tracer = compiled.begin().feed("the"), sys.gettrace()
        sys.settrace(interrupter)
        try:
            answers(compiled, prefix)
        except KeyboardInterrupt:
            interrupted += 1
        finally:
            sys.settrace(tracer)
        assert answers(compiled, prefix) == pytest.approx(wanted)
    assert interrupted > 20
