"""A resting gap is woken by all that can follow it, and by little else. What stays quadratic gets a hint that fits."""

import itertools
import random

import pytest
from conftest import COMPILED, grammar, tick_at_each_reading

import logicparse as lp
from logicparse.chart import chains, gaps


def story(size, verbs=("open", "work", "close"), agent=lambda verb, name: name):
    return [{"verb": verb, "agent": agent(verb, f"p{n}")} for n in range(size) for verb in verbs]


def closed_by(wrap):
    return lambda size: story(size, agent=lambda verb, name: wrap(name) if verb == "close" else name)


def users(size):
    return story(size, agent=lambda _, name: {"verb": "user", "id": name})


def alternatives(count):
    return "z(G) --> [close{agent: G}].  " + " ".join(f"z(G) --> [k{n}{{agent: G}}]." for n in range(count))


OPEN, CLOSE = "[open{agent: G}]", "[close{agent: G}]"
LINEAR = {
    "optional": (f"v(G) --> {OPEN}, optional(gap), {CLOSE}.", story),
    "at a rule's end": (f"v(G) --> a(G), {CLOSE}.  a(G) --> {OPEN}, gap.", story),
    "under another name": (f"v(G) --> {OPEN}, later, {CLOSE}.  later --> gap.", story),
    "three rules down": (f"v(G) --> b(f(G)), {CLOSE}.  b(f(X)) --> a(X), optional([x]).  a(G) --> {OPEN}, gap.", story),
    "ending a round": (f"v(G) --> {OPEN}, gap, some(([work{{agent: G}}], gap)), {CLOSE}.", story),
    "in a term": (f"v(G) --> {OPEN}, gap, [close{{agent: id(G, _)}}].", closed_by(lambda n: lp.Term("id", n, "z"))),
    "in a frame": (
        f"v(G) --> {OPEN}, gap, [close{{agent: user{{id: G}}}}].",
        closed_by(lambda name: {"verb": "user", "id": name, "age": 1}),
    ),
    "bound to a frame": (f"v(G) --> {OPEN}, gap, {CLOSE}.", users),
    "an equation": (f"v(G) --> {OPEN}, gap, {{atom(G), H = G}}, [close{{agent: H}}].", story),
    "an equation below": (f"v(G) --> {OPEN}, gap, z(G).  z(G) --> {{H = G}}, [close{{agent: H}}].", story),
    "71 rules": (f"v(G) --> {OPEN}, gap, z(G).  {alternatives(70)}", story),
}


@pytest.fixture
def wakings(monkeypatch):
    """Runs some work, and gives its result and how many phrases the gaps got."""
    made, begin = [], gaps.Gaps.__init__
    monkeypatch.setattr(gaps.Gaps, "__init__", lambda self, chart: made.append(self) or begin(self, chart))

    def run(work, *arguments):
        made.clear()
        return work(*arguments), sum(len(each.phrases) for each in made)

    return run


@pytest.mark.parametrize("name", LINEAR)
def test_a_gap_is_woken_a_few_times(wakings, name):
    rules, events = LINEAR[name]
    found, woken = wakings(lambda: len(list(grammar(rules).find(events(100)))))
    assert found == 100 and 0 < woken <= 1000
    count, woken = wakings(lambda: grammar(f"s --> gap, v(_), gap.  {rules}").parse(events(100)).count())
    assert count == 100 and 0 < woken <= 1000


def test_a_call_with_many_rules_is_opened_once_that_pays(wakings, monkeypatch):
    monkeypatch.setattr(gaps, "_RULES_OPENED_AT_ONCE", 2)
    compiled = grammar(f"v(G) --> {OPEN}, gap, z(G).  {alternatives(20)}")
    found, woken = wakings(lambda: len(list(compiled.find(story(200)))))
    assert found == 200 and woken <= 15 * 200


def test_a_deep_recursion_above_a_gap_keeps_its_bindings(wakings):
    compiled = grammar(f"v(G) --> {OPEN}, l, {CLOSE}.  l --> [work], l.  l --> gap.")
    events = [{"verb": "open", "agent": "q"}, *["work"] * 400, *story(100, ["close"])]
    count, woken = wakings(lambda: compiled.parse([*events, {"verb": "close", "agent": "q"}]).count())
    assert count == 401 and woken <= 2 * 401


@pytest.fixture
def short_cuts(monkeypatch):
    def use(used, budgets=(gaps._RULES_OPENED_AT_ONCE, gaps._MOST_WAITS_FOLLOWED)):
        monkeypatch.setattr(chains, "LONG_INPUT", 0 if used else 10**9)
        monkeypatch.setattr(chains, "SHORTEST_CHAIN", 1)
        monkeypatch.setattr(gaps, "_RULES_OPENED_AT_ONCE", budgets[0])
        monkeypatch.setattr(gaps, "_MOST_WAITS_FOLLOWED", budgets[1])

    return use


