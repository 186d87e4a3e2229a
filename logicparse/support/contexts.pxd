cimport cython

@cython.final
cdef class Managed:
    cdef object steps
