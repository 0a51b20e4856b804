"""Many cases at once: sweeps, tables of sites and comparisons."""
