"""Find the cheapest passing section, prove it, and explain it."""