@pytest.mark.parametrize(
    ("rules", "closer"),
    [
        (f"v --> {OPEN}, gap, {{H = G}}, [close{{agent: H}}].  q = p.", "q"),
        (f"v --> {OPEN}, gap, {{H = G ; H = q}}, [close{{agent: H}}].", "q"),
        (f"v --> {OPEN}, gap, [close{{agent: f(G, u)}}].", lp.Term("f", "p", {"verb": "u", "id": 1})),
        ("v --> a(_), a(f(X, Y)), [close{agent: f(X, Y)}].  a(f(_, _)) --> gap.", lp.Term("f", "p", "q")),
    ],
    ids=["equality redefined", "a disjunction", "a frame where the pattern has its root", "heads with variables"],
)
def test_a_cue_asks_no_more_than_the_rule(short_cuts, rules, closer):
    short_cuts(True)
    assert grammar(rules).parse([{"verb": "open", "agent": "p"}, "x", {"verb": "close", "agent": closer}])


def test_the_variables_of_heads_on_the_way_up_are_kept_apart(short_cuts):
    short_cuts(True)
    compiled = grammar("v --> b(p, X), [c(X)].  b(X, Y) --> a(Y), d(X).  a(_) --> [o], gap.  d(_) --> [].")
    assert compiled.parse(["o", "x", lp.Term("c", "q")])
    compiled = grammar("v --> b(f(p, X)), [c(X)].  b(f(X, Y)) --> a(g(X)), a(g(Y)).  a(g(_)) --> [o], gap.")
    assert compiled.parse(["o", "o", "x", lp.Term("c", "q")])


PATTERNS = ["V"] * 8 + ["p", "_", "f(V, _)", "f(V, W)", "u{id: V}", "_{id: V}", "u", "<name>", "f(u{id: V}, _)"]
VALUES = [
    *"ppppqqq",
    "u",
    lp.Term("f", "p", "q"),
    lp.Term("f", "q", "q"),
    {"verb": "u", "id": "p"},
    {"verb": "u", "id": "q", "age": 1},
    {"verb": {"verb": "u", "id": "q"}, "id": "p"},
    lp.Term("f", {"verb": "u", "id": "p", "age": 1}, "p"),
]
GOALS = ["V = W", "V = W", "V = p", "V = f(W, _)", "V \\== q", "dif(V, W)", "(V = p ; V = q)", "V \\== u, W = V"]


def random_grammar(rng):
    def filled(text):
        return text.replace("V", rng.choice("XXXY")).replace("W", rng.choice("XY"))

    def nonterminal(name):
        return name if name in "sk" else filled(f"{name}({rng.choice(['V'] * 8 + ['p', '_', 'f(V, W)'])})")

    def word():
        shape = rng.choice(["a{who: P}", "b{who: P}"] * 4 + ["a", "b", "_{who: P}", "<kind>{who: P}", "c(P)", "V"])
        return filled(f"[{shape.replace('P', rng.choice(PATTERNS))}]")

    def item(names, depth):
        kind = rng.choices(["word", "call", "gap", "goal", "group"], [5, 4, 1, 1, 2 if depth else 0])[0]
        if kind == "group":
            shape = rng.choice(["optional((A))", "(A ; B)", "many((C, A))", "\\+ (C, A)", "optional(gap)"])
            return shape.replace("A", body(names, 0)).replace("B", body(names, 0)).replace("C", word())
        if kind == "call" and names:
            return nonterminal(rng.choice(names))
        return "gap" if kind == "gap" else filled(f"{{{rng.choice(GOALS)}}}") if kind == "goal" else word()

    def body(names, depth):
        items = [item(names, depth) for _ in range(rng.randint(0, 2))]
        return ", ".join(items + ["gap"] * (rng.random() < 0.5)) or "[]"

    rules = [f"s --> {rng.choice(['', 'gap, '])}{nonterminal('l')}, {body('mnk', 1)}, {item('mnk', 1)}."]
    for at, name in enumerate("lmnk"):
        for _ in range(rng.randint(1, 2)):
            rules.append(f"{nonterminal(name)} --> {rng.choice([word() + ', ', ''])}{body('lmnk'[at + 1 :], 1)}.")
        if rng.random() < 0.3:
            parts = rng.sample([word(), nonterminal(rng.choice([name, name, "s", "l"]))], 2)
            rules.append(f"{nonterminal(name)} --> {', '.join(parts)}{rng.choice(['', ', gap'])}.")
    return "\n".join([*rules, "<kind> ==> b.  <name> ==> p.  <name> ==> u{id: q}."])


