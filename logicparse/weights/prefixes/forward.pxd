cimport cython
from logicparse.support.arrays cimport Floats, Index, Ints
from logicparse.chart.controller cimport Chart
from logicparse.weights.equations cimport exp, log, log_add
from logicparse.weights.passes cimport WeightPasses
from logicparse.weights.prefixes.sparse cimport Matrix, Multiplier, Vector
from logicparse.compiler.transitions cimport Transitions
from logicparse.chart cimport layout
from logicparse.compiler.codes cimport NONE

cdef int OF_LABEL, OF_CALL
cdef double INFINITY_

@cython.final
cdef class Tails:
    cdef bint is_bare, has_zeros
    cdef int labels
    cdef frozenset roots
    cdef Ints first, label
    cdef Floats weight
    cdef Matrix phrases, words, corners
    cdef Multiplier multiplier
    cdef int add_words(self, dict words) except -1

@cython.final
cdef class Forward:
    cdef Chart chart
    cdef Transitions transitions
    cdef WeightPasses passes
    cdef Tails tails
    cdef Index slots
    cdef Vector predictions, wanted, active, frontier
    cdef Ints first_row, begins, kept
    cdef Floats endings
    cdef int first_state, first_bundle, first_cell
    cdef double beam
    cdef readonly bint pruned

    @cython.locals(state=int, bundle=int, key=int, floor=double, weight=double, is_summed=bint)
    cpdef int complete(self, int position, bint begins) except -1
    @cython.locals(item=int)
    cdef inline int item_of(self, int goal) noexcept
    @cython.locals(slot=int)
    cdef inline double before(self, int goal, int tail) noexcept
    @cython.locals(item=int, tail=int, total=double)
    cdef inline double of_goal(self, int goal) noexcept
    @cython.locals(first=int, last=int, item=int, tail=int, member=int, total=double, largest=double, term=double,
                   weight=double, members=cython.p_int, extents=cython.p_int)
    cdef int take_bundle(self, int position, int bundle) except -1
    cdef inline int add_to_frontier(self, int row, double weight) except -1
    @cython.locals(first=Py_ssize_t, slot=Py_ssize_t, label=int)
    cdef int predict(self, int position, bint begins) except -1
    @cython.locals(goal=int, member=int, weight=double, members=cython.p_int, extents=cython.p_int)
    cdef int drop_goals(self, int position, int bundle, double floor) except -1
    @cython.locals(cell=int, wait=int, bundle=int, call=int, is_alive=bint, waits=cython.p_int, extents=cython.p_int)
    cdef int drop_waits(self, int position) except -1
    @cython.locals(at=Py_ssize_t, total=double, weight=double)
    cpdef double of_word(self, int position, int word) noexcept
    cpdef double of_end(self, int position) noexcept
    @cython.locals(found=Vector, first=Py_ssize_t, last=Py_ssize_t)
    cpdef dict of_words(self, int position)
    @cython.locals(first=Py_ssize_t, last=Py_ssize_t)
    cpdef double entropy(self, int position) except? -1
