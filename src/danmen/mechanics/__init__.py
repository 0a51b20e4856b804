"""Arithmetic and statics that know no standard."""
