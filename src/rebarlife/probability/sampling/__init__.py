"""Streams of points, and running estimates over them."""
