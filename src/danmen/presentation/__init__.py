"""The tables, phrases and sketches that the structures' reports share."""
