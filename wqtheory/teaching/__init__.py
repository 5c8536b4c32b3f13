"""Derivations and pictures. The `plot_` functions need Matplotlib, the extra `plot`."""

from wqtheory.teaching.explanation import Explanation, explain
from wqtheory.teaching.gene_pictures import plot_gene_trees
from wqtheory.teaching.inference_pictures import plot_recursion, plot_weights
from wqtheory.teaching.page import explanation_page
from wqtheory.teaching.path_picture import plot_path
from wqtheory.teaching.quartet_pictures import plot_quartet, plot_resolutions
from wqtheory.teaching.sample_size import enough_genes
from wqtheory.teaching.shapes import rooted_tree_shapes, tree_shapes
from wqtheory.teaching.symbols import with_symbols
from wqtheory.teaching.tree_pictures import plot_remetrization, plot_tree

__all__ = [
    "Explanation",
    "enough_genes",
    "explain",
    "explanation_page",
    "plot_gene_trees",
    "plot_path",
    "plot_quartet",
    "plot_recursion",
    "plot_remetrization",
    "plot_resolutions",
    "plot_tree",
    "plot_weights",
    "rooted_tree_shapes",
    "tree_shapes",
    "with_symbols",
]
