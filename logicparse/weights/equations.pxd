cimport cython
from logicparse.support.arrays cimport Floats
from logicparse.chart.controller cimport Chart

cdef extern from "math.h":
    cpdef double exp(double x) noexcept
    cpdef double log(double x) noexcept

cdef double INFINITY_

cpdef double log_add(double first, double second) noexcept

@cython.final
cdef class System:
    cdef readonly Floats cells
    cdef readonly Py_ssize_t size
    cdef Chart chart
    @cython.locals(row=Py_ssize_t)
    cpdef int clear(self, Py_ssize_t size) except -1
    cpdef int add_term(self, Py_ssize_t row, Py_ssize_t column, double factor) noexcept
    cpdef int add_constant(self, Py_ssize_t row, double amount) noexcept
    cpdef double value(self, Py_ssize_t row) noexcept
    @cython.locals(pivot=Py_ssize_t, row=Py_ssize_t, column=Py_ssize_t, size=Py_ssize_t, width=Py_ssize_t,
                   factor=double, total=double, cells=cython.p_double)
    cpdef bint solve(self) except -1
