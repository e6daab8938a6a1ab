"""The files that a request brings: their names, their ZIP, and how they are read."""
