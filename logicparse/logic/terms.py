"""Terms. An atom is a `str`, a number an `int` or `float`, and a variable is kanren's."""

from __future__ import annotations

import functools
import itertools
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, TypeAlias

from unification import Var

from logicparse.logic.empty import EMPTY
from logicparse.support import collector

# Any term: an atom, a number, a variable or a `Term`. Code tells them apart by `type`, which is beyond mypy.
Value: TypeAlias = Any
# The name and arity of a term or a predicate.
Signature: TypeAlias = tuple[str, int]
# One unit of input: a word, a number, an event, or the value of an element.
Token: TypeAlias = Any

NIL = "[]"
CONS = "[|]"
# Terms that share parts can be exponentially large; past this size, walks remember where they were.
SHARING_SIZE = 4096

_DIGEST_BITS = 2**42 - 1
_UNHASHABLE = -1  # the digest of a term that holds a Python value such as a dict
_SIZE_WORTH_SHARING = 32
_numbers = itertools.count()


class Variable(Var):  # type: ignore[misc]
    """A kanren variable that is compared by identity, which is many times faster."""

    __hash__ = object.__hash__
    __eq__ = object.__eq__

    def __new__(cls, name: str | None = None) -> Variable:
        variable = object.__new__(cls)
        if name is not None:
            variable.token = name
        return variable

    def __getattr__(self, attribute: str) -> str:
        if attribute != "token":
            raise AttributeError(attribute)
        self.token = f"_G{next(_numbers)}"
        return self.token

    def __reduce__(self) -> tuple[Value, ...]:
        return Variable, (self.token,)

    def __repr__(self) -> str:
        return self.token

    __str__ = __repr__


new_object: Any = object.__new__
KanrenVar: Any = Var
VariableType: Any = Variable


class Slot:
    """A variable of a stored clause: an index into the values of one use of the clause."""

    __slots__ = ("index",)

    def __init__(self, index: int) -> None:
        self.index = index


class Ref:
    """A variable of one search, which holds its own binding. search/store.py makes them, and none leaves a search."""

    __slots__ = ("exposure", "is_watched", "rank", "stamp", "value")
    value: Value  # None while it is unbound
    stamp: int
    exposure: int
    rank: int
    is_watched: bool

    @property
    def token(self) -> str:
        return f"_G{self.stamp}"


class String:
    """SWI-Prolog's string: text that is neither an atom nor a list. It prints in double quotes; `text` is its `str`."""

    __slots__ = ("text",)

    def __init__(self, text: str) -> None:
        self.text = text

    def __hash__(self) -> int:
        return hash(self.text) ^ 1

    def __eq__(self, other: object) -> bool:
        return type(other) is String and other.text == self.text

    def __reduce__(self) -> tuple[Value, ...]:
        return String, (self.text,)

    def __repr__(self) -> str:
        return term_text(self)


class Term:
    """A compound term, such as `Term("np", "dog", [1, 2])`. It is immutable; `str` gives Prolog text.

    A list is a term too: it can be iterated, and equals the Python list of its items.
    A frame or feature structure gives the value of a case by name: `label["NUM"]`.
    """

    __slots__ = ("args", "depth", "digest", "functor", "ground", "is_closed", "is_surveyed", "mark", "size")
    __match_args__ = ("functor", "args")
    functor: str
    args: tuple[Value, ...]
    ground: bool
    depth: int
    size: int
    digest: int
    # Scratch space for walks. A walk lists the terms that it has met, and `mark` may be a place in that list.
    mark: int
    is_closed: bool
    is_surveyed: bool

    def __init__(self, functor: str, *args: Value) -> None:
        _fill_with_any(self, str(functor), tuple([_converted(arg, False) for arg in args]))

    def __hash__(self) -> int:
        if self.digest == _UNHASHABLE:
            raise TypeError("this term holds a Python value that cannot be hashed")
        return self.digest

    def __eq__(self, other: object) -> bool:
        if type(other) is list:
            other = _converted(other, False)
        return type(other) is Term and _equal(self, other)

    def __bool__(self) -> bool:
        return True

    def __len__(self) -> int:
        return len(list(iter(self)))

    def __iter__(self) -> Iterator[Value]:
        items, tail = split_list(self)
        if tail != NIL:
            raise TypeError(f"{self.functor}/{len(self.args)} is not a list")
        return iter(items)

    def __getitem__(self, key: Any) -> Value:
        if not isinstance(key, str):
            return list(self)[key]
        return dict(cases(self))[key]

    def __reduce__(self) -> tuple[Value, ...]:
        return _from_table, _as_table(self)

    def __repr__(self) -> str:
        return term_text(self)

    def __str__(self) -> str:
        return term_text(self, True)


