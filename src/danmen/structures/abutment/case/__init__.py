"""The abutment's keys, and the rules between them."""
