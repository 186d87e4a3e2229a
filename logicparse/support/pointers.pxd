# Compiled, this file stands in for pointers.py.
# A pointer holds only while its buffer is alive and keeps its size.
from cpython.buffer cimport PyBUF_WRITABLE, PyBuffer_Release, PyObject_GetBuffer

cdef inline unsigned char* octets(object store) except NULL:
    cdef Py_buffer view
    PyObject_GetBuffer(store, &view, PyBUF_WRITABLE)
    cdef void* first = view.buf
    PyBuffer_Release(&view)
    return <unsigned char*>first

cdef inline int* ints(object store) except NULL:
    return <int*>octets(store)

cdef inline double* floats(object store) except NULL:
    return <double*>octets(store)

cdef inline int* scratch(int* items) noexcept:
    return items

cdef extern from *:
    """
    #if defined(__GNUC__)
    #define logicparse_prefetch(items, index) __builtin_prefetch((items) + (index))
    #else
    #define logicparse_prefetch(items, index)
    #endif
    """
    void prefetch "logicparse_prefetch"(int* items, Py_ssize_t index) noexcept
