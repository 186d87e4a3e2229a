cimport cython
from logicparse.support.arrays cimport Floats, Ints, Loan
from logicparse.compiler.transitions cimport Transitions

cdef double INFINITY_

@cython.final
cdef class Viterbi:
    cdef readonly Floats weight, priority, size
    cdef readonly Ints link
    cdef Transitions transitions
    cdef Loan loan
    cpdef int cover(self, Py_ssize_t states) except -1
    cpdef int forget(self, int state) noexcept
    cpdef int take_as_given(self, int state, double priority, double weight, double size) noexcept
    @cython.locals(priority=double, weight=double, size=double, at=Py_ssize_t)
    cpdef bint offer(self, int state, int left, int right, int step, double margin) noexcept
    @cython.locals(index=Py_ssize_t, rounds=Py_ssize_t, changed=bint, margin=double)
    cpdef int settle(self, Ints within, Py_ssize_t begin, Py_ssize_t end) except -1
