"""One folder per structure, and what they have in common."""
