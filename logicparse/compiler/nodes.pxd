# Compiled, this file stands in for nodes.py. A test holds the two alike.
cdef enum:
    NODE_SIZE = 8
    SYMBOL = 0
    CATEGORY = 1
    RULE = 2
    ORIGIN = 3
    TRAITS = 4
    WORD_BITS = 5
    FAN = 6
    VERDICT = 7
    ASKS = 1
    HAS_TEST = 2
    HAS_FINISH = 4
    GOES_ON = 1
    MAY_END = 2
    VERDICT_BITS = 2
    MOVE_SIZE = 2

cdef inline int symbol_of(int* nodes, Py_ssize_t node) noexcept:
    return nodes[NODE_SIZE * node + SYMBOL]

cdef inline int category_of(int* nodes, Py_ssize_t node) noexcept:
    return nodes[NODE_SIZE * node + CATEGORY]

cdef inline int rule_at(int* nodes, Py_ssize_t node) noexcept:
    return nodes[NODE_SIZE * node + RULE]

cdef inline int origin_of(int* nodes, Py_ssize_t node) noexcept:
    return nodes[NODE_SIZE * node + ORIGIN]

cdef inline int has_trait(int* nodes, Py_ssize_t node, int trait) noexcept:
    return nodes[NODE_SIZE * node + TRAITS] & trait

cdef inline int word_bits_of(int* nodes, Py_ssize_t node) noexcept:
    return nodes[NODE_SIZE * node + WORD_BITS]

cdef inline int fan_of(int* nodes, Py_ssize_t node) noexcept:
    return nodes[NODE_SIZE * node + FAN]

cdef inline int verdict_of(int* nodes, Py_ssize_t node) noexcept:
    return nodes[NODE_SIZE * node + VERDICT]
