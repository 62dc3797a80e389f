"""A line as a workbook, and back.

`shapes` describes the model's types, `headings` and `cells` spell any part of them as a column and a value,
and `layout` says which sheet each part goes on. So a new key or kind of hazard needs no code here; a line in
`vocabulary` gives it a better heading.
"""
