"""A weighted grammar and a start goal as a language model, worked out when first needed and then kept."""

from __future__ import annotations

import contextlib
import functools
import math
from collections.abc import Callable, Iterator

from logicparse.chart.lines import LineReading
from logicparse.compiler.compiled import CompiledGrammar
from logicparse.compiler.program import Program
from logicparse.compiler.sessions import Variant
from logicparse.compiler.transitions import Transitions
from logicparse.errors import GoalError, GrammarError, LimitError
from logicparse.grammar.rules import category_of, describe, word_key
from logicparse.logic.terms import Token, Value
from logicparse.logic.unify import variant_key
from logicparse.weights.partition import partition_of
from logicparse.weights.passes import WeightPasses
from logicparse.weights.prefixes.finiteness import Grows, NotFinite
from logicparse.weights.prefixes.forward import Forward, Tails
from logicparse.weights.prefixes.network import Sums
from logicparse.weights.prefixes.terminals import exact_key
from logicparse.weights.prefixes.unfolding import Unfolding, bare_network

# How many meetings of a move and a label an unfolding may take, for each unit of the limit `bindings`.
_THOROUGH, _QUICK = 4.0, 0.2
_MOST_MODELS = 8
_MOST_REMEMBERED_SINCE = 100_000_000  # bytes


class Model:
    """`transitions` are those whose numbers the sums are in; with none, the sums are over bare symbols."""

    def __init__(self, variant: Variant, sums: Sums, transitions: Transitions | None = None) -> None:
        self.variant = variant
        self.sums = sums
        self.transitions = transitions
        self.has_examples: NotFinite | None = None  # why some of its words only stand for many
        self.is_spoilt = False
        self.most_remembered = transitions.bytes + _MOST_REMEMBERED_SINCE if transitions else 0

    @functools.cached_property
    def tails(self) -> Tails:
        return Tails(self.sums, self.transitions is None)

    @functools.cached_property
    def word_numbers(self) -> dict[Value, int]:
        return {exact_key(word): number for number, word in enumerate(self.sums.network.words)}

    def number_of(self, token: Token) -> int:
        """The network's word that the token is, or -1. An event is taken by the word that is its verb."""
        number = self.word_numbers.get(exact_key(token))
        return self.word_numbers.get(word_key(token), -1) if number is None else number

    @contextlib.contextmanager
    def session(self, compiled: CompiledGrammar, quiet: bool = False) -> Iterator[Transitions]:
        """As the grammar's own: after an error the transitions are dropped, and this model with them."""
        with compiled.session(self.variant, quiet, using=self.transitions) as transitions:
            was_spoilt, self.is_spoilt = self.is_spoilt, self.transitions is not None
            yield transitions
            self.is_spoilt = was_spoilt or self.transitions is not None and transitions.bytes > self.most_remembered

    def follow(self, reading: LineReading, passes: WeightPasses, beam: float = math.inf) -> Forward:
        """Have forward probabilities worked out at each position, as the reading completes it."""
        passes.order.unfolds = False
        forward = Forward(passes, self.tails, beam)
        reading.after_position = forward.complete
        return forward


def exact_model(compiled: CompiledGrammar, variant: Variant, goal: Value) -> Model:
    """The model that prefix probabilities come from, or an error that says why there is none."""
    _require_weights(compiled)
    try:
        model = finite_model(compiled, variant, goal)
        if model.has_examples:
            raise model.has_examples
    except NotFinite as reason:
        raise reason.refusal("exact prefix probabilities") from None
    require_finite_total(compiled, model, goal)
    return model


def require_finite_total(compiled: CompiledGrammar, model: Model, goal: Value) -> None:
    if model.sums.total == math.inf:
        hint = (
            "lower the weights of what repeats: a rule without a weight has 1, "
            "and so has each solution of a goal, each order of a group and each turn of a repetition"
        )
        program = compiled.program
        written = {program.backbone[index][0] for index, rule in enumerate(program.rules) if rule.weight is not None}
        if any(total > 1 + 1e-6 for head, total in partition_of(program).sums().items() if head in written):
            hint = f"load it with normalize=True, or {hint}"
        raise GrammarError(f"the weights of all trees of {describe(category_of(goal))} sum to infinity", hint=hint)


