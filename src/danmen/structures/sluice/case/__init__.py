"""The sluice's keys, and the rules between them."""
