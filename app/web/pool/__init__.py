"""A pool of good plans, and the rules of thumb that come from it."""
