"""The figures of each kind of result, as panels that a report or a notebook lays out."""
