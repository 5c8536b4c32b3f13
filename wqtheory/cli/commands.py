"""The list of commands."""

# The command NAME is `configure_NAME(parser)` and `run_NAME(arguments)` in its module, which is
# imported only when that command is asked for.
COMMANDS = (
    ("wqdc", "infer", "a species tree from gene trees (Algorithms 5.2 and 5.6)"),
    ("wqds", "infer", "a tree from weighted quartets (Algorithm 5.1)"),
    ("wrtdc", "infer", "a rooted species tree from rooted gene trees (Remark 5.4)"),
    ("wrtds", "infer", "a rooted tree from weighted triples (Remark 5.4)"),
    ("count", "infer", "the quartet frequencies of gene trees, as CSV"),
    ("verify", "verify", "could the paper's algorithm have produced this tree?"),
    ("check", "check", "test a program, stage by stage"),
    ("vectors", "vectors", "write the test vectors"),
    ("explain", "explain", "a theorem worked through for one pair of taxa"),
    ("simulate", "simulate", "gene trees under the multispecies coalescent"),
    ("study", "study.command", "the simulation study of Section 6"),
    ("examples", "examples", "copy the example gene trees and adapters into a folder"),
)
