"""Files and overrides, as people save and type them, to validated cases."""
