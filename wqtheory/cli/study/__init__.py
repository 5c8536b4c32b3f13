"""`wqtheory study`: the command, its inputs, its workers, its folder and its plots."""
