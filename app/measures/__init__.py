"""Scores, rules and hazards. Each judges a day in readable code, and restates itself as arrays."""
