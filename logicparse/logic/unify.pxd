cimport cython
from logicparse.logic.terms cimport Term, deref, fresh, identical, is_var, make
from logicparse.support cimport collector

cdef long long _VISITS_BEFORE_MARKING

cpdef object walk(object term, dict state)
@cython.locals(stack=list, seen=set, compound=Term, visits=cython.longlong)
cdef bint occurs(object variable, Term term, dict state) except -1
@cython.locals(compound=Term)
cpdef bint bind(object variable, object value, dict state, list trail) except -1
@cython.locals(left=Term, right=Term, pending=list, seen=set, index=Py_ssize_t, visits=cython.longlong)
cpdef bint unify_in_place(object first, object second, dict state, list trail)  except -1
cpdef int undo(dict state, list trail, Py_ssize_t height) except -1
cdef object renamed(object variable, dict renaming, list pool)
@cython.locals(current=Term, inner=Term, parts=list, stack=list, done=list, mark=Py_ssize_t, index=Py_ssize_t, changed=bint)
cpdef object rebuild(object term, dict state, dict renaming, list pool)
cpdef object resolve(object term, dict state)
cpdef object copy(object term, dict state)
cpdef bint constraints_hold(dict state) except -1
cpdef object freeze(object term, dict state, list pool)
@cython.locals(wrapper=Term)
cpdef object thaw(object frozen, dict state)
@cython.locals(extended=dict)
cpdef dict unified(object first, object second, object state)

@cython.final
cdef class _Equal:
    cdef object first, second

cpdef object eq(object first, object second)
