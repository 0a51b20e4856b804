"""The sluice's calculation sheet and drawings."""
