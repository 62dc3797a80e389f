"""The papers' own algorithms, kept as baselines beside `auto`.

A module offers its methods in three dicts by method name: `METHODS` has the functions, `PARAMETERS` the model of
their settings, and `GUARDS` a check that refuses an unsuitable line before a run is queued.
"""
