import contextlib
import signal
import subprocess
import sys
import time
import warnings

import kanren
import pytest
from conftest import COMPILED, answers, grammar
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import logicparse as lp
from logicparse.api.loading import bundled

RUNAWAYS = {
    "deepens": ("a(s(X)) --> a(X).\na(z) --> [x].", "term_depth"),
    "deepens under a goal": ("a(s(X)) --> a(X), {nonvar(X)}.\na(z) --> [x].", "term_depth"),
    "counts": ("a(N) --> a(M), {N is M + 1}.\na(0) --> [x].", "bindings"),
    "predicts": ("a(N) --> {var(N) -> M = 0 ; M is N + 1}, a(M).\na(_) --> [x].", "bindings"),
    "calls itself": ("a --> [x], {p(0)}.\np(X) :- p(f(X)), p(X).\np(_).", "steps"),
    "doubles": ("a(f(X, X)) --> a(X), {nonvar(X)}.\na(z) --> [x].", "term_size"),
    "doubles in a clause": (
        "a(T) --> [x], {d(200, z, T)}.\nd(0, T, T).\nd(N, X, T) :- N > 0, M is N - 1, d(M, f(X, X), T).",
        "term_size",
    ),
    "power": ("a(X) --> [x], {X is 9**9**9}.", "term_size"),
    "brackets": ("a --> " + "(" * 100_000 + "[x]" + ")" * 100_000 + ".", "nesting"),
    "includes itself": (":- include(g).", "nesting"),
}


def cap_memory():
    import resource

    resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31))


@pytest.mark.skipif(sys.platform != "linux", reason="the cap on memory needs Linux")
@pytest.mark.parametrize("name", RUNAWAYS)
def test_a_runaway_names_its_limit_and_rule_within_2_gb(tmp_path, name):
    text, limit = RUNAWAYS[name]
    (tmp_path / "g.lp").write_text(text)
    tight = [] if COMPILED else ["--limit", "steps=1e5", "--limit", "bindings=2e4", "--limit", "term_depth=1e3"]
    command = [sys.executable, "-m", "logicparse", "parse", tmp_path / "g.lp", "x", *tight]
    ran = subprocess.run(command, capture_output=True, text=True, preexec_fn=cap_memory, timeout=120)
    assert (ran.returncode, "g.lp:1:" in ran.stderr, limit in ran.stderr, "Traceback" in ran.stderr) == (
        2,
        True,
        True,
        False,
    ), ran.stderr[-500:]


@pytest.mark.parametrize(("limit", "value"), [("chart_size", 2000), ("seconds", 1e-9)])
def test_a_grammar_stays_usable_after_a_limit(limit, value):
    compiled = grammar("s --> s, s.\ns --> [x].", limits=lp.Limits(**{limit: value}))
    with pytest.raises(lp.LimitError, match=limit) as raised:
        compiled.parse(["x"] * 100)
    assert raised.value.limit == limit
    if limit == "chart_size":
        assert (raised.value.line in (1, 2), compiled.parse(["x"] * 4).count()) == (True, 5)


def test_the_size_of_a_file(tmp_path):
    (tmp_path / "g.lp").write_text("s --> [x].\n" * 100)
    with pytest.raises(lp.LimitError, match="file_size"):
        lp.load(tmp_path / "g.lp", limits=lp.Limits(file_size=100))


