cimport cython
from logicparse.support.arrays cimport Index, Ints
from logicparse.chart.store cimport Store
from logicparse.chart.layout cimport BUNDLE, CELL, ENTRY_NEXT, ENTRY_SIZE, MOVE, NEXT, WAIT_SIZE
from logicparse.compiler.codes cimport NONE

cdef int FEW_CELLS

cdef class Cells(Store):
    cdef readonly Ints cell_position, cell_symbol, cell_waits, cell_phrases, kept, waits
    cdef Ints cell_before, newest_cell, cells_here
    cdef Index crowded
    cdef set start_cells
    cdef readonly bint is_retired
    cdef Py_ssize_t steps_before

    @cython.locals(cell=int)
    cpdef int cell_at(self, int position, int symbol) noexcept
    cpdef int cell_of(self, int phrase) noexcept
    @cython.locals(cell=int, others=int, found=int, unlisted=int)
    cpdef int predict(self, int symbol, int position) except -1
    @cython.final
    cdef tuple cell_tables(self)
    @cython.final
    @cython.locals(table=Ints)
    cdef tuple saved_cells(self)
    @cython.final
    @cython.locals(table=Ints, given=Ints)
    cdef int restore_cells(self, tuple saved) except -1
    @cython.final
    @cython.locals(wait=Py_ssize_t)
    cdef int add_wait(self, int cell, int bundle, int move) except -1
    @cython.final
    @cython.locals(index=Py_ssize_t)
    cdef int keep_waits(self, int cell, Ints waits) except -1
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
    cpdef int predict_start(self, int symbol, int position) except -1
    @cython.final
    @cython.locals(ints=Py_ssize_t)
    cdef Py_ssize_t size(self) noexcept
