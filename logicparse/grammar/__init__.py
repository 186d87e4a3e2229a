"""The facts, their lowering to plain rules, and the relations and tables compiled from those."""