@functools.singledispatch
def term_text(term: object, whole: bool = False) -> str:
    """The writer, which is built on terms, registers itself here."""
    return object.__repr__(term)


def fill(term: Term, functor: str, args: tuple[Value, ...]) -> int:
    digest = hash(functor) & _DIGEST_BITS
    ground = True
    depth = 0
    size = 1
    is_plain = True  # no part is an object of the user's, through which a cycle could pass
    for arg in args:
        if is_plain and type(arg) is not str and type(arg) is not int:
            is_plain = not collector.is_walked(arg)
        if type(arg) is Term:
            inner = arg
            ground = ground and inner.ground
            depth = max(depth, inner.depth)
            size = min(size + inner.size, _DIGEST_BITS)
            digest = digest * 1000003 + inner.digest
        else:
            if type(arg) is not str and (type(arg) is Slot or is_var(arg)):
                ground = False
                if type(arg) is Ref:
                    _hold(arg)
            size += 1
            digest = digest * 1000003 + (hash(arg) & _DIGEST_BITS)
        digest = (digest ^ (digest >> 29)) & _DIGEST_BITS
    term.functor = functor
    term.args = args
    term.ground = ground
    term.depth = depth + 1
    term.size = size
    term.digest = digest
    term.mark = 0
    term.is_closed = term.is_surveyed = False
    if is_plain:
        collector.exempt(args)
        collector.exempt(term)
    return 0


def _hold(value: Value) -> int:
    """Note that a search's variable stands in a compound term."""
    while type(value) is Ref:
        ref = value
        ref.exposure = max(ref.exposure, 1)
        value = ref.value
    return 0


def deref(term: Value) -> Value:
    """What stands behind the bound variables of a search."""
    while type(term) is Ref:
        ref = term
        if ref.value is None:
            break
        term = ref.value
    return term


def make(functor: str, args: tuple[Value, ...]) -> Term:
    """A term from arguments that are terms already."""
    term = Term.__new__(Term)
    fill(term, functor, args)
    return term


def holding(functor: str, args: tuple[Any, ...]) -> Term:
    """A term over any Python values, as they are. If one cannot be hashed, the term is only for Python's use."""
    term = Term.__new__(Term)
    _fill_with_any(term, functor, args)
    return term


def _fill_with_any(term: Term, functor: str, args: tuple[Any, ...]) -> int:
    try:
        for arg in args:
            if type(arg) is Term:
                hash(arg)
        fill(term, functor, args)
    except TypeError:
        fill(term, functor, ())
        term.args = args
        term.digest = _UNHASHABLE
    return 0


def _equal(first: Term, second: Term) -> bool:
    if first.digest == _UNHASHABLE or second.digest == _UNHASHABLE:
        return first.functor == second.functor and first.args == second.args
    if first.digest != second.digest:
        return False
    return identical(first, second) or identical(_with_empty_list(first, NIL), _with_empty_list(second, NIL))


def compound(functor: str, args: Iterable[Value]) -> Value:
    """A term, or the bare atom if there are no arguments."""
    given = tuple(args)
    return make(functor, given) if given else functor


def fresh() -> Value:
    return new_object(VariableType)


def is_var(value: Any) -> bool:
    if type(value) is VariableType or type(value) is Ref:
        return True
    if type(value) is Term or type(value) is str or type(value) is int:
        return False
    return isinstance(value, KanrenVar)


def is_a(term: Value, functor: str, arity: int) -> bool:
    return type(term) is Term and term.functor == functor and len(term.args) == arity


def signature(term: Value) -> Signature:
    return (term.functor, len(term.args)) if type(term) is Term else (term, 0)


def arguments(term: Value) -> tuple[Value, ...]:
    return term.args if type(term) is Term else ()


def identical(first: Value, second: Value) -> bool:
    """Structural equality, in which 1, 1.0 and True all differ."""
    if first is second:
        return True
    if type(first) is not type(second):
        return False
    if type(first) is not Term:
        return bool(first == second)
    pending = [first, second]
    seen = None
    while pending:
        right = pending.pop()
        left = pending.pop()
        if left.digest != right.digest or left.functor != right.functor:
            return False
        if len(left.args) != len(right.args):
            return False
        if left.size > SHARING_SIZE and left.size > 8 * left.depth:
            if seen is None:
                seen = set()
            if (id(left), id(right)) in seen:
                continue
            seen.add((id(left), id(right)))
        for index in range(len(left.args)):
            one = left.args[index]
            other = right.args[index]
            if one is other:
                continue
            if type(one) is not type(other):
                return False
            if type(one) is Term:
                pending.append(one)
                pending.append(other)
            elif one != other:
                return False
    return True


