# cython: boundscheck=False, wraparound=False
"""Depth-first search over Horn clauses, offered as a kanren goal."""

from __future__ import annotations

import gc
from collections.abc import Iterator
from typing import Any

from logicparse.errors import GoalError, LimitError, annotate
from logicparse.logic.database import Predicate
from logicparse.logic.exceptions import ball_of, instantiation_error, type_error
from logicparse.logic.search import refs
from logicparse.logic.search.blame import name_goal
from logicparse.logic.search.codes import (
    CALL,
    CATCH,
    COLLECT,
    COMMIT,
    CUT,
    DELIVER,
    FAIL,
    GATHER,
    LOCAL_CUT,
    NEGATE,
    ORDER_TESTS,
    PROCEED,
    SOFT_CUT,
    STOP,
    TEST,
    TICKS,
    TYPE_TESTS,
    UNCATCH,
)
from logicparse.logic.search.compiler import CONSTRUCTS, Compiler
from logicparse.logic.search.constraints import differ, frozen, recheck, thawed
from logicparse.logic.search.context import Context as Context
from logicparse.logic.search.instructions import Instruction, Layout, Link
from logicparse.logic.search.resolution import CONTROL as CONTROL
from logicparse.logic.search.resolution import Resolver
from logicparse.logic.search.stacks import Choice
from logicparse.logic.terms import CONS, NIL, Term, Value, arguments, is_var, make
from logicparse.logic.unify import CONSTRAINTS, Goal, State, rebuild, resolve

# Built-ins that may fail for want of a binding, without an error.
LOOKS_AT_BINDINGS = {*TYPE_TESTS, *ORDER_TESTS, *"is_list ground \\= =@= compare term_variables copy_term".split()}
_TICKS_OF_A_BUILT_IN = 32
_NOTHING = Instruction(STOP)


