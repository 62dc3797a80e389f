"""The pages of a stored plan."""
