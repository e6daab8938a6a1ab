"""Distributions, and the dependence between them."""
