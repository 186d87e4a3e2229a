"""What a finished chart holds: counts, weights, trees, answers, queries and explanations."""
