"""A WQDC program for lesson 5: `python mywqdc.py GENES` prints a species tree in Newick."""

import sys

import wqtheory as wq


def my_wqdc(genes):
    return wq.wqdc(genes)  # put your own code in place of this line


if __name__ == "__main__":
    print(wq.to_newick(my_wqdc(wq.read_trees(sys.argv[1]))))
