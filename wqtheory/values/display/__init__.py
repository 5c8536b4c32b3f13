"""How a value shows itself: as Newick, as a picture, or as a NetworkX graph."""
