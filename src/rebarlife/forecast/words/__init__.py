"""How a forecast is put to its readers: labels, sentences and caveats."""
