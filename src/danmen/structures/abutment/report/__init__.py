"""The abutment's calculation sheet and drawings."""
