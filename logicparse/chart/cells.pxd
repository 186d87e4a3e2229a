cimport cython
from logicparse.chart cimport layout
from logicparse.support.arrays cimport Ints
from logicparse.chart.links cimport Links
from logicparse.chart.layout cimport BEFORE, BUNDLE, CELL, CELL_SIZE, ENTRIES, ENTRY_NEXT, ENTRY_SIZE, MOVE, NEXT
from logicparse.chart.layout cimport POSITION, SYMBOL, WAITS, WAIT_SIZE
from logicparse.compiler.codes cimport NONE

cdef int FEW_CELLS, _FIRST_SLOTS
cdef long long _GOLDEN_RATIO, _BITS
cdef double _POSITIONS_FOR_MORE_ROOM, _UNITS_OF_A_STEP

cdef class Cells(Links):
    cdef readonly Ints cells, kept, waits
    cdef Ints newest_cell, cells_here, indexes, index_at
    cdef int cells_made
    cdef set start_cells
    cdef readonly bint is_retired
    cdef Py_ssize_t steps_before

    cpdef int cell_at(self, int position, int symbol) noexcept
    @cython.final
    @cython.locals(cell=int, cells=cython.p_int)
    cdef int find_cell(self, int position, int symbol) noexcept
    cpdef int cell_of(self, int phrase) noexcept
    @cython.locals(cell=int)
    cpdef int predict(self, int symbol, int position) except -1
    @cython.final
    @cython.locals(cell=int, at=Py_ssize_t, others=int, index=int, cells=cython.p_int)
    cdef int add_cell(self, int symbol, int position) except -1
    @cython.final
    @cython.locals(slots=cython.p_int, cells=cython.p_int, mask=cython.longlong, slot=cython.longlong, cell=int)
    cdef inline Py_ssize_t slot_of(self, Py_ssize_t index, long long symbol) noexcept
    @cython.final
    @cython.locals(index=Py_ssize_t, cell=int)
    cdef int make_index(self, int position, int slots) except -1
    @cython.final
    cdef int add_room_for_cells(self) except -1
    @cython.final
    @cython.locals(position=Py_ssize_t)
    cdef int forget_cells(self) except -1
    @cython.final
    cdef tuple save_cells(self)
    @cython.final
    @cython.locals(cells=Ints, waits=Ints, indexes=Ints)
    cdef int restore_cells(self, tuple saved) except -1
    @cython.final
    @cython.locals(wait=Py_ssize_t)
    cdef int add_wait(self, int cell, int bundle, int move) except -1
    @cython.final
    @cython.locals(index=Py_ssize_t)
    cdef int keep_waits(self, int cell, Ints waits) except -1
    @cython.locals(entry=int, phrases=list)
    cpdef list phrases_in(self, int cell)
    cpdef int first_wait(self, int cell) noexcept
    cpdef int cell_count(self) noexcept
    @cython.final
    @cython.locals(entry=Py_ssize_t)
    cdef int keep_phrase(self, int cell, int phrase) except -1
    @cython.locals(cell=int)
    cpdef bint is_awaited(self, int symbol, int position) noexcept
    @cython.locals(symbol=int)
    cpdef bint awaits(self, tuple symbols, int position) except -1
    @cython.locals(cell=int, cells=list)
    cpdef list cells_at(self, int position)
    @cython.locals(cell=int, symbols=list)
    cpdef list words_at(self, int position)
    cpdef int predict_start(self, int symbol, int position) except -1
    @cython.final
    @cython.locals(ints=Py_ssize_t)
    cdef Py_ssize_t size(self) noexcept
    @cython.final
    @cython.locals(limit=double)
    cdef double room(self) noexcept
    cpdef int check_room(self) except -1
