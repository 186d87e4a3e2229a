cimport cython
from logicparse.arrays cimport Index, Ints
from logicparse.grammar.relations cimport Relations

cdef int NONE, LEFT, RIGHT, STEP, NEXT, _WIDEST_ROW

cdef class Store:
    cdef readonly Relations relations
    cdef readonly Ints key, start, end, extents, members, runs, targets, links, first_link
    cdef readonly bint keeps_runs
    cdef Index known, bundles
    cdef Ints rows, row_of, unfiled
    cdef Py_ssize_t filed, row_width, rows_used
    cdef int floor, bundle_count
    cdef bint has_rows

    @cython.final
    cdef int begin_column(self, int position) except -1
    @cython.final
    @cython.locals(state=Py_ssize_t)
    cdef int add_state(self, int key, int start, int end) except -1
    @cython.final
    @cython.locals(state=int)
    cdef int hashed_state(self, int key, int start, int end) except -1
    @cython.final
    @cython.locals(entry=Py_ssize_t)
    cdef inline Py_ssize_t row(self, int key) except -2
    @cython.final
    @cython.locals(state=int)
    cdef inline int state_in(self, Py_ssize_t row, int key, int start, int end) except -1
    @cython.final
    cdef int open_with(self, int key, int start, int end, int corner, int step) except -1
    @cython.final
    @cython.locals(row=Py_ssize_t, target=Py_ssize_t, member=Py_ssize_t, state=int)
    cdef int extend_with(self, int key, int first, int last, int end, int phrase, int step) except -1
    @cython.final
    cdef int link_alone(self, int state, int phrase, int step) except -1
    @cython.final
    @cython.locals(run=Py_ssize_t)
    cdef inline int end_run(self, int phrase, int step, int first) except -1
    @cython.final
    @cython.locals(place=int, bundle=int, at=Py_ssize_t, size=Py_ssize_t, begin=Py_ssize_t, index=Py_ssize_t)
    cdef int join_bundle(self, int goal) except -1
    @cython.locals(run=Py_ssize_t, target=Py_ssize_t, member=Py_ssize_t, first=Py_ssize_t, state=int, link=int, links=cython.int[::1],
                   targets=cython.int[::1], first_link=cython.int[::1], unfiled=cython.int[::1])
    cpdef int file_links(self) except -1
