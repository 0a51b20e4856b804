"""The buttress dam's calculation sheet and drawings."""
