import csv
import itertools
import math
import random

import networkx
import pytest
from conftest import COMPILED, answers, grammar

import logicparse as lp

ETHANOL = " HH\nHCCOH\n HH"


def alcohol(carbons):
    return f" {'H' * carbons}\nH{'C' * carbons}OH\n {'H' * carbons}"


def test_the_papers_derivation_of_ethanol():
    compiled = lp.load("alcohol")
    carbon = '"C"{up: "H", down: "H", right: %s}'
    forms = [
        "alcohol(2)",
        '"H"{right: chain(2){right: "O"{right: "H"}}}',
        '"H"{right: %s}' % (carbon % 'chain(1){right: "O"{right: "H"}}'),
        '"H"{right: %s}' % (carbon % (carbon % '"O"{right: "H"}')),
    ]
    derivation = compiled.derivation(compiled.parse(lp.Grid(ETHANOL)).best())
    assert list(map(str, derivation)) == forms
    assert derivation[2].substitute("chain", carbon % "...") == derivation[3] == list(compiled.generate(9))[1]
    assert [form.is_terminal for form in derivation] == [False, False, False, True]
    assert derivation[3].matches(lp.Grid(ETHANOL), at=(1, 0))
    assert not derivation[3].matches(lp.Grid(alcohol(3)))
    with pytest.raises(lp.InputError, match="connection labels"):
        derivation[1].substitute("chain", '"C"{up: ...}')


def test_chains_of_1_to_50_carbons_and_each_spoilt_one():
    compiled = lp.load("alcohol")
    for carbons in range(1, 51):
        text = alcohol(carbons)
        assert (
            answers(compiled.parse(lp.Grid(text)))
            == answers(compiled.parse(text, whole=True))
            == [f"alcohol({carbons})"]
        )
        atoms = [at for at, character in enumerate(text) if character.isalpha()]
        for at in atoms if carbons < 12 or COMPILED and carbons % 10 == 0 else random.Random(carbons).sample(atoms, 4):
            assert not compiled.parse(text[:at] + " " + text[at + 1 :])
            assert not compiled.parse(text[:at] + "N" + text[at + 1 :])


def test_whole_demands_each_element_exactly_once():
    compiled = lp.load("alcohol")
    assert [bool(compiled.parse(ETHANOL + " X", whole=whole)) for whole in (False, True)] == [True, False]
    twice = grammar('s ::= "a"{right: "b"{left: "a"}}.')
    assert [bool(twice.parse("ab", whole=whole)) for whole in (False, True)] == [True, False]


def test_a_failure_names_the_element_and_the_label():
    missing, wrong = (lp.load("alcohol").parse(lp.Grid(text)).failure for text in (" HH\nHCCOH\n H", " HH\nHCCNH\n HH"))
    assert (missing.position, missing.label) == ((1, 2), "down")
    assert (wrong.position, wrong.label, wrong.found, wrong.expected) == ((1, 3), "right", "N", ["C", "O"])


class Thing:
    """A random object, which may have cycles."""

    def __init__(self, rng):
        self.values = rng.choices("ab", k=4)
        self.edges = {(e, label): rng.randrange(4) for e in range(4) for label in "lr" if rng.random() < 0.75}

    def elements(self):
        return range(4)

    def value(self, element):
        return self.values[element]

    def next_element(self, element, label):
        return self.edges.get((element, label))


LABELS = {"s": "", "p": "", "q": "r", "t": "lr"}


def random_tree(rng, connections, depth):
    """(root, {label: subtree or None}), with each of the connection labels exactly once."""
    while True:

        def node(level):
            root = rng.choice("ab") if rng.random() < 0.65 else rng.choice("pqt")
            labels = LABELS.get(root, [label for label in "lr" if rng.random() < 0.55 and level])
            return root, {label: None if level <= 0 or rng.random() < 0.4 else node(level - 1) for label in labels}

        tree = node(depth)
        if sorted(open_labels(tree)) == list(connections):
            return tree


def open_labels(tree):
    return [found for label, child in tree[1].items() for found in ([label] if child is None else open_labels(child))]


def written(tree):
    root = tree[0] if tree[0] in LABELS else f'"{tree[0]}"'
    branches = ", ".join(f"{label}: {written(child) if child else '...'}" for label, child in tree[1].items())
    return f"{root}{{{branches}}}" if branches else root


def hung(tree, subtrees):
    return tree[0], {
        label: subtrees[label] if child is None else hung(child, subtrees) for label, child in tree[1].items()
    }


