cimport cython
from logicparse.support cimport collector

cdef object new_object, KanrenVar, VariableType
cdef long long _DIGEST_BITS, _UNHASHABLE, _SIZE_WORTH_SHARING

@cython.final
cdef class Slot:
    cdef readonly int index

@cython.final
cdef class Ref:
    cdef object value
    cdef readonly long long stamp
    cdef int rank
    cdef unsigned char exposure, is_watched

@cython.final
cdef class String:
    cdef readonly str text

@cython.final
cdef class Term:
    cdef readonly str functor
    cdef readonly tuple args
    cdef readonly bint ground
    cdef unsigned char is_closed, is_surveyed
    cdef Py_ssize_t mark
    cdef readonly long long depth, size
    cdef long long digest

@cython.locals(inner=Term, digest=cython.longlong, size=cython.longlong, depth=cython.longlong, ground=bint, is_plain=bint)
cdef int fill(Term term, str functor, tuple args) except -1
@cython.locals(ref=Ref)
cdef int _hold(object value) except -1
@cython.locals(ref=Ref)
cpdef object deref(object term)
@cython.locals(term=Term)
cpdef Term make(str functor, tuple args)
@cython.locals(term=Term)
cpdef Term holding(str functor, tuple args)
cdef int _fill_with_any(Term term, str functor, tuple args) except -1
cdef bint _equal(Term first, Term second) except -1
@cython.locals(current=Term, inner=Term, result=Term, parts=list, stack=list, done=dict, index=Py_ssize_t)
cdef object _with_empty_list(object term, object empty)
cpdef object fresh()
cpdef bint is_var(object value) except -1
cpdef bint is_a(object term, str functor, Py_ssize_t arity) except -1
@cython.locals(left=Term, right=Term, pending=list, seen=set, index=Py_ssize_t)
cpdef bint identical(object first, object second) except -1
cpdef object make_list(object items, object tail=*)
@cython.locals(items=list, cell=Term)
cpdef tuple split_list(object term)
@cython.locals(found=dict, stack=list, seen=set, compound=Term)
cpdef list variables(object term)
@cython.locals(compound=Term)
cpdef bint is_frame(object term) except -1
@cython.locals(frame=Term)
cpdef object root_of(object term)
