"""The check dam's keys, and the rules between them."""