def naive_count(productions, thing, tree, element, fuel):
    """Section 3, read directly: substitute at a nonterminal; else compare the value and follow each label."""
    if element is None:
        return 0
    if tree[0] in LABELS:
        if not fuel:
            raise RecursionError
        options = [hung(right, tree[1]) for head, right in productions if head == tree[0]]
        return sum(naive_count(productions, thing, option, element, fuel - 1) for option in options)
    if thing.value(element) != tree[0]:
        return 0
    return math.prod(
        naive_count(productions, thing, c, thing.next_element(element, label), fuel) for label, c in tree[1].items()
    )


def test_counts_equal_a_naive_reading_of_section_3():
    rng, matched = random.Random(1), 0
    for _ in range(400):
        productions = [(head, random_tree(rng, LABELS[head], rng.choice([1, 2]))) for head in "sspqqtt"]
        productions = list({(head, written(tree)): (head, tree) for head, tree in productions}.values())
        text = "\n".join(f"{head} ::= {written(tree)}." for head, tree in productions)
        compiled, thing = grammar(text), Thing(rng)
        for element in range(4):
            count = compiled.parse(thing, at=element).count()  # it ends even where the paper's algorithm does not
            try:
                assert count == naive_count(productions, thing, ("s", {}), element, 9), (text, vars(thing), element)
                matched += count > 0
            except RecursionError:
                continue
    assert matched > 100


def test_left_recursion_two_connection_labels_and_a_ring():
    left = grammar(
        's(N) ::= row(N){right: "."}.  row(1) ::= "a"{right: ...}.  row(N) ::= row(M){right: "a"{right: ...}}, {N is M + 1}.'
    )
    assert answers(left.parse("aaa.", at=(0, 0))) == ["s(3)"]
    corner = grammar('s ::= corner{right: "r", down: "d"}.  corner ::= "+"{right: "-"{right: ...}, down: ...}.')
    assert corner.parse("+-r\nd").best().elements == [(0, 0), (0, 1), (0, 2), (1, 0)]
    assert not corner.parse("+-d\nr")
    ring = networkx.cycle_graph(5)
    networkx.set_node_attributes(ring, dict(enumerate("occcc")), "value")
    around = grammar('s ::= "o"{edge: run{edge: "o"}}.  run ::= "c"{edge: ...}.  run ::= "c"{edge: run{edge: ...}}.')
    assert around.parse(lp.Graph(ring)).count() == 2
    assert not grammar('s ::= "c"{edge: s}.').parse(lp.Graph(networkx.relabel_nodes(networkx.cycle_graph(3), {0: "c"})))


def test_thousands_of_ways_to_choose_the_neighbours():
    star = lp.Graph(networkx.star_graph(17))
    assert grammar("s(X, Y, Z) ::= 0{edge: X, edge: Y, edge: Z}.").parse(star, at=0).count() == 17 * 16 * 15


def test_in_a_graph_siblings_differ_and_no_branch_turns_back():
    path = networkx.path_graph("abc")
    assert grammar('s(X, Y) ::= "b"{edge: X, edge: Y}.').parse(lp.Graph(path)).count() == 2
    assert not grammar('s ::= "b"{edge: "a", edge: "a"}.').parse(lp.Graph(path))
    assert not grammar('s ::= "a"{edge: "b"{edge: "a"}}.').parse(lp.Graph(path))


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ('c ::= "a"{x: "b"{y: ...}, z: "b"{y: ...}}.', "not determinate"),
        ('c ::= "a"{y: ...}.', "has the labels {}"),
        ('c ::= "a".  c ::= "a"{y: ...}.', "an earlier one has {}"),
    ],
)
def test_the_papers_conditions_are_checked_at_load(text, says):
    with pytest.raises(lp.GrammarError, match=r"<string>:\d:\d+: ") as raised:
        lp.loads("s ::= c.\n" + text)
    assert says in str(raised.value)
    with pytest.raises(lp.GrammarError, match=r"<string>:1:1: the start symbol s must have no connection labels"):
        lp.loads('s ::= "a"{x: ...}.')


def test_an_object_is_asked_lazily_and_its_exception_is_unchanged():
    class Numbers:
        def next_element(self, element, label):
            if element > 3:
                raise KeyError(element)
            return element + 1

    assert grammar("s ::= 1{next: 2{next: 3}}.").parse(Numbers(), at=1)
    with pytest.raises(KeyError, match="4"):
        grammar("s ::= _{next: s}.  s ::= 0.").parse(Numbers(), at=1)


def test_boxes_must_close():
    diagram = "+--+  +--+\n|  |  |  |\n+--+-+| -+\n|    |\n+----+"
    found = {
        (str(tree.label), tree.span[0], len(set(tree.elements))) for tree in lp.load("boxes").find(lp.Grid(diagram))
    }
    assert found == {("box(4,3)", (0, 0), 10), ("box(6,3)", (2, 0), 14)}


