"""A user's file, in stages that run once each.

bytes    packed.py                 unpack
text     text.py, source.py        decode
format   formats.py, drawn.py      a table, JSON, or a graph format
sample   sample.py                 from the first rows: separator.py, titles.py, then header.py
                                   or matrix_header.py
columns  columns.py, layout.py     which hold the labels, and the weights
rows     rows.py                   hold every row to that
values   labels.py, weights.py     cells become labels and exact numbers

The rules share `cells.py`, for what a column holds, and `names.py`, for what its name says.
`options.py` holds what the user says in place of a rule.
"""