def make_list(items: Sequence[Value], tail: Value = NIL) -> Value:
    for item in reversed(items):
        tail = make(CONS, (item, tail))
    return tail


def split_list(term: Value) -> tuple[list[Value], Any]:
    """The items of a list, and its tail: NIL if it is a proper list."""
    items = []
    while is_a(term, CONS, 2):
        cell = term
        items.append(cell.args[0])
        term = cell.args[1]
    return items, term


def list_items(term: Value) -> list[Value]:
    return split_list(term)[0]


def operands(term: Value, *operators: str) -> list[Value]:
    """The leaves of a nest of binary operators, left to right: the parts of a conjunction, say."""
    found, stack = [], [term]
    while stack:
        top = stack.pop()
        if type(top) is Term and top.functor in operators and len(top.args) == 2:
            stack.extend(reversed(top.args))
        else:
            found.append(top)
    return found


def conjunction(goals: Sequence[Value]) -> Value:
    result = goals[-1] if goals else "true"
    for goal in reversed(goals[:-1]):
        result = make(",", (goal, result))
    return result


def variables(term: Value) -> list[Value]:
    """The distinct variables, in order of first appearance."""
    found: dict[Any, None] = {}
    stack = [term]
    seen = set()
    while stack:
        top = stack.pop()
        if type(top) is Term:
            compound = top
            if compound.ground or id(compound) in seen:
                continue
            if compound.size > SHARING_SIZE:
                seen.add(id(compound))
            stack.extend(compound.args[::-1])
        elif is_var(top):
            found[top] = None
    return list(found)


def subterms(term: Value) -> Iterator[Value]:
    """The term and all its parts, in prefix order, repeats included."""
    stack = [term]
    while stack:
        top = stack.pop()
        yield top
        if type(top) is Term:
            stack.extend(reversed(top.args))


def transform(term: Value, change: Callable[[Any], Any]) -> Value:
    """Rebuild a term from the leaves up, passing each part through `change`."""
    done: list[Value] = []
    for part in reversed(list(subterms(term))):
        if type(part) is Term:
            part = make(part.functor, tuple([done.pop() for _ in part.args]))
        done.append(change(part))
    return done[0]


def _as_table(term: Term) -> tuple[list[Value], list[tuple[Any, ...]]]:
    """For a pickle: the leaves, and a row for each distinct compound, with the numbers of its arguments."""
    leaves: list[Value] = []
    rows: list[tuple[Any, ...]] = []
    numbers: dict[int, int] = {}  # by id: a row's number, or ~ a leaf's
    stack = [term]
    while stack:
        top = stack.pop()
        if id(top) in numbers:
            continue
        if type(top) is not Term:
            numbers[id(top)] = ~len(leaves)
            leaves.append(top)
        elif waiting := [arg for arg in top.args if id(arg) not in numbers]:
            stack += [top, *waiting]
        else:
            numbers[id(top)] = len(rows)
            rows.append((top.functor, *[numbers[id(arg)] for arg in top.args]))
    return leaves, rows


def _from_table(leaves: list[Value], rows: list[tuple[Any, ...]]) -> Term:
    done: list[Term] = []
    for functor, *numbers in rows:
        done.append(holding(functor, tuple([done[n] if n >= 0 else leaves[~n] for n in numbers])))
    return done.pop()


def _from_prefix_order(parts: list[Value]) -> Term:
    """Reads the pickles of release 1.0.0."""
    done: list[Value] = []
    for part in reversed(parts):
        done.append(make(part[0], tuple([done.pop() for _ in range(part[1])])) if type(part) is list else part)
    return done[0]


# A frame, root{case: value, ...}, is a term whose functor lists the cases and whose first
# argument is the root. FEATURES marks one that has been given every case that its kind can have.
FRAME = "{\x1f"
FEATURES = "[\x1f"


def make_frame(root: Value, pairs: Iterable[tuple[str, Value]], kind: str = FRAME) -> Term:
    given = list(pairs)
    functor = kind + "".join([name + "\x1f" for name, _ in given])
    return make(functor, (root, *[value for _, value in given]))


