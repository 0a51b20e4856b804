"""The registry, and one folder per structure."""
