"""Terms, unification, Horn clauses and built-ins, as kanren goals."""
