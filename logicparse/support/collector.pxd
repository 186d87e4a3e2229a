# Compiled, this file stands in for collector.py.
cdef extern from "Python.h":
    int PyObject_GC_IsTracked(object container)
    void PyObject_GC_UnTrack(void* container)

cdef inline bint exempt(object container) noexcept:
    if not PyObject_GC_IsTracked(container):
        return False
    PyObject_GC_UnTrack(<void*>container)
    return True

cdef inline bint is_walked(object value) noexcept:
    return PyObject_GC_IsTracked(value)

cdef inline tuple lasting(tuple parts):
    for part in parts:
        if PyObject_GC_IsTracked(part):
            return parts
    exempt(parts)
    return parts
