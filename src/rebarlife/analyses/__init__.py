"""One module per question that a user can ask of a case."""