class Machine(Resolver):
    """One search.

    A built-in is called with the machine and its arguments, whose parts it reaches through `deref` or `value`. It
    returns a truth value, a goal to prove in its place, or an iterator of tuples to unify with the arguments in turn.
    """

    def __init__(self, context: Context, state: State) -> None:
        Resolver.__init__(self, state, context.database, context.clock)
        self.context = context
        self.optimistic = context.optimistic
        self.evaluation: Any = None
        self.steps = 0
        self.has_paused_collector = False

    def solve(self, goal: Value) -> Iterator[State]:
        """Yield a new state for each solution."""
        renaming: dict[Value, Any] = {}
        goal = self.transfer(goal, self.state, renaming)
        if CONSTRAINTS in self.state:
            pairs = self.transfer(self.state[CONSTRAINTS], self.state, renaming).args
            self.set(CONSTRAINTS, make("", ()))
            if not all([differ(self, pair.args[0], pair.args[1]) for pair in pairs]):  # noqa: C419  (no closure)
                return
        self.names = {ref: variable for variable, ref in renaming.items()}
        if self.deepest > 1000:
            self.context.longest_input = max(self.context.longest_input, self.deepest)
        while self.guarded_search(goal):
            goal = None
            yield self.solution()

    def solution(self) -> State:
        state = self.state.copy()
        own = tuple(self.names)
        if CONSTRAINTS in state:
            own += (state[CONSTRAINTS],)
        values = rebuild(make("", own), state, self.names.copy(), None).args
        for index, variable in enumerate(self.names.values()):
            if values[index] is not variable:
                state[variable] = values[index]
        if CONSTRAINTS in state:
            state[CONSTRAINTS] = values[len(values) - 1]
        return state

    def unify(self, first: Value, second: Value) -> bool:
        return self.equate(self.adopt(first), self.adopt(second))

    def value(self, term: Value) -> Value:
        """The term as it now stands, fit to be hashed, written and taken apart."""
        return resolve(self.adopt(term), self.state)

    def new_list(self, items: list[Value], tail: Value = NIL) -> Value:
        tail = refs.deref(self.adopt(tail))
        for index in range(len(items) - 1, -1, -1):
            tail = self.construct(CONS, (refs.deref(self.adopt(items[index])), tail))
        return tail

    def then(self, goal: Value, barrier: int = 0) -> int:
        """Prove a goal before what is left; its cuts are its own. A tuple stands for a call of its first item."""
        layout = Layout(None, None if self.current.layout is None else self.current.layout.place, None)
        compiler = Compiler(layout, None, self.limits)
        if type(goal) is tuple:
            first = compiler.whole(self.adopt(make("$then", goal[1:])))
            first.link = Link(first.goal.functor, len(goal) - 1, goal[0], None)
        else:
            first = compiler.whole(self.adopt(goal))
        self.leave_if_finished()
        self.frame = self.new_frame(layout.size, self.height)
        self.next = first
        return 0

    def offer(self, pattern: Value, answers: Iterator[tuple[Value, ...]]) -> bool:
        """Fail into a choice that unifies the pattern's arguments with each answer in turn."""
        args = arguments(self.adopt(pattern))
        choice = self.choose_call()
        choice.answers = (args, answers)
        return False

    def enter(self, goal: Value) -> bool:
        """Resolve a goal against its clauses, though its predicate is tabled."""
        self.link = self.load(goal, 0)
        return self.call_predicate(self.link.target)

    def resume(self, instructions: list[Instruction], values: tuple[Value, ...]) -> None:
        """Put back what `remaining` gave: for each instruction, a term whose arguments fill its slots."""
        for index in range(len(instructions) - 1, -1, -1):
            self.leave_if_finished()
            self.frame = self.new_frame(0, self.height)
            self.frame.values = list(refs.deref(values[index]).args)
            self.next = instructions[index]

    def guarded_search(self, goal: Value) -> bool:
        """Look for the goal's first solution; or, with no goal, for the next."""
        succeeded = False
        try:
            while True:
                try:
                    if goal is not None:
                        first, goal = goal, None
                        link = self.load(first, 0)
                        succeeded = link is None or self.call(link)
                    found = self.search(succeeded)
                    if self.current.operation == TEST:
                        self.current = _NOTHING  # its frame is gone, so no error can name it
                    self.spend()
                    return found
                except (GoalError, LimitError) as error:
                    culprit, layout = self.culprit()
                    succeeded = isinstance(error, GoalError) and self.recover(ball_of(error))
                    if not succeeded:
                        name_goal(error, culprit, None if layout is None else layout.place)
                        raise
        except RecursionError:
            raise self.limits.error("steps", "the nesting of searches") from None
        except Exception as error:
            culprit, layout = self.culprit()
            if layout is not None and layout.place is not None:
                annotate(error, f"in the clause at {layout.place}")
            raise
        finally:
            if self.has_paused_collector:
                gc.enable()
                self.has_paused_collector = False

    def search(self, succeeded: bool) -> bool:
        while True:
            if self.is_woken and succeeded:
                succeeded = recheck(self)
            if not succeeded:
                if self.height == 0:
                    return False
                succeeded = self.retry()
                continue
            instruction = self.next
            operation = instruction.operation
            if operation == STOP:
                return True
            if operation == PROCEED:
                self.leave_if_finished()
                continue
            self.current = instruction
            self.next = instruction.next
            if self.optimistic and instruction.inspects:
                self.require_bound(self.instance(instruction.goal))
            if operation == CALL:
                succeeded = self.call(self.load_call(instruction))
            elif operation == TEST:
                succeeded = instruction.holds(self, self.frame.values)
                if not succeeded and instruction.other is not None:
                    self.next = instruction.other
                    succeeded = True
            elif operation == CUT:
                self.cut(self.frame.barrier)
            else:
                succeeded = self.control(instruction, self.frame.values)

    def control(self, instruction: Instruction, values: list[Value]) -> bool:
        operation = instruction.operation
        slot = instruction.slot
        if operation == FAIL:
            return False
        if operation == COMMIT:
            self.cut(values[slot])
        elif operation == LOCAL_CUT:
            self.cut(values[slot] + 1)
        elif operation in (SOFT_CUT, UNCATCH):
            choice = self.choices[values[slot]]
            choice.then = None
            if values[slot] == self.height - 1:
                self.cut(self.height - 1)
        elif operation == COLLECT:
            pattern = instruction.args[0]
            values[slot + 1].append(frozen(self, pattern.build(self, values)))
            return False
        elif operation == DELIVER:
            pattern = instruction.args[0]
            found = [thawed(self, term) for term in values[slot + 1]]
            return pattern.match(self, values, self.new_list(found))
        elif operation == NEGATE and self.context.negation is not None:
            goal = self.instance(instruction.goal.args[0])
            self.next = instruction.other
            self.then((self.context.negation, goal))
        else:
            if slot >= 0:
                values[slot] = self.height
            if operation == GATHER:
                values[slot + 1] = []
            self.choose(None if operation == CATCH else instruction.other)
        return True

    def load(self, goal: Value, extra: int) -> Any:
        """The same for a goal, with the `extra` arguments of call/N; but a construct is compiled, and gives None."""
        goal = refs.deref(goal)
        if type(goal) is Term:
            compound = goal
            name, own = compound.functor, compound.args
        elif type(goal) is str:
            name, own = goal, ()
        else:
            raise _not_callable(goal)
        arity = len(own) + extra
        self.make_room(arity)
        args = self.args
        if len(own) == 0:
            for index in range(extra):
                args[index] = args[index + 1]
        else:
            for index in range(extra, 0, -1):
                args[len(own) + index - 1] = args[index]
        for index in range(len(own)):
            args[index] = refs.deref(own[index])
        if CONSTRUCTS.get(name) == arity:
            self.link = None
            self.then(self.construct(name, tuple(args[:arity])) if extra else goal)
            return None
        return self.look_up(name, arity)

    def call(self, link: Link) -> bool:
        while True:
            self.link = link
            self.count_step()
            target = link.target
            if type(target) is Predicate:
                predicate = target
                if link.is_library and not self.is_in_library():
                    self.library_call = (link.name, self.args[: link.arity], self.current.layout)
                if not predicate.tabled:
                    return self.call_predicate(predicate)
                link = self.load(self.construct("$tabled", (self.called_goal(),)), 0)
            elif target is None:
                link = self.load(self.args[0], link.arity - 1)
            else:
                result = self.call_builtin(link)
                if type(result) is bool:
                    return result
                if type(result) is tuple:
                    self.then(result)
                    return True
                if type(result) is not Term and type(result) is not str:
                    return self.offer(self.called_goal(), result)
                link = self.load(self.adopt(result), 0)
            if link is None:
                return True

    def call_builtin(self, link: Link) -> Any:
        self.ticks += _TICKS_OF_A_BUILT_IN
        if self.optimistic and link.name in LOOKS_AT_BINDINGS:
            self.require_bound(self.called_goal())
        args = self.args
        if link.arity == 2:
            return link.target(self, args[0], args[1])
        if link.arity == 3:
            return link.target(self, args[0], args[1], args[2])
        return link.target(self, *args[: link.arity])

    def retry(self) -> bool:
        barrier = self.height - 1
        choice = self.choices[barrier]
        self.go_back(choice)
        if choice.clauses is not None:
            self.count_step()
            clause = choice.clauses[choice.tried]
            choice.tried = self.next_fit(choice.clauses, choice.tried + 1)
            if choice.tried == len(choice.clauses):
                self.cut(barrier)
            return self.try_clause(clause, barrier)
        if choice.answers is not None:
            return self.next_answer(choice)
        self.cut(barrier)
        self.ticks += 1
        self.steps += 1
        if self.ticks > TICKS:
            self.current = choice.opener
            self.pause()
        return choice.then is not None

    def next_answer(self, choice: Choice) -> bool:
        self.ticks += _TICKS_OF_A_BUILT_IN
        self.count_step()
        args, answers = choice.answers
        answer = next(answers, None)
        if answer is None:
            choice.answers = None
            self.cut(self.height - 1)
            return False
        for index in range(len(args)):  # noqa: SIM110  (compiled, a generator is slow)
            if not self.equate(args[index], self.adopt(answer[index])):
                return False
        return True

    def recover(self, ball: Value) -> bool:
        """Go on from the newest catch/3 that is still running and takes the ball, if there is one."""
        instruction, frame = self.next, self.frame
        while ball is not None and instruction.operation != STOP:
            if instruction.operation == UNCATCH:
                height = frame.values[instruction.slot]
                choice = self.choices[height]
                self.cut(height + 1)
                self.go_back(choice)
                catcher = choice.opener.args[0]
                if catcher.match(self, frame.values, self.duplicate(ball)):
                    self.cut(height)
                    self.next = choice.opener.other
                    return True
            instruction, frame = frame.resume, self.frames[frame.parent]
        return False

    def count_step(self) -> int:
        self.steps += 1
        self.ticks += 1
        return self.pause() if self.ticks > TICKS else 0

    def pause(self) -> int:
        """What a long search sees to now and then. It makes no cycles, so Python's collector would only slow it."""
        if gc.isenabled():
            self.has_paused_collector = True
            gc.disable()
        self.tidy_trail()
        return self.spend()

    def spend(self) -> int:
        steps, self.steps, self.ticks = self.steps, 0, 0
        self.context.spend(steps, None if self.current.layout is None else self.current.layout.head)
        return 0

    def require_bound(self, goal: Value) -> None:
        if type(goal) is not Term or not self.value(goal).ground:
            raise GoalError("the outcome may depend on words that are not known yet")


def _not_callable(goal: Value) -> GoalError:
    if is_var(goal):
        return instantiation_error("the goal to call is unbound")
    error = type_error("callable", goal)
    error.message = f"{goal!r} cannot be called"
    return error


def add_arguments(goal: Value, extra: tuple[Value, ...]) -> Value:
    if type(goal) is Term:
        return make(goal.functor, goal.args + extra) if extra else goal
    if type(goal) is not str:
        raise _not_callable(goal)
    return make(goal, extra) if extra else goal


def prove(goal: Value, context: Context) -> Goal:
    """A Horn goal as a kanren goal: a function from a state to the states in which it holds."""
    return lambda state: Machine(context, state).solve(goal)
