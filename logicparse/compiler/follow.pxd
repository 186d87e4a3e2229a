cimport cython
from logicparse.support cimport pointers
from logicparse.support.arrays cimport Ints
from logicparse.compiler.codes cimport NEVER_PRECEDES, PRECEDES

@cython.final
cdef class EdgeLists:
    cdef Ints first, ends
    @cython.locals(first=cython.p_int, at=Py_ssize_t)
    cdef int sort(self, Py_ssize_t vertices, Ints edges) except -1

@cython.final
cdef class FollowSearch:
    cdef EdgeLists heads
    cdef Ints opened, height, path
    @cython.locals(first=cython.p_int, heads=cython.p_int, opened=cython.p_int, height=cython.p_int, path=cython.p_int,
                   size=int, depth=int, low=int, edge=int, head=int, index=int)
    cdef bint settle(self, unsigned char* flags, int category) noexcept
