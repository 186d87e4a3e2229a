cimport cython
from logicparse.chart cimport layout
from logicparse.support.arrays cimport Ints
from logicparse.chart.controller cimport Chart
from logicparse.compiler.codes cimport NONE
from logicparse.chart.layout cimport LOWEST, NO_MEMBER, SPOT, STRIP_SIZE, WIDTH

@cython.final
cdef class Strips:
    cdef Chart chart
    cdef Ints slots, records, goals
    cdef Py_ssize_t slots_done, bundles_done

    cdef int slot_of(self, int state) noexcept
    @cython.locals(slots=cython.p_int, targets=cython.p_int, slot=Py_ssize_t)
    cdef int extend_slots(self) except -1
    @cython.locals(extents=cython.p_int, bundle=int, first=int)
    cdef int extend_strips(self, int position) except -1
    @cython.locals(members=cython.p_int, lowest=int, highest=int, start=int, member=int, spot=Py_ssize_t,
                   at=Py_ssize_t)
    cdef int put_strip(self, int bundle, int first, int last) except -1
