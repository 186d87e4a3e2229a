# Compiled, this file stands in for nodes.py. A test holds the two alike.
cdef extern from *:
    int NODE_SIZE "((int){8})"
    int SYMBOL "((int){0})"
    int CATEGORY "((int){1})"
    int RULE "((int){2})"
    int ORIGIN "((int){3})"
    int TRAITS "((int){4})"
    int WORD_BITS "((int){5})"
    int FAN "((int){6})"
    int VERDICT "((int){7})"
    int ASKS "((int){1})"
    int HAS_TEST "((int){2})"
    int HAS_FINISH "((int){4})"
    int GOES_ON "((int){1})"
    int MAY_END "((int){2})"
    int VERDICT_BITS "((int){2})"
    int MOVE_SIZE "((int){2})"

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
