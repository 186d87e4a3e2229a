cimport cython

@cython.final
cdef class Detail:
    cdef readonly str kind
    cdef readonly object term, shown
    cdef public tuple live
    cdef readonly list tests, finishes
