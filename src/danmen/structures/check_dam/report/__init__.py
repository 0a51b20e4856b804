"""The check dam's calculation sheet and drawings."""
