"""Bounds, proofs that a plan is best, and proofs that none exists."""
