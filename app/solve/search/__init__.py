"""The search for good plans, on lines of any size."""
