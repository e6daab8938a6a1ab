"""How chloride and carbon dioxide get to the bar."""
