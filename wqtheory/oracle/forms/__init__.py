"""Matrices, counts and weights in the forms that people have them in.

What carries the names of taxa is read by those names. What carries none is read by position, in
the sorted order of the taxa. A reader here serves inputs and candidates alike, and raises
`WqtheoryError` for what it cannot read. No other library is imported to recognise its objects.
"""
