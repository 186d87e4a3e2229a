cimport cython
from logicparse.logic.arithmetic cimport apply_binary, evaluate, operation_code
from logicparse.logic.search.store cimport Store
from logicparse.logic.search cimport refs
from logicparse.logic.terms cimport Ref, Term, identical

cdef int HELD, SURVEYED

cdef class Pattern:
    cdef object build(self, Store store, list values)
    cdef bint match(self, Store store, list values, object term) except -1
    cdef bint admits(self, object term) except -1
    cdef object number(self, Store store, list values)

cdef class First(Pattern):
    cdef Py_ssize_t slot
    cdef object build(self, Store store, list values)
    cdef bint match(self, Store store, list values, object term) except -1

cdef class Again(Pattern):
    cdef Py_ssize_t slot
    cdef object build(self, Store store, list values)
    cdef bint match(self, Store store, list values, object term) except -1

cdef class Constant(Pattern):
    cdef object value
    cdef object build(self, Store store, list values)
    cdef bint match(self, Store store, list values, object term) except -1
    cdef bint admits(self, object term) except -1

@cython.locals(given=Term, own=Term)
cpdef bint may_equal(object constant, object term) except -1

cdef class Structure(Pattern):
    cdef str functor
    cdef tuple parts, older
    cdef Pattern first, last
    cdef int operation
    @cython.locals(args=list, index=Py_ssize_t, part=Pattern)
    cdef object build(self, Store store, list values)
    @cython.locals(given=Term, args=tuple, index=Py_ssize_t, part=Pattern)
    cdef bint match(self, Store store, list values, object term) except -1
    @cython.locals(slot=Py_ssize_t, inner=Term)
    cdef bint write(self, Store store, list values, Ref ref) except -1
    @cython.locals(given=Term)
    cdef bint admits(self, object term) except -1
    cdef object number(self, Store store, list values)

cdef class Deep(Pattern):
    cdef Term term
    cdef dict variables
    @cython.locals(bindings=dict, part=Pattern)
    cdef object build(self, Store store, list values)
    cdef bint match(self, Store store, list values, object term) except -1