def sorted_frame(root: Value, pairs: Iterable[tuple[str, Value]]) -> Term:
    return make_frame(root, sorted(pairs, key=_case_name))


def _case_name(pair: tuple[str, Value]) -> str:
    return pair[0]


def is_frame(term: Value) -> bool:
    if type(term) is not Term:
        return False
    compound = term
    return len(compound.functor) > 1 and compound.functor[1] == "\x1f"


def root_of(term: Value) -> Value:
    if not is_frame(term):
        return term
    frame = term
    return frame.args[0]


def cases(term: Value) -> list[tuple[str, Value]]:
    if not is_frame(term):
        return []
    return list(zip(term.functor.split("\x1f")[1:], term.args[1:], strict=False))


def outward(term: Value) -> Value:
    """A result as Python is given it: the empty list in it is an empty sequence. `from_python` undoes this."""
    return _with_empty_list(term, EMPTY)


def _with_empty_list(term: Value, empty: Value) -> Value:
    if type(term) is not Term:
        return empty if term is EMPTY or type(term) is str and term == NIL else term
    hash(term)
    current = term
    parts: list[Value] = []
    stack: list[Any] = []
    done: dict[int, Term] = {}
    while True:
        if len(parts) < len(current.args):
            part = current.args[len(parts)]
            if type(part) is Term:
                inner = part
                part = done.get(id(inner)) if inner.size > _SIZE_WORTH_SHARING else None
                if part is None:
                    stack.append(current)
                    stack.append(parts)
                    current = inner
                    parts = []
                    continue
            elif part is EMPTY or type(part) is str and part == NIL:
                part = empty
            parts.append(part)
            continue
        result = current
        for index in range(len(parts)):
            if parts[index] is not current.args[index]:
                result = make(current.functor, tuple(parts))
                break
        if not stack:
            return result
        if current.size > _SIZE_WORTH_SHARING:
            done[id(current)] = result
        parts = stack.pop()
        current = stack.pop()
        parts.append(result)


def from_python(value: Any) -> Value:
    """A term for a Python value: a sequence is a list, and a dict a frame rooted at its "verb"."""
    return _converted(value, True)


def _converted(value: Any, inward: bool) -> Value:
    """Unless it is on its way `inward`, an empty list stays an empty sequence."""
    if type(value) is str or type(value) is int:
        return value
    if type(value) is Term:
        return _with_empty_list(value, NIL) if inward else value
    if type(value) is dict and all(type(key) is str and type(part) is str for key, part in value.items()):
        # Most events are flat, and this is several times quicker for them.
        return sorted_frame(value.get("verb", "{}"), [pair for pair in value.items() if pair[0] != "verb"])
    done: list[Value] = []
    open_ids: set[int] = set()
    shared: dict[int, tuple[Any, Value]] = {}  # by id: the value, held so that its id stays its own, and its term
    stack: list[tuple[Any, bool]] = [(value, False)]
    while stack:
        top, expanded = stack.pop()
        if type(top).__module__ == "numpy" and hasattr(top, "tolist"):
            top = top.tolist()
        if top is EMPTY or isinstance(top, (list, tuple)) and not top:
            done.append(NIL if inward else EMPTY)
        elif not isinstance(top, (list, tuple, dict)):
            done.append(_converted(top, inward) if type(top) is Term else _constant(top))
        elif id(top) in shared:
            done.append(shared[id(top)][1])
        elif not expanded:
            if id(top) in open_ids:
                raise ValueError("a value that contains itself cannot be a term")
            open_ids.add(id(top))
            stack.append((top, True))
            stack.extend([(part, False) for part in (top.values() if isinstance(top, dict) else top)])
        else:
            open_ids.remove(id(top))
            parts = [done.pop() for _ in top]
            if isinstance(top, dict):
                pairs = dict(zip(map(str, top), parts, strict=True))
                done.append(sorted_frame(pairs.pop("verb", "{}"), pairs.items()))
            else:
                done.append(make_list(parts))
            shared[id(top)] = top, done[len(done) - 1]
    return done[0]


def _constant(value: Any) -> Value:
    if value is None or isinstance(value, bool):
        return "null" if value is None else str(value).lower()
    if isinstance(value, str):
        return "".join([value])  # `str` would give the name of an enum's member, and not its text
    for plain in (int, float):
        if isinstance(value, plain):
            return plain(value)
    return value
