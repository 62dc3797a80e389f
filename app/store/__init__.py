"""Tables and queries, a file per subject."""
