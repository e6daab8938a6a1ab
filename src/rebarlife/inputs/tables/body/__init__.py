"""Accounting for the rows and columns below the header."""
