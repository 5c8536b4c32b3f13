"""The definitions of docs/proofs/coq/Spec.v, run by the program that Coq extracts from them.

This file only translates values to and from the words that docs/proofs/coq/driver.ml describes.
"""

import subprocess
from contextlib import closing
from fractions import Fraction

import wqtheory as wq
from tests.support import ROOT

PROGRAM = ROOT / "build" / "coq" / "extracted"


def answers(*request):
    """Each line of the answer, as a list of (taxon numbers, fraction). The program ends with it."""
    assert PROGRAM.exists(), f"{PROGRAM} is missing: `make proofs` builds it"
    pipe = subprocess.PIPE
    with subprocess.Popen([PROGRAM], stdin=pipe, stdout=pipe, text=True) as process:
        try:
            process.stdin.write(" ".join(request))
            process.stdin.close()
            for line in process.stdout:
                yield [_entry(word) for word in line.split()]
            assert process.wait() == 0, f"the extracted program failed on {request}"
        finally:
            process.kill()


def _entry(word):
    taxa, fraction = word.split("=")
    top, bottom = fraction.split("/")
    return [int(x) for x in taxa.split(",")], Fraction(int(top, 2), int(bottom, 2))


def _number(x):
    return f"{x.numerator:b}/{x.denominator:b}"


def _list(words):
    words = list(words)
    return " ".join([str(len(words)), *words])


class Coq:
    """The extracted functions on these taxa. Each has its name in Spec.v."""

    def __init__(self, taxa):
        self.taxa = tuple(taxa)
        self._all = _list(map(self._taxon, self.taxa))

    def distance(self, tree):
        return self._matrix(self._table("distance", self._tree(tree)))

    def quartet_metrization(self, tree):
        return self._unrooted(self._table("quartet_metrization", self._tree(tree)))

    def inverse_quartet_metrization(self, tree):
        return self._unrooted(self._table("inverse_quartet_metrization", self._tree(tree)))

    def triple_metrization(self, height, tree):
        return self._rooted(self._table("triple_metrization", _number(height), self._tree(tree)))

    def inverse_triple_metrization(self, tree):
        return self._rooted(self._table("inverse_triple_metrization", self._tree(tree)))

    def weighted_quartets(self, tree):
        table = self._table("weighted_quartets", self._tree(tree))
        return {wq.Quartet(*four): weight for four, weight in table.items()}

    def weighted_triples(self, tree):
        table = self._table("weighted_triples", self._tree(tree))
        return {wq.Triple(*three): weight for three, weight in table.items()}

    def separating_count(self, tree, x, y):
        """The count for each edge."""
        table = self._table("separating_count", self._tree(tree), self._taxon(x), self._taxon(y))
        return {self._split(cluster): count for cluster, count in table.items()}

    def quartet_distance(self, weights):
        return self._matrix(self._table("quartet_distance", self._all, self._quartets(weights)))

    def triple_distance(self, height, weights):
        request = self._all, _number(height), self._triples(weights)
        return self._matrix(self._table("triple_distance", *request))

    # These four give the result of one run after another, for every way of breaking ties.

    def nj(self, d):
        return map(self._unrooted, self._tables("nj", self._all, self._rows(d)))

    def upgma(self, d):
        return map(self._rooted, self._tables("upgma", self._all, self._rows(d)))

    def wqds(self, weights):
        return map(self._unrooted, self._tables("wqds", self._all, self._quartets(weights)))

    def wrtds(self, height, weights):
        request = self._all, _number(height), self._triples(weights)
        return map(self._rooted, self._tables("wrtds", *request))

    # From Python's values to words.

    def _taxon(self, name):
        return str(self.taxa.index(name))

    def _tree(self, tree):
        lengths = tree.lengths
        if isinstance(tree, wq.Tree):  # written from the node next to its first taxon
            first = self.taxa[0]
            lengths = {
                frozenset(next(s for s in split.sides if (first in s) == _is_lone(first, split))): x
                for split, x in lengths.items()
            }

        def written(node):
            if len(node) == 1:
                return f"leaf {self._taxon(*node)}"
            below = [cluster for cluster in lengths if cluster < node]
            children = [c for c in below if not any(c < other for other in below)]
            return "node " + _list(f"{_number(lengths[c])} {written(c)}" for c in children)

        return written(frozenset(self.taxa))

    def _rows(self, d):
        return _list(_list(_number(d[x, y]) for y in self.taxa) for x in self.taxa)

    def _quartets(self, weights):
        return self._weights(
            ([*q.cherries[0], *q.cherries[1]], w) for q, w in weights.items() if q.resolved
        )

    def _triples(self, weights):
        return self._weights(
            ([*t.cherry, *set(t.taxa) - set(t.cherry)], w) for t, w in weights.items() if t.resolved
        )

    def _weights(self, rows):
        return _list(" ".join([*map(self._taxon, names), _number(w)]) for names, w in rows)

    # From answers to Python's values.

    def _tables(self, *request):
        with closing(answers(*request)) as lines:
            for entries in lines:
                table = {tuple(self.taxa[i] for i in taxa): x for taxa, x in entries}
                assert len(table) == len(entries)
                yield table

    def _table(self, *request):
        [table] = self._tables(*request)
        return table

    def _matrix(self, table):
        between = {frozenset(pair): x for pair, x in table.items()}
        return wq.DistanceMatrix.from_function(self.taxa, lambda x, y: between[frozenset((x, y))])

    def _split(self, cluster):
        return wq.Split(cluster, set(self.taxa) - set(cluster))

    def _unrooted(self, table):
        return wq.Tree(self.taxa, {self._split(cluster): x for cluster, x in table.items()})

    def _rooted(self, table):
        return wq.RootedTree(self.taxa, {frozenset(cluster): x for cluster, x in table.items()})


def _is_lone(taxon, split):
    return any(set(side) == {taxon} for side in split.sides)
