"""The kinds of background run. Each module has a `JOB`."""
