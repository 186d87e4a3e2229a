cimport cython
from logicparse.support cimport collector
from logicparse.support.arrays cimport Ints
from logicparse.logic.terms cimport Slot, Term, is_var, make
from logicparse.logic.templates cimport build
from logicparse.logic.unify cimport walk
from logicparse.compiler.transitions cimport Transitions
from logicparse.chart.controller cimport Chart
from logicparse.chart.reading cimport Reading
from logicparse.weights.passes cimport WeightPasses
from logicparse.compiler.codes cimport NONE

cdef int _BETWEEN_CHECKS, _EXEMPTED_DEPTH

@cython.final
cdef class Child:
    cdef tuple patterns
    cdef bint is_output
    cdef int in_answer, in_tree

@cython.final
cdef class RuleTemplate:
    cdef object name
    cdef tuple head, outward_head, children, solved
    cdef Py_ssize_t slots

cdef int NODE_SIZE, STATE, RULE, PARENT, WORD, LABELLED, SILENT, DERIVED, SKIPPED

@cython.final
cdef class Instance:
    cdef Reading reading
    cdef Chart chart
    cdef Transitions transitions
    cdef WeightPasses passes
    cdef object choose, clock
    cdef bint whole
    cdef public bint is_outward
    cdef Ints nodes, pending, words
    cdef list templates, choices, solutions, results
    cdef readonly int count
    cdef readonly list labels
    cdef readonly dict bindings

    @cython.locals(at=Py_ssize_t)
    cpdef tuple node(self, int number)
    cdef inline RuleTemplate template(self, int rule)
    @cython.locals(state=int, rule=int, parent=int)
    cpdef int list_nodes(self, int phrase, object choice) except -1
    cdef inline int put_off(self, int state, int kind, int parent, object choice) except -1
    @cython.locals(rule=int, right=int, step=int, kind=int, remaining=Py_ssize_t, children=tuple, child=Child, solved=tuple)
    cdef int put_off_children(self, int state, object choice) except -2
    @cython.locals(number=Py_ssize_t, state=int, rule=int)
    cpdef object unify(self, object goal)
    @cython.locals(values=list, head=tuple, patterns=tuple, solution=Term, index=Py_ssize_t, child=Child, kind=int, height=Py_ssize_t)
    cdef int apply(self, RuleTemplate rule, Py_ssize_t number) except -1
    @cython.locals(slot=Slot)
    cdef inline int match(self, object pattern, object value, list values) except -1
    cdef int equate(self, object one, object other) except -1

@cython.locals(compound=Term)
cdef bint _is_ground(object term) except -1
cdef object _apart(object frozen)
@cython.locals(compound=Term)
cdef int _exempt(object term, int depth) except -1
