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
    assert 0 < ran.err.count("cannot read the SMILES") < 140


def test_terminal_trees_come_smallest_first():
    trees = itertools.islice(grammar('s ::= s{} . s ::= "a"{l: s, r: s}.  s ::= "b".').generate(), 4)
    assert [str(tree).count('"') // 2 for tree in trees] == [1, 3, 5, 5]
