"""`Grammar`: the one facade over notations, compiler, controller and forest."""

from __future__ import annotations

import functools
import math
import numbers
import random
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from logicparse.api.corpus import parse_many
from logicparse.api.forest import Forest, seeded
from logicparse.api.prefix import Prefix
from logicparse.api.repair import Repair
from logicparse.api.typed import typed_prefix
from logicparse.compiler.compiled import CompiledGrammar
from logicparse.compiler.modes import constrained_arguments
from logicparse.errors import GrammarError, GrammarWarning, InputError, Place, render
from logicparse.explain import lint
from logicparse.explain.notes import notes
from logicparse.explain.tables import Tables
from logicparse.explain.trace import Step
from logicparse.forest.request import Request
from logicparse.forest.tree import Tree, outward_tokens, outward_tree
from logicparse.forest.unpacking import RESULT_VARIABLES
from logicparse.grammar.facts import Facts
from logicparse.grammar.prolog.modules import start_in_module
from logicparse.grammar.prolog.operators import operators_of
from logicparse.grammar.prolog.predicates import PARSE
from logicparse.grammar.rules import Category, category_of, open_goal
from logicparse.inputs.edits import Cost, EditCosts
from logicparse.inputs.positions import Position
from logicparse.inputs.sources import Source, as_object
from logicparse.inputs.text.vocabulary import Vocabulary
from logicparse.limits import DEFAULT_LIMITS, Limits, collector_paused
from logicparse.logic.database import Builtin
from logicparse.logic.interop import Pure, as_builtin, as_goal
from logicparse.logic.library.loader import library
from logicparse.logic.syntax.reader import read_term
from logicparse.logic.terms import Signature, Term, Value, from_python, make, outward
from logicparse.logic.unify import Goal, rebuild
from logicparse.notation.features import read_category
from logicparse.notation.python.reading import copy_pure_relations, read_statements
from logicparse.notation.python.statement import Statement
from logicparse.notation.readers import read_grammar
from logicparse.notation.writers import write_grammar
from logicparse.query.answers import reported, solutions
from logicparse.query.relations import SIGNATURES
from logicparse.support.files import PathLike, clean, write_whole
from logicparse.tasks import generation, labelled, search
from logicparse.tasks.completion import Completion, completions
from logicparse.tasks.enumeration import enumerated
from logicparse.tasks.phrase import phrase
from logicparse.tasks.repair.cheapest import repairs
from logicparse.tasks.sampling import Sampler
from logicparse.tasks.surprisal import scores
from logicparse.tasks.texts import over, parse_kindly, with_tokens

Predicates = Mapping[str, Callable[..., Any]]
_MOST_ARGUMENTS = 12