@pytest.mark.parametrize(
    "work",
    [
        "lp.loads('s --> s, s. s --> [x].', limits=wide).parse(['x'] * 3000)",
        "next(lp.loads('p :- p.', limits=wide).query('p'))",
    ],
)
def test_ctrl_c_stops_the_compiled_loops(work):
    # A shell's background job ignores the signal, and its children would inherit that.
    script = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)\n"
    script += f"import logicparse as lp; wide = lp.Limits(steps=1e18, chart_size=1e9); print(flush=True); {work}"
    with subprocess.Popen(
        [sys.executable, "-c", script], stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as process:
        process.stdout.readline()
        time.sleep(0.3)
        process.send_signal(signal.SIGINT)
        try:
            assert "KeyboardInterrupt" in process.communicate(timeout=20)[1]
        finally:
            process.kill()


@pytest.mark.parametrize("rules", ["l --> l, [x]. l --> [x].", "l --> [x], l. l --> []."])
def test_100000_tokens_parse_count_print_and_are_freed(rules):
    forest = grammar(rules).parse(["x"] * 100_000)
    assert (forest.count(), forest.states <= 200_002) == (1, True)
    tree = forest.best()
    assert str(tree).count("x") == tree.pretty().count("x") == len(tree.leaves()) == 100_000
    del forest, tree


def test_a_long_list_is_built_as_output():
    size = 100_000 if COMPILED else 10_000
    [answer] = grammar("l([X|Xs]) --> [X], l(Xs). l([]) --> [].").parse(["x"] * size).answers()
    assert str(answer) == f"l([{','.join('x' * size)}])"
    prefix = lp.loads("l --> [x], l. l --> [].").begin().feed(*"x" * size)
    assert prefix.complete
    del prefix


def test_deep_terms_are_read_unified_and_written():
    deep = "f(" * 4000 + "X" + ")" * 4000
    assert answers(grammar(f"s(Y) --> [a], {{p({deep}, Y), X = 1}}.  p({deep}, X).").parse("a")) == ["s(1)"]


PIECES = [
    *"()[]{}|,.;:!?*+-=<>/\\'\"%#$@ \n\t",
    *"--> -> ::= ==> :- <- :: ... \\+ s a X _ 0 1.5 1e999 0' 'a' <a> [0.5] %start op call gap".split(),
    "unordered(",
    "é",
    "\0",
    "\ud800",
]
SEEDS = [(path.suffix[1:], path.read_text()[-900:]) for path in bundled().values()] + [
    ("fcfg", "%start S\nS[A=(1)[B=?x], C->(1)]/NP -> N[+F, S=<\\x.f(?x)>, T=(?x + a), U={a, b}] 'x' |\nN -> 'x'"),
    ("json", '[{"verb": "go", "agent": {"verb": "li", "n": [1, null]}}]\n{"verb": "x"}'),
    ("csv", 'verb;agent\ngo;"li"\n'),
    ("penman", '(g / go :ARG0 (l / li :name "L") :ARG1 l)\n\n(s / stop)'),
    ("terms", "go{agent: li}. [stop, go]."),
    ("trees", "( (S (NP (N a)) (V b)) )\n(S x)"),
    ("trees", "A01:0010.06\t-\tAT\tThe\tthe\t[O[S[Ns:s.\nA01:0010.09\t-\tNN\tjury\tjury\t.Ns:s]S]O]\n"),
    ("smiles", "CC(=O)[O-].c1ccccc1"),
]


@settings(
    max_examples=1500 if COMPILED else 400,
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
@given(
    st.sampled_from(SEEDS),
    st.lists(st.tuples(st.floats(0, 1), st.integers(0, 12), st.lists(st.sampled_from(PIECES), max_size=3)), max_size=4),
)
def test_a_reader_raises_nothing_but_its_own_errors(tmp_path_factory, seed, edits):
    kind, text = seed
    text = text[text.find("\n") + 1 :] if len(text) == 900 else text
    for where, cut, pieces in edits:
        at = int(where * len(text))
        text = text[:at] + "".join(pieces) + text[at + cut :]
    path = tmp_path_factory.getbasetemp() / "fuzzed"
    path.write_bytes(text.encode("utf-8", "surrogatepass"))
    with contextlib.suppress(lp.LogicParseError), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        if kind in ("json", "csv", "penman", "terms"):
            lp.read_story(path, kind)
        elif kind == "trees":
            lp.train(path)
        elif kind == "smiles":
            lp.read_smiles(text)
        else:
            limits = lp.Limits(steps=2000, bindings=2000, chart_size=100_000)
            lp.check(path, kind, limits=limits)
            compiled = lp.loads(text, kind, limits=limits)
            compiled.dumps()
            for source in ("x", "", "the dog sees n v", " H\nHCOH\n H"):
                forest = compiled.parse(source)
                str(forest.best() or forest.failure)


@pytest.mark.parametrize("leaf", ["a", kanren.var()])
@pytest.mark.parametrize(
    "use",
    [
        lambda goal: lp.loads("s(_) --> [a].").parse("a", start=goal),
        lambda goal: list(lp.loads("s(_) --> [a].").find("a", start=goal)),
        lambda goal: lp.loads("s(_) --> [a].").begin(start=goal),
        lambda goal: lp.rule(goal, ["a"]),
        lambda goal: lp.goal("p", goal),
        lambda goal: lp.forms.clause(goal),
    ],
)
def test_a_start_goal_or_a_rule_whose_shared_parts_make_it_exponential_is_refused(use, leaf):
    term = leaf
    for _ in range(60):
        term = lp.Term("f", term, term)
    with pytest.raises(lp.LimitError) as caught:
        use(lp.Term("s", term))
    assert caught.value.limit == "term_size"
