"""One file per kind of hazard. Each file's `KINDS` are found by the registry."""
