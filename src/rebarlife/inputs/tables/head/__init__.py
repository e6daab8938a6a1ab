"""What the rows at the top of a table say about its columns."""
