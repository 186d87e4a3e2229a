from logicparse.chart.controller cimport Chart
from logicparse.grammar.relations cimport Relations

cdef class Reading:
    cdef readonly Relations relations
    cdef readonly Chart chart
    cdef readonly object program, goal, pattern, constraints
    cdef readonly int category, symbol
    cdef public bint pruned
    cdef public int tops
    cdef object __weakref__
