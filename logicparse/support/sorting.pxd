cimport cython
from logicparse.support.arrays cimport Ints

@cython.final
cdef class CountingSort:
    cdef Ints places, unsorted
    @cython.locals(index=Py_ssize_t, key=Py_ssize_t, places=cython.p_int, unsorted=cython.p_int)
    cpdef int sort(self, Ints items, Ints keys) except -1
