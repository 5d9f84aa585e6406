"""A user's file, in stages that run once each.

bytes    packed.py                       unpack
text     text.py, source.py              decode
format   formats.py, drawn.py            a table, JSON, or a graph format
rows     sample.py, layout.py, rows.py   decide from the first rows, then hold all to that
columns  labels.py, weights.py           cells become labels and exact numbers

`options.py` holds what the user says in place of a guess.
"""
