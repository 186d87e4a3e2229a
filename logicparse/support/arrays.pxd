cimport cython
from logicparse.support cimport pointers

cdef Py_ssize_t _LARGEST_SPARE, _MAPPED_GROWTH, _WORTH_MAPPING, _SMALL_TABLE

@cython.final
cdef class Ints:
    cdef readonly object store
    cdef int* data
    cdef public bint is_eager
    cdef bint is_lent
    cdef readonly Py_ssize_t size, capacity
    cdef int hold(self, object store) except -1
    cpdef int reserve(self, Py_ssize_t wanted) except -1
    cpdef int append(self, int value) except -1
    @cython.locals(data=cython.p_int, index=Py_ssize_t)
    cpdef int extend_to(self, Py_ssize_t size, int value) except -1
    cpdef int cover(self, Py_ssize_t size) except -1
    @cython.locals(duplicate=Ints)
    cpdef Ints copy(self)
    @cython.locals(data=cython.p_int, given=cython.p_int, index=Py_ssize_t)
    cpdef int assign(self, Ints other) except -1

@cython.locals(numbers=Ints, number=int)
cpdef Ints consecutive(int first, int count)

@cython.final
cdef class Floats:
    cdef readonly object store
    cdef double* data
    cdef bint is_lent
    cdef readonly Py_ssize_t size, capacity
    cdef int hold(self, object store) except -1
    cpdef int reserve(self, Py_ssize_t wanted) except -1
    cpdef int append(self, double value) except -1
    cpdef int cover(self, Py_ssize_t size) except -1
    @cython.locals(index=Py_ssize_t)
    cpdef int extend_to(self, Py_ssize_t size, double value) except -1

@cython.final
cdef class Loan:
    cdef list stock
    cdef dict int_tables, float_tables
    @cython.locals(table=Ints)
    cpdef Ints ints(self, str name)
    @cython.locals(table=Floats)
    cpdef Floats floats(self, str name)
    @cython.locals(room=Py_ssize_t, ints=Ints, floats=Floats)
    cdef int give_back(self) except -1

@cython.final
cdef class Index:
    cdef object store
    cdef int* slots
    cdef long long mask, used
    cdef int floor
    cdef int hold(self, object store) except -1
    @cython.locals(mixed=cython.longlong, slot=cython.longlong)
    cdef inline long long slot_of(self, long long a, long long b, long long c) noexcept
    @cython.locals(value=int)
    cpdef int get(self, int a, int b, int c) noexcept
    @cython.locals(slot=cython.longlong)
    cpdef int set_default(self, int a, int b, int c, int value) except -1
    cpdef int forget_below(self, int floor) except -1
    @cython.locals(old=cython.p_int, old_store=object, slot=cython.longlong, size=cython.longlong)
    cdef int grow(self) except -1
    @cython.locals(duplicate=Index)
    cpdef Index copy(self)
