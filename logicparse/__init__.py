"""A logic-grammar chart parser for sentences, stories, grids and graphs.

>>> import logicparse as lp
>>> grammar = lp.loads("e(plus(A, B)) --> e(A), [+], e(B).  e(1) --> [one].")
>>> grammar.parse("one + one + one").count()
2
"""

from logicparse.limits import Limits, making_lasting_objects

with making_lasting_objects():  # a tenth of start-up
    from logicparse import forms
    from logicparse.api.data import from_data, to_data
    from logicparse.api.forest import Forest, ParseError
    from logicparse.api.grammar import Grammar
    from logicparse.api.loading import check, load, loads
    from logicparse.api.prefix import Prefix
    from logicparse.api.repair import Repair
    from logicparse.errors import GoalError, GrammarError, GrammarWarning, InputError, LimitError, LogicParseError
    from logicparse.forest.tree import Tree
    from logicparse.grammar.facts import Facts
    from logicparse.inputs.lattice import Lattice
    from logicparse.inputs.logs.reader import read_log
    from logicparse.inputs.objects import Graph, Grid
    from logicparse.inputs.smiles import read_smiles
    from logicparse.inputs.stories.events import read_story
    from logicparse.learn.estimation import train
    from logicparse.learn.reestimation import reestimate
    from logicparse.learn.scoring import evaluate
    from logicparse.learn.treebanks import query_trees, read_trees
    from logicparse.logic.interop import pure
    from logicparse.logic.terms import Term
    from logicparse.logic.values import to_python
    from logicparse.notation.python.rules import goal, rule, symbols
    from logicparse.released import keep_old_names
    from logicparse.tasks.labelled import LabelledTree
    from logicparse.tasks.prefix import END

keep_old_names()

__version__ = "1.0.0"
__all__ = [
    "END",
    "Facts",
    "Forest",
    "GoalError",
    "Grammar",
    "GrammarError",
    "GrammarWarning",
    "Graph",
    "Grid",
    "InputError",
    "LabelledTree",
    "Lattice",
    "LimitError",
    "Limits",
    "LogicParseError",
    "ParseError",
    "Prefix",
    "Repair",
    "Term",
    "Tree",
    "check",
    "evaluate",
    "forms",
    "from_data",
    "goal",
    "load",
    "loads",
    "pure",
    "query_trees",
    "read_log",
    "read_smiles",
    "read_story",
    "read_trees",
    "reestimate",
    "rule",
    "symbols",
    "to_data",
    "to_python",
    "train",
]
