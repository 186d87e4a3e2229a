cimport cython
from logicparse.logic.database cimport Clause, Predicate
from logicparse.logic.search cimport refs, unchecked
from logicparse.logic.search.instructions cimport Code, Instruction, Layout, Link
from logicparse.logic.search.patterns cimport Pattern, may_equal
from logicparse.logic.search.stacks cimport Choice, Frame, Stacks

cdef int PROCEED, TEST

cdef class Resolver(Stacks):
    cdef readonly object database
    cdef dict links, names
    cdef tuple library_call

    @cython.final
    @cython.locals(patterns=tuple, values=list, args=list, index=Py_ssize_t, pattern=Pattern, link=Link)
    cdef Link load_call(self, Instruction instruction)
    @cython.final
    @cython.locals(link=Link)
    cdef Link look_up(self, str name, Py_ssize_t arity)
    @cython.final
    @cython.locals(clauses=list, first=Py_ssize_t, following=Py_ssize_t, barrier=Py_ssize_t, choice=Choice)
    cdef bint call_predicate(self, Predicate predicate) except -1
    @cython.final
    cdef Py_ssize_t next_fit(self, list clauses, Py_ssize_t first) except -1
    @cython.final
    @cython.locals(code=Code, position=Py_ssize_t, pattern=Pattern)
    cdef inline bint may_fit(self, Clause clause) except -1
    @cython.final
    @cython.locals(code=Code, frame=Frame, patterns=tuple, values=list, args=list, index=Py_ssize_t, pattern=Pattern)
    cdef bint try_clause(self, Clause clause, Py_ssize_t barrier) except -1
    @cython.final
    @cython.locals(index=Py_ssize_t)
    cdef object called_goal(self)
    @cython.final
    cdef bint is_in_library(self) except -1
