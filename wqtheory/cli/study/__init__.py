"""`wqtheory study`: the command, its inputs, its folder and its plots."""
