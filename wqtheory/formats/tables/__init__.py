"""Files with a row for each item: counts, weighted quartets, matrices and maps."""
