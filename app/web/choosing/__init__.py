"""Choosing among good plans: hand edits, comparisons, trade-offs, training advice and weeks."""