def random_tokens(rng):
    values = rng.sample(VALUES, 3)
    return [
        lp.Term("c", value) if rng.random() < 0.1 else {"verb": rng.choice("ab"), "who": value}
        for value in rng.choices(values, k=rng.randint(3, 7))
    ]


def results(text, inputs):
    compiled = grammar(text)
    for tokens in inputs:
        forest = compiled.parse(tokens)
        yield forest.count(), forest.failure and (forest.failure.position, sorted(map(str, forest.failure.expected)))
        yield sorted(map(str, forest.trees())) if forest.count() < 30 else None
        for start in ("s", "l(_)"):
            yield sorted(tree.span for tree in compiled.find(tokens, start=start))


def compare(short_cuts, seed):
    """Gives whether anything parsed."""
    rng = random.Random(seed)
    text, inputs = random_grammar(rng), [random_tokens(rng) for _ in range(3)]
    try:
        short_cuts(False)
        expected = list(results(text, inputs))
    except (lp.GrammarError, lp.LimitError):  # a negation of itself, say
        return False
    short_cuts(True)
    assert list(results(text, inputs)) == expected, (seed, text)
    short_cuts(True, (1, rng.randint(1, 3)))
    assert list(results(text, inputs)) == expected, (seed, text)
    return any(count for count, _ in expected[::4])


@pytest.mark.parametrize("batch", range(4 if COMPILED else 1))
def test_random_grammars_give_what_they_would_without_short_cuts(short_cuts, batch):
    assert sum(compare(short_cuts, seed) for seed in range(20 * batch, 20 * batch + 20)) >= 4


def parse(compiled, tokens):
    return compiled.parse(tokens)


def find(compiled, tokens):
    return list(compiled.find(tokens))


def feed(compiled, tokens):
    prefixes = itertools.accumulate(tokens, lambda before, token: before.feed(token), initial=compiled.begin())
    return [prefix.complete for prefix in prefixes]


XS, STORY = ["x"] * 600, story(400)
HINTS = [
    ("s --> t.\nt --> many([x]), many([x]).", parse, XS, "two repetitions take the same tokens"),
    ("s --> t.\nt --> many(some([x])).", parse, XS, "two repetitions take the same tokens"),
    ("s --> t.\nt --> many([x]), [y].", find, XS, "begin the rule with a token of its own"),
    ("s --> t.\nt --> [x], many([x]), many([x]), [y].", find, XS, "two repetitions take the same tokens"),
    (f"s --> [z], gap, [z] ; t.\nt --> {OPEN}, gap, [work], {CLOSE}.", find, STORY, "share a variable"),
    (f"s --> t.\nt --> {OPEN}, gap, [close{{agent: H}}], {{H == G}}.", find, STORY, "not by a goal"),
    (f"s --> t.\nt --> {OPEN}, gap, {CLOSE}.", find, story(1) * 400, "that few tokens have"),
    (f"s --> t.\nt --> {OPEN}, gap.", find, STORY, "put a token after the gap"),
    (f"s --> gap, t.\nt --> {OPEN}, gap, {CLOSE}.", feed, story(900, ["open"]), "a whole list of tokens"),
]


@pytest.mark.parametrize(("text", "task", "tokens", "advice"), HINTS, ids=range(len(HINTS)))
def test_a_hint_names_the_rule_and_a_change_that_fits(text, task, tokens, advice):
    with pytest.raises(lp.LimitError, match="in the rule t") as raised:
        task(grammar(text, limits=lp.Limits(chart_size=100_000)), tokens)
    assert raised.value.line == 2 and advice in raised.value.hint
    assert "left recursive" not in raised.value.hint


@pytest.mark.parametrize(("negated", "reads_far"), [("many([x]), [y]", True), ("[x], [y]", False)])
@pytest.mark.parametrize("checks", [50, 51, 52])
def test_a_negation_that_reads_far_is_named(monkeypatch, negated, reads_far, checks):
    compiled = grammar(f"long --> {negated}.\ns --> [] ; s, \\+ long, [x].", limits=lp.Limits(seconds=checks))
    tick_at_each_reading(monkeypatch)
    with pytest.raises(lp.LimitError) as raised:
        compiled.parse(["x"] * 3000, start="s")
    assert ("negate only the first token or two" in raised.value.hint) == reads_far
    assert not reads_far or raised.value.line == 2 and raised.value.message.endswith(f"{checks}, in the rule s")
