"""The words that the whole program shares: case, key, structure and result."""
