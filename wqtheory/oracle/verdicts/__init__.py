"""A verdict on one result, for each stage."""
