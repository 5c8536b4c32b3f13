"""Trees in Newick and NEXUS, and the tree objects of other libraries."""