class Grammar:
    """A compiled grammar. It never changes, pickles, and may be shared between threads.

    It is made from `Facts`, or from a list of statements such as `rule` makes.
    `predicates` maps a name, or "name/arity", to a function that returns a kanren goal or a truth value.
    """

    def __init__(
        self, facts: Facts | Iterable[Statement], *, predicates: Predicates | None = None, limits: Limits | None = None
    ) -> None:
        own = facts.copy() if isinstance(facts, Facts) else Facts()
        if not isinstance(facts, Facts):
            predicates = read_statements(facts, own, dict(predicates or {}))
        self._compile(own, predicates, limits or DEFAULT_LIMITS, "lp")
        self._warn()

    def _compile(
        self, facts: Facts, predicates: Predicates | None, limits: Limits, notation: str, earlier: Grammar | None = None
    ) -> None:
        self._predicates = copy_pure_relations(facts, dict(predicates or {}))
        self._notation = "lp" if notation == "ptml" else notation
        self._files: list[str] = []
        given: dict[Signature, Builtin] = {(PARSE, 3): functools.partial(phrase, self._request)}
        for key, function in self._predicates.items():
            name, _, arity = key.rpartition("/")
            arities = [int(arity)] if name and arity.isdecimal() else range(_MOST_ARGUMENTS + 1)
            given.update({(name if len(arities) == 1 else key, count): as_builtin(function) for count in arities})
        is_pure = all(isinstance(function, Pure) for function in self._predicates.values())
        with collector_paused():
            self._compiled: CompiledGrammar = CompiledGrammar(
                facts, library(), given, limits, earlier._compiled if earlier else None, is_pure
            )
            self._vocabulary = Vocabulary(self._compiled.lowered, self._compiled.program.word_ids, self._compiled.clock)
            self._operators = operators_of(facts)
            self._findings = list(lint.Linter(self._compiled).at_load())
        self._passed_over: list[lint.Finding] = []
        self._restarted: dict[Category, Grammar] = {}
        self._default: Request | None = None
        self._samplers: dict[Any, Sampler] = {}

    def _pass_over(self, cautions: Iterable[tuple[str, Place | None, str]]) -> None:
        self._passed_over = [lint.Finding("passed-over", *caution) for caution in cautions]

    def _warn(self) -> None:
        for finding in self._passed_over + self._findings:
            warnings.warn(render(*finding[1:]), GrammarWarning, stacklevel=3)

    def __getstate__(self) -> tuple[Any, ...]:
        return self._compiled.lowered.facts, self._predicates, self.limits, self._notation

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self._compile(*state)

    def __repr__(self) -> str:
        return f"<Grammar of {len(self._compiled.lowered.rules)} rules>"

    @property
    def facts(self) -> Facts:
        """A copy of the facts that the grammar was compiled from. Add to it, and `Grammar(facts)` makes a new one."""
        return self._compiled.lowered.facts.copy()

    @property
    def predicates(self) -> dict[str, Callable[..., Any]]:
        """The Python functions that it calls. Saved text only names them, so give these to `load`."""
        return dict(self._predicates)

    @property
    def limits(self) -> Limits:
        return self._compiled.limits

    @property
    def start(self) -> Value:
        """The start goal."""
        return outward(self._request().goal)

    def extend(
        self, text: str | Iterable[Statement], notation: str | None = None, *, normalize: bool = False
    ) -> Grammar:
        """A new grammar with these statements too. A text is in this grammar's notation unless said otherwise."""
        if notation is None:
            is_lp = not isinstance(text, str) or self._notation.endswith("cfg") and ("-->" in text or ":-" in text)
            notation = "lp" if is_lp else self._notation
        facts, predicates = self.facts, self._predicates
        with collector_paused():
            if isinstance(text, str):
                cautions = read_grammar(Place("<extension>", clean(text), 0), notation, facts, self.limits).warnings
            else:
                cautions, predicates = [], read_statements(text, facts, predicates)
        settle_weights(facts, notation, normalize)
        extended = object.__new__(Grammar)
        extended._compile(facts, predicates, self.limits, self._notation, None if normalize else self)
        extended._pass_over(cautions)
        extended._warn()
        return extended

    def _goal(self, start: Value) -> Value:
        if not isinstance(start, str):
            return from_python(start)
        start = str(start)  # it may be a symbol
        if self._compiled.named(start):
            return start
        if self._compiled.lowered.shapes and ("[" in start or "/" in start) and "{" not in start:
            return read_category(start, self.limits)
        return (
            start
            if start.isidentifier()
            else start_in_module(self._read(start, "<start>")[0], self._compiled.lowered.defined)
        )

    def _read(self, text: str, name: str = "<query>") -> tuple[Value, dict[str, Value]]:
        """A term with the grammar's operators and strings, and its named variables."""
        return read_term(text, self._operators, name, self.limits, dialect=self._compiled.lowered.procedures.dialect)

    def _request(self, start: Value = None, directed: bool = False, whole: bool = False) -> Request:
        is_default = start is None and not directed and not whole
        if is_default and self._default:
            return self._default
        goal = self._compiled.lowered.start if start is None else self._goal(start)
        if start is not None and self._compiled.lowered.needs_declaring(goal):
            return self._starting_at(category_of(goal))._request(goal, directed, whole)
        goal = self._compiled.start_goal(goal)
        variant = self._compiled.variant_for(goal, directed and bool(constrained_arguments(goal)), whole)
        request = Request(self._compiled, self._vocabulary, self._operators, goal, variant, None, grammar=self)
        self._default = request if is_default else self._default
        return request

    def _starting_at(self, category: Category) -> Grammar:
        """The same grammar, with a start that makes a nonterminal of clauses or takes one from a library."""
        if category not in self._restarted:
            facts = self.facts
            facts.start.rows.append((open_goal(category),))
            other = object.__new__(Grammar)
            other._compile(facts, self._predicates, self.limits, self._notation)
            self._restarted[category] = other
        return self._restarted[category]

    def _reading(
        self, source: Source, start: Value, at: Position = None, whole: bool = False, beam: float | None = None
    ) -> Request:
        if not self._compiled.is_tree_grammar:
            if at is not None:
                raise InputError("at= is for labelled tree grammars, which are written with ::=")
            request = over(self._request(start), source)
            if beam is not None and (
                isinstance(beam, bool) or not isinstance(beam, numbers.Real) or not float(beam) >= 0
            ):
                raise InputError(f"the beam must be a number that is not negative, not {beam!r}")
            if beam is None or beam == math.inf:
                return request
            request.compiled.lowered.procedures.refuse(request.goal, "a beam")
            return request._replace(beam=float(beam))
        if beam is not None:
            raise InputError("a beam prunes between words, so it cannot be used on an object")
        thing, starts = as_object(source, at)
        return self._request(start, whole=bool(whole))._replace(source=thing, starts=starts)

    def _for_sequences(self, what: str, start: Value) -> Request:
        if self._compiled.is_tree_grammar:
            raise GrammarError(f"{what} is for grammars of sentences and stories, not of labelled trees")
        request = self._request(start)
        request.compiled.lowered.procedures.refuse(request.goal, what)
        return request

    def parse(
        self,
        source: Source,
        *,
        start: Value = None,
        beam: float | None = None,
        at: Position = None,
        whole: bool = False,
    ) -> Forest:
        """Every parse of a sentence, a list of tokens or events, a lattice, or an object."""
        with self._compiled.working():
            return Forest(parse_kindly(self._reading(source, start, at, whole, beam)))

    def parse_many(
        self, sources: Iterable[Source], executor: Any = None, *, progress: bool = False, **options: Any
    ) -> Iterator[Forest]:
        """A forest for each source, in order, lazily. One that meets an error is false and has it as `error`."""
        self._request(options.get("start"))  # a bad start goal is no fault of any one input
        yield from parse_many(self, sources, executor, progress, options)

    def find(self, source: Source, *, start: Value = None, at: Position = None) -> Iterator[Tree]:
        """Every match inside a larger input, as a tree with its `span` and `elements`."""
        return map(outward_tree, search.find(self._reading(source, start, at)))

    def repair(
        self,
        source: Source,
        insert: Cost = 1,
        delete: Cost = 1,
        replace: Cost = 1,
        max_cost: float | None = None,
        *,
        start: Value = None,
    ) -> Iterator[Repair]:
        """The nearest inputs that parse, the cheapest first. A cost is a number or a function of the tokens."""
        self._for_sequences("repair", start)
        return map(Repair, repairs(self._reading(source, start), EditCosts(insert, delete, replace, max_cost)))

    def recognize(self, source: Source, classes: Iterable[Any], **options: Any) -> list[Any]:
        """Which of several start goals the input parses as: the answers of each in turn."""
        goals = [classes] if isinstance(classes, (str, Term)) else classes
        return [answer for goal in goals for answer in self.parse(source, start=goal, **options).answers()]

    def trace(self, source: Source, *, refusals: bool = False, **options: Any) -> Iterator[Step]:
        return self.parse(source, **options).trace(refusals)

    def completions(self, text: str, *, start: Value = None) -> list[Completion]:
        """What can finish the word that the text ends in, or come after it."""
        return completions(self._for_sequences("completions()", start), _typed(text))

    def begin(self, text: str = "", *, start: Value = None) -> Prefix:
        """A prefix, to be fed a token at a time. The text is read as `parse` would read it."""
        if _typed(text):
            return typed_prefix(self._for_sequences("begin()", start), text)
        return Prefix(self._for_sequences("begin()", start))

    def surprisal(self, tokens: Source, *, start: Value = None) -> list[float]:
        """In bits: one for each token, and then one for the end. They sum to the sentence's."""
        return scores(with_tokens(over(self._for_sequences("surprisal", start), tokens))).surprisals

    def generate(self, max_length: int | None = None, *, start: Value = None) -> Iterator[Any]:
        """Sentences as lists of tokens, shortest first; or terminal `LabelledTree`s, of at most that many nodes."""
        request = self._request(start, directed=True)
        if self._compiled.is_tree_grammar:
            return labelled.terminal_trees(self._compiled, request.goal, max_length)
        if request.compiled.lowered.procedures.first_under(request.goal) is not None:
            return map(outward_tokens, enumerated(request, max_length))
        return map(outward_tokens, generation.generate(request, max_length))

    def sample(
        self, seed: int | random.Random | None = None, *, start: Value = None, max_length: int | None = None
    ) -> list[Any]:
        """A random sentence, by its probability. Longer ones are thrown away: over 10,000, or 30 without weights."""
        request = self._for_sequences("sample", start)
        with self._compiled.working(), request.compiled.working():
            key = rebuild(request.goal, {}, {}, RESULT_VARIABLES)
            if key not in self._samplers or self._samplers[key].is_spoilt:
                self._samplers = {key: Sampler(request)}
            longest = max_length if max_length is not None else 10_000 if self._compiled.program.weighted else 30
            return outward_tokens(self._samplers[key].sample(seeded(seed), longest))

    def derivation(self, tree: Tree) -> list[labelled.LabelledTree]:
        """The tree forms from the start symbol to the terminal tree, a production at a time."""
        return labelled.derivation(self._compiled, tree)

    def query(self, text: str) -> Iterator[dict[str, Value]]:
        """The solutions of a goal over the grammar's clauses, in Prolog's order."""
        goal, names = self._read(text)
        names = reported(names)
        wanted = make("", tuple(names.values()))
        states = solutions(goal, self._compiled.database)
        rows = (outward(rebuild(wanted, state, {}, RESULT_VARIABLES)) for state in states)
        return (dict(zip(names, row.args, strict=True)) for row in rows)

    def relation(self, name: str) -> Callable[..., Goal]:
        """A predicate as a function that makes kanren goals. `relation("phrase")(goal, tokens)` is a parse."""
        return lambda *args: as_goal(
            Term(name, *args) if args else name, lambda goal, _: solutions(goal, self._compiled.database)
        )

    def check(self) -> list[lint.Finding]:
        """What is probably wrong with the grammar."""
        return self._check([])

    def _check(self, broken: list[Place]) -> list[lint.Finding]:
        with self._compiled.working():
            return self._passed_over + lint.Linter(self._compiled, frozenset(SIGNATURES), broken).everything()

    def notes(self) -> list[str]:
        """For a Prolog grammar: its dialect, its procedural nonterminals, and why."""
        return notes(self._compiled.lowered)

    def tables(self, *, start: Value = None) -> Tables:
        program = self._compiled.program
        category = program.category_ids[category_of(self._request(start).goal)]
        return Tables(program, category, functools.partial(self.tables, start=start))

    def dumps(self, notation: str = "lp") -> str:
        """The grammar as text: "lp" holds any grammar; "cfg", "pcfg" and "fcfg" hold what NLTK's do."""
        return write_grammar(self._compiled.lowered, notation)

    def save(self, path: PathLike, notation: str | None = None) -> None:
        """Write the grammar, by default in the notation that the file's name shows."""
        suffix = str(path).rpartition(".")[2].lower()
        text = self.dumps(notation or (suffix if suffix.endswith("cfg") or suffix == "pamps" else "lp"))
        with write_whole(path) as stream:
            stream.write(text)


def _typed(text: object) -> str:
    if not isinstance(text, str):
        raise InputError(f"expected a string, not a {type(text).__name__}", hint="give tokens to begin().feed(...)")
    return text


def settle_weights(facts: Facts, notation: str, normalize: bool) -> None:
    if normalize:
        lint.normalize(facts)
    elif notation == "pcfg" and all(weight >= 0 for _, weight in facts.weight.rows):
        for finding in lint.wrong_sums(facts):
            raise GrammarError(*finding[1:])
