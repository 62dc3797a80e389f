"""Hazards: their definitions and measurements, crew advice, and what a plan exposes people to."""
