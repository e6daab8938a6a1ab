"""The tables in which an owner says what is wanted, done and paid."""