def test_json_and_data_that_contains_itself():
    compiled = lp.load("geojson")
    square = [[0, 0], [1, 0], [1, 1.5], [0, 0]]
    assert answers(compiled.parse({"type": "Polygon", "coordinates": [square]})) == ["geometry(polygon,4)"]
    assert not compiled.parse({"type": "Polygon", "coordinates": [square[:3] + [[0, 1]]]})
    nested = {"features": [{"geometry": {"type": "Point", "coordinates": [4, 52]}}]}
    nested["self"] = nested
    assert [tree.span[0] for tree in compiled.find(nested)] == [("features", 0, "geometry")]


def test_weights_recognition_and_queries_work_on_objects():
    compiled = grammar('0.7 :: s ::= "a"{right: x}.  0.3 :: s ::= "a"{right: "b"}.  x ::= "b".  y ::= "c".')
    forest = compiled.parse(lp.Grid([["a", "b"], [None]]))
    assert (str(forest.best()), forest.count(), math.exp(forest.logprob)) == ("(s a (x b))", 2, pytest.approx(1))
    assert [(a["At"], a.probability) for a in forest.query("span(x, At, _)")] == [([0, 1], pytest.approx(0.7))]
    assert compiled.recognize("ab", ["s", "x", "y"]) == ["s", "x"]


def test_a_tab_in_a_grid_is_refused_with_its_place():
    with pytest.raises(lp.InputError, match=r":2:2: a tab"):
        lp.Grid("ab\na\tb")


def test_every_molecule_gets_rdkits_class(data, cli, tmp_path):
    lines = (data / "molecules" / "molecules.csv").read_text().splitlines()
    (tmp_path / "some.csv").write_text("\n".join(lines[:: 1 if COMPILED else 20]))
    rows = list(csv.DictReader(lines[:: 1 if COMPILED else 20]))
    ran = cli("parse", "molecules", "--input", "some.csv", "--whole", "--classify")
    wanted = ["other" if row["class"] == "other" else f"molecule({row['class']},{row['carbons']})" for row in rows]
    assert [line.split("\t")[1] for line in ran.out.splitlines()] == wanted
    assert len(lines) == 6120
    assert "cannot read the SMILES" not in ran.err


