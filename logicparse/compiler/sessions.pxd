cimport cython
from logicparse.compiler.transitions cimport Transitions
from logicparse.support.contexts cimport Managed

cdef class Sessions:
    cdef readonly object limits, lock, worker, clock
    cdef public dict transitions

    @cython.final
    @cython.locals(transitions=Transitions, remembered=double)
    cdef int _rest(self, bint collects) except -1
