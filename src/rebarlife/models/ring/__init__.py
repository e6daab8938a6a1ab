"""The cover as a thick ring around a swelling bar."""
