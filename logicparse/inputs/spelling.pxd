cimport cython

cdef Py_ssize_t _LONGEST_COMPARED

@cython.locals(longest=Py_ssize_t, shared=Py_ssize_t, letter=Py_UCS4)
cpdef bint is_unlike(str old, str new) except -1
