cimport cython
from logicparse.logic.search.compiler cimport Compiler
from logicparse.logic.search.instructions cimport Code, Layout
from logicparse.logic.terms cimport Ref, Term, deref, is_a, is_var

cdef int _FEW

@cython.final
cdef class Clause:
    cdef readonly object head, body, place, scope
    cdef readonly bint is_single_sided
    cdef Code code
    cdef tuple ground_args
    @cython.locals(compiler=Compiler)
    cdef Code compile(self, object database)

@cython.locals(compound=Term)
cdef object index_key(object term)

@cython.final
cdef class Predicate:
    cdef readonly list clauses
    cdef readonly dict indexes
    cdef tuple latest
    cdef public bint tabled
    cdef public tuple modes
    @cython.locals(best=list, position=Py_ssize_t, cell=Term, latest=tuple)
    cdef list candidates(self, list args, Py_ssize_t arity)
    @cython.locals(index=dict, found=list)
    cdef list narrowed(self, list best, Py_ssize_t path, object value)
    @cython.locals(clause=Clause, index=dict, open_clauses=list)
    cdef dict build_index(self, Py_ssize_t path)
