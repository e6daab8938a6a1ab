"""Numbers, units, quantities and text, as people write them."""