def test_terminal_trees_come_smallest_first():
    trees = itertools.islice(grammar('s ::= s{} . s ::= "a"{l: s, r: s}.  s ::= "b".').generate(), 4)
    assert [str(tree).count('"') // 2 for tree in trees] == [1, 3, 5, 5]


def two_nodes(kind, *edges):
    graph = kind()
    graph.add_nodes_from([(0, {"value": "a"}), (1, {"value": "b"})])
    graph.add_edges_from((source, target, {"label": label}) for source, target, label in edges)
    return lp.Graph(graph)


def test_only_the_same_edge_may_not_lead_back():
    other, same = (grammar(f's ::= "a"{{x: "b"{{{label}: "a"}}}}.') for label in "yx")
    for kind in (networkx.DiGraph, networkx.MultiGraph, networkx.MultiDiGraph):
        assert other.parse(two_nodes(kind, (0, 1, "x"), (1, 0, "y"))).count() == 1
        assert same.parse(two_nodes(kind, (0, 1, "x"), (1, 0, "x"))).count() == 1
        assert same.parse(two_nodes(kind, (0, 1, "x"), (1, 0, "y"))).count() == 0

    class Pair:
        def next_element(self, element, label):
            return ["b" if element == "a" else "a"]

    assert [compiled.parse(Pair(), at="a").count() for compiled in (other, same)] == [1, 0]


def test_a_container_that_occurs_twice_is_two_elements():
    row = {"a": 1}
    assert [tree.span[0] for tree in grammar('s(X) ::= "{}"{a: X}.').find([row, row, row])] == [(0,), (1,), (2,)]
    assert not grammar('s ::= "{}"{p: "{}"{a: 1}}.').parse({"p": row, "q": row}, whole=True)
    assert grammar('s ::= "{}"{p: "{}"{a: 1}, q: "{}"{a: 1}}.').parse({"p": row, "q": row}, whole=True)
    clique = [{"row": row} for _ in range(30)]
    for member in clique:
        member["others"] = list(clique)
    assert len(list(grammar('s(X) ::= "{}"{a: X}.').find(clique))) == 30


def test_data_that_repeats_beyond_measure_is_refused(monkeypatch):
    monkeypatch.setattr("logicparse.inputs.objects._MOST_REPEATS", 1000)
    data = []
    for _ in range(60):
        data = [data, data]
    with pytest.raises(lp.InputError, match="repeats"):
        grammar('s ::= "[]".').parse(data)


def test_the_tails_of_a_list_are_not_elements():
    assert not grammar('s ::= "[...]"{0: 1, 1: 2}.').parse([9, 1, 2])
    assert [str(tree.label) for tree in grammar('s(X) ::= "[...]"{0: X}.').find([7, 8, 9])] == ["s(7)"]
    for text in ('s ::= "[...]"{0: _, 1: _}.', 's ::= "[...]"{first: _, rest: "[...]"{first: _, rest: "[]"}}.'):
        assert [grammar(text).parse(data, whole=True).count() for data in ([1, 2], [1, 2, 3])] == [1, 0]


def test_decomposed_accents_match():
    word = "cafe\u0301"
    assert grammar('s ::= "{}"{café: "café"}.').parse({word: word}, whole=True)
    assert grammar('s ::= "café".').parse(lp.Grid([[word]]))
    assert grammar('s ::= "f"{right: "é"}.').parse(lp.Grid([word]))
    assert grammar('s ::= "café"{café: "b"}.').parse(networkx.Graph([(word, "b", {"label": word})]))


@pytest.mark.parametrize("rest", ['t(_) ::= "a"{right: t(1)}.', 't(1) ::= "a"{right: t(1)}.  t(2) ::= "c".'])
def test_generation_ends_despite_unproductive_recursion(rest):
    assert list(map(str, grammar('s ::= "b".  s ::= "a"{right: t(1)}.  ' + rest).generate())) == ['"b"']


def test_a_variable_terminal_stays_a_terminal():
    compiled = grammar('s ::= "a"{right: X}.')
    for cell, text in [("b", '"b"'), (3, "3"), ("...", '"..."')]:
        last = compiled.derivation(compiled.parse(lp.Grid([["a", cell]])).best())[-1]
        assert last == lp.LabelledTree(f'"a"{{right: {text}}}')
    trees = list(grammar('s ::= X{right: "a"}, {member(X, ["b", 1, f(c)])}.').generate())
    assert list(map(str, trees)) == ['"b"{right: "a"}', '1{right: "a"}', 'f(c){right: "a"}']
    assert all(tree.is_terminal for tree in trees)


def test_a_derivation_needs_a_tree():
    compiled = grammar('s ::= "a".')
    for wrong in (compiled.parse("b").best(), compiled.parse("a")):
        with pytest.raises(lp.InputError, match="tree"):
            compiled.derivation(wrong)


def test_a_start_at_no_cell_is_not_an_empty_object():
    compiled = grammar('s ::= "a".')
    for at in [(0, 1), (5, 5)]:
        assert "blank, or outside the grid" in compiled.parse("a a", at=at).failure.message
    assert "the object is empty" in compiled.parse(" ").failure.message


def test_failures_name_an_element_met_twice_or_left_out():
    corner = 's ::= m{down: "x", right: "y"}.  m ::= "a"{right: "b"{down: ...}, down: "c"{right: ...}}.'
    failure = grammar(corner).parse("ab\ncx").failure
    assert (failure.position, failure.found, failure.expected) == ((1, 1), "x", ["y"])
    failure = grammar('s ::= "a"{right: "b"}.').parse("abc", whole=True).failure
    assert (failure.position, failure.found) == ((0, 2), "c")
    failure = grammar('s ::= "a"{right: "b"{left: "a"}}.').parse("ab", whole=True).failure
    assert failure.position == (0, 0)
    assert "(0, 0) is used twice" in str(failure)
    assert "$" not in str(failure)


@pytest.mark.parametrize("method", ["next_element", "value"])
def test_an_objects_stop_iteration_is_unchanged(method):
    class Spent:
        def next_element(self, element, label):
            return next(iter(())) if method == "next_element" else [2]

        def value(self, element):
            return next(iter(())) if element == 2 else element

    with pytest.raises(StopIteration):
        grammar("s ::= 1{next: 2}.").parse(Spent(), at=1)


def test_a_graph_refuses_an_attribute_that_it_lacks():
    networkx = pytest.importorskip("networkx")
    graph = networkx.Graph([(0, 1, {"kind": "next"})])
    assert lp.Graph(graph, label="kind").next_element(0, "next") == [1]
    for option in ("value", "label"):
        with pytest.raises(lp.InputError, match="has the attribute 'knid'"):
            lp.Graph(graph, **{option: "knid"})


def test_recognize_takes_a_single_class():
    assert list(map(str, grammar('arrow(1) ::= ">".').recognize(">", "arrow(N)"))) == ["arrow(1)"]
