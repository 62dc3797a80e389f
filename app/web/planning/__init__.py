"""Asking for a plan, and the runs that have been asked for."""
