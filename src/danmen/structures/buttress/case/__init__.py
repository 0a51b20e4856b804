"""The buttress dam's keys, and the rules between them."""