def finite_model(compiled: CompiledGrammar, variant: Variant, goal: Value, quick: bool = False) -> Model:
    """Raises `NotFinite`. What grows from the bottom up is tried again under the bindings of its callers."""
    if compiled.program_for(variant).is_context_free:
        return _kept(compiled, ("bare", variant), goal, lambda: _bare(compiled, variant, goal))
    try:
        return _unfolded(compiled, variant, goal, quick)
    except Grows as reason:
        directed = variant._replace(directed=True)
        if compiled.program_for(directed).modes.inheriting == compiled.program_for(variant).modes.inheriting:
            raise
        try:
            return _unfolded(compiled, directed, goal, quick)
        except NotFinite:
            raise reason from None


def beam_model(compiled: CompiledGrammar, variant: Variant, goal: Value) -> Model:
    """The exact model if it is quickly had. Otherwise the bare symbols are a fair guide to what lies ahead."""
    _require_weights(compiled)
    if compiled.is_pure and not compiled.program_for(variant).is_context_free:
        with contextlib.suppress(NotFinite):
            model = _unfolded(compiled, variant, goal, quick=True)
            if not model.has_examples and model.sums.total < math.inf:
                return model
    model = _kept(compiled, ("bare", variant), goal, lambda: _bare(compiled, variant, goal))
    if model.sums.total < math.inf:
        return model
    return _kept(compiled, ("scaled", variant), goal, lambda: _bare(compiled, variant, goal, scaled=True))


def _require_weights(compiled: CompiledGrammar) -> None:
    if not compiled.program.weighted:
        raise GrammarError("this needs a grammar with weights", hint="write them as in  0.4 :: s --> s, pp.")


def _kept(compiled: CompiledGrammar, kind: object, goal: Value, build: Callable[[], Model]) -> Model:
    """A model is kept for the next sentence, and so is the reason that there is none."""
    key = (kind, variant_key(goal))
    with compiled.working():
        models = partition_of(compiled.program).models
        found = models.get(key)
        if found is None or isinstance(found, Model) and found.is_spoilt:
            try:
                found = build()
            except NotFinite as reason:
                found = reason
            if len(models) >= _MOST_MODELS:
                del models[next(iter(models))]
            models[key] = found
    if isinstance(found, Model):
        return found
    raise found.with_traceback(None)


def weights_of(program: Program) -> list[float]:
    return [1.0 if rule.weight is None else rule.weight for rule in program.rules]


def _bare(compiled: CompiledGrammar, variant: Variant, goal: Value, scaled: bool = False) -> Model:
    """If `scaled`, no category's weights sum to over 1, which makes every sum finite."""
    program = compiled.program_for(variant)
    weights = weights_of(program)
    if scaled:
        totals = partition_of(program).sums()
        weights = [weight / max(totals[head], 1) for weight, (head, _) in zip(weights, program.backbone, strict=True)]
    roots = [program.category_ids[category_of(goal)]]
    return Model(variant, Sums(bare_network(program), [*weights, 0.5], roots, compiled.clock))


def _unfolded(compiled: CompiledGrammar, variant: Variant, goal: Value, quick: bool) -> Model:
    def build() -> Model:
        program = compiled.program_for(variant)
        try:
            with compiled.session(variant, quiet=True, using=Transitions(program)) as transitions:
                unfolding = Unfolding(transitions, goal, compiled.limits.bindings * (_QUICK if quick else _THOROUGH))
                network, roots = unfolding.network()
            unfolding.terminals.refuse_strangers(network)
            model = Model(variant, Sums(network, weights_of(program), roots, compiled.clock), transitions)
        except (GoalError, LimitError) as error:
            if isinstance(error, LimitError) and error.limit == "seconds":
                raise
            raise NotFinite(f"in going through all that its rules can do, {error.message}", error.place) from None
        model.has_examples = unfolding.terminals.has_examples
        model.is_spoilt = not compiled.is_pure  # it serves once, since the predicates may answer otherwise next time
        return model

    return _kept(compiled, ("unfolded", variant, quick), goal, build)
