"""The queue, its workers and recovery."""
