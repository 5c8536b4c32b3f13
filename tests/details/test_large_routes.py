"""What only large inputs meet, on small ones: limits of memory, progress, workers, shortlists."""

import random
import re
from concurrent.futures import Executor, Future
from fractions import Fraction
from itertools import combinations, product
from math import comb, log

import numpy as np
import pytest

import wqtheory as wq
from tests.details.support import error_of
from tests.properties.test_blocks import random_genes
from wqtheory import Conventions, QuartetCounts, builders, inference, paper
from wqtheory.errors import LimitError
from wqtheory.inference import around_edges, blocks, gathering, gene_sets, tally, work
from wqtheory.inference.block_sums import BlockSums, Rules
from wqtheory.inference.dominant import weighed
from wqtheory.inference.edge_frequencies import EdgeFrequencies, edge_frequencies
from wqtheory.inference.gathering import gathered, tally_of
from wqtheory.inference.packed_genes import packed, topology_of
from wqtheory.inference.weights import row_weights
from wqtheory.inference.work import PoolOnDemand, Work, block_by_block
from wqtheory.values import memory

GENES = random_genes(random.Random(1), wq.RootedTree, 7, 5)
UNROOTED = [gene.unroot() for gene in GENES]
# For each function: what a refusal calls its job, and the bytes for that job on 7 taxa and 5 genes.
PLAIN = memory.scratch_bytes(7) + memory.matrix_bytes(7)
JOBS = {
    "wqdc": ("counting on", PLAIN),
    "wrtdc": ("counting on", PLAIN),
    "count_quartets": ("a table on", memory.scratch_bytes(7) + 8 * comb(7, 4)),
    "count_triples": ("a table on", memory.scratch_bytes(7) + 8 * comb(7, 3)),
    "recursive_wqdc": ("the recursion on", PLAIN + memory.recursion_bytes(7, 5)),
    "recursion_steps": ("the recursion on", PLAIN + memory.recursion_bytes(7, 5)),
}
ADVICE = "use fewer taxa, or raise the limit with --max-memory (max_memory= in Python)"


def run(name, genes=GENES, **options):
    result = getattr(inference, name)(genes, **options)
    return list(result) if name == "recursion_steps" else result


class Lazy(Executor):
    """Notes each task, and how many results were still to be fetched when it came."""

    def __init__(self):
        self.blocks, self.unfetched, self.most_unfetched = [], 0, 0

    def submit(self, task, genes, block, *rest):
        def fetch():
            self.unfetched -= 1
            return task(genes, block, *rest)

        self.blocks.append(block)
        self.unfetched += 1
        self.most_unfetched = max(self.most_unfetched, self.unfetched)
        future = Future()
        future.set_result(None)
        future.result = fetch
        return future


@pytest.mark.parametrize("name", JOBS)
def test_the_limit_of_memory_is_the_job_and_its_genes(name):
    job, needed = JOBS[name]
    needed += 5 * memory.gene_bytes(7)
    assert run(name, max_memory=needed) == run(name)
    said = error_of(run, name, max_memory=needed - 1)
    limit = f"{(needed - 1) / 2**30:.3g} GiB"
    expected = f"{job} 7 taxa needs about {memory.in_gib(needed)}, over the limit of {limit}; "
    if "recursi" in name:
        plain = memory.in_gib(PLAIN + 5 * memory.gene_bytes(7))
        assert said == f"{expected}{ADVICE}. Plain WQDC keeps no table, and would fit in {plain}"
    else:
        assert said == expected + ADVICE


@pytest.mark.parametrize(("leaves", "is_all"), [(28, True), (27, False)])
def test_a_refusal_says_if_it_has_not_read_everything(monkeypatch, leaves, is_all):
    monkeypatch.setattr(gathering, "_LEAVES_AFTER_A_REFUSAL", leaves)
    figure = memory.in_gib(PLAIN + 5 * memory.gene_bytes(7))
    start = "7 taxa needs about" if is_all else "at least 7 taxa needs at least"
    assert error_of(run, "wqdc", max_memory=1).startswith(f"counting on {start} {figure},")


@pytest.mark.parametrize("name", JOBS)
def test_the_limit_on_taxa(monkeypatch, name):
    monkeypatch.setattr(gathering, "MAX_MATRIX_TAXA", 7)
    assert run(name)
    monkeypatch.setattr(gathering, "MAX_MATRIX_TAXA", 6)
    too_many = "the genes have 7 taxa, over the limit of 6; use fewer taxa"
    assert error_of(run, name) == too_many
    assert (error_of(run, name, max_memory=1) == too_many) == (name in ("wqdc", "wrtdc"))


@pytest.mark.parametrize(
    ("kind", "size", "name"), [(wq.Tree, 4, "WQDC"), (wq.RootedTree, 3, "WRTDC")]
)
def test_a_refused_table_points_to_the_plain_algorithm(kind, size, name):
    genes = random_genes(random.Random(1), kind, 80, 1)
    plain = memory.scratch_bytes(80) + memory.matrix_bytes(80) + memory.gene_bytes(80)
    said = error_of(gathered, iter(genes), size, Work(max_memory=plain), "recursion")
    assert said.endswith(f"Plain {name} keeps no table, and would fit in {memory.in_gib(plain)}")


@pytest.mark.parametrize(("kind", "size"), [(wq.Tree, 4), (wq.RootedTree, 3)])
def test_genes_are_counted_in_batches_only_if_the_tables_fit(monkeypatch, kind, size):
    monkeypatch.setattr(gathering, "BATCH_SIZE", 2)
    genes, told = random_genes(random.Random(2), kind, 7, 7), []
    needed = PLAIN + 2 * memory.gene_bytes(7) + 3 * 8 * comb(7, size)
    found = gathered(iter(genes), size, Work(max_memory=needed, progress=told.append), "distances")
    assert told == [3, 3, 1]
    assert found.table == (paper.count_quartets if size == 4 else paper.count_triples)(genes)
    with pytest.raises(LimitError, match=re.escape(memory.in_gib(needed))):
        gathered(iter(genes), size, Work(max_memory=needed - 1), "distances")


def test_a_table_of_floats_is_added_to_genes_only_if_there_is_room(monkeypatch):
    monkeypatch.setattr(memory, "memory_needed", lambda taxa, size: taxa * size * 2**20)
    table, needed = QuartetCounts("abcd", [(0.5, 0, 0)]), 11 * 4 * 2**20

    def added(limit):
        return gathered(iter(UNROOTED), 4, Work(max_memory=limit), "distances", [table]).table

    assert added(needed) == table + paper.count_quartets(GENES)
    assert error_of(added, needed - 1).startswith("a table on 11 taxa needs about 0.0430 GiB, over")


def test_each_kept_tie_takes_64_bytes():
    counts = tally_of(QuartetCounts("abcde", [(1, 1, 0)] * 5), wq.Tree, "paper", Work())
    assert len(weighed(counts, "paper", 0, Work(max_memory=320), keep_ties=True).ties.weights) == 5
    assert len(weighed(counts, "paper", 0, Work(max_memory=1)).ties.weights) == 0
    assert error_of(weighed, counts, "paper", 0, Work(max_memory=319), keep_ties=True).startswith(
        f"at least 5 sets of taxa are tied, and keeping them needs at least {memory.in_gib(320)};"
    )


@pytest.mark.parametrize("name", JOBS)
@pytest.mark.parametrize("copies", [1, 30])
def test_the_executor_does_the_work_and_progress_adds_up_to_the_genes(name, copies):
    executor, told = Lazy(), []
    assert run(name, GENES * copies, executor=executor, progress=told.append) == run(
        name, GENES * copies
    )
    assert executor.blocks
    assert sum(told) == 5 * copies


@pytest.mark.parametrize("name", JOBS)
def test_progress_on_too_few_taxa_for_a_set(name):
    told = []
    run(name, ["(a,b);"] * 3, progress=told.append)
    assert told == [3]


def test_the_steps_of_the_recursion_get_every_option():
    options = {"threshold": 0, "method": "bme", "conventions": "mscquartets", "seed": 3}
    first, *rest = inference.recursion_steps(GENES[:2], **options)
    del options["threshold"]
    assert first.tree == paper.wqdc(GENES[:2], **options)
    assert set(rest[0].tree.taxa) == {*first.split.sides[0], min(first.split.sides[1])}


def test_counts_and_distances_get_the_conventions_and_the_seed():
    genes, rules = ["((a,b):0,c,d);", "((a,c):1,b,d);"], Conventions(contract_zero_edges=True)
    for count in (inference.count_quartets, paper.count_quartets):
        assert count(genes, conventions=rules)["a", "b", "c", "d"] == (0, 1, 0, 1)
    for count in (inference.count_triples, paper.count_triples):
        assert count(genes, conventions=rules)["a", "b", "c"] == (0, 1, 0, 1)
    counts, rules = QuartetCounts("abcd", [(2, 2, 0, 9)]), Conventions(unresolved="omit")
    for distances in (inference.dominant_distances, inference.dominant_distances_by_definition):
        found = {distances(counts, conventions=rules, seed=seed)["a", "b"] for seed in range(8)}
        assert sorted(found) == pytest.approx([2, 2 + log(4 / 3)])


def some_genes(taxa, genes=1):
    trees = random_genes(random.Random(3), wq.Tree, taxa, genes)
    return packed({topology_of(t, t.taxa): 1 for t in trees}, trees[0].taxa)


def blocks_of(genes, taxa, taken=0, kept_for_a_set=0, **options):
    whole = blocks.all_sets(taxa, 4)
    found = block_by_block(
        lambda _, block: block,
        genes,
        whole,
        Work(**options),
        taken=taken,
        kept_for_a_set=kept_for_a_set,
    )
    found = list(found)
    assert sum(map(blocks.number_of_sets, found)) == comb(taxa, 4)
    return found


def test_progress_is_told_of_each_block_in_proportion():
    told = []
    found = blocks_of(some_genes(9, 3), 9, max_memory=1, progress=told.append)
    shares = [3 * blocks.number_of_sets(block) / comb(9, 4) for block in found]
    assert told == pytest.approx(shares, abs=1 / 1024)
    assert sum(told) == 3
    assert len(found) > 1
    assert max(len(r) for block in found for r in block) <= 4


def test_a_block_is_halved_when_it_would_not_fit():
    """One group of 128 genes, on 10 taxa: each range has 7 of them, and there are 45 pairs."""
    for_a_gene = 3 * 8 * 10 + 45 * 4 // 8 + (7 + 2) * comb(9, 2) * 3 // 8 + comb(10, 4) // 16
    needed = 128 * for_a_gene + 10 * 10 * 10 + (300 + 7) * comb(10, 4)
    genes, options = some_genes(10), {"taken": 100, "kept_for_a_set": 7}
    assert len(blocks_of(genes, 10, max_memory=needed + 100, **options)) == 1
    assert len(blocks_of(genes, 10, max_memory=needed + 99, **options)) == 2


def test_workers_start_only_for_a_long_job_and_then_each_has_several_blocks(monkeypatch):
    genes, executor = some_genes(60), Lazy()
    cost = comb(60, 4) * (1 + 3)
    monkeypatch.setattr(work, "_LEAST_TASK", 1)
    monkeypatch.setattr(work, "_LEAST_SHARED", cost + 1)
    assert len(blocks_of(genes, 60, executor=PoolOnDemand(lambda: (executor, 3)))) == 1
    assert not executor.blocks
    monkeypatch.setattr(work, "_LEAST_SHARED", cost)
    blocks_of(genes, 60, executor=PoolOnDemand(lambda: (executor, 3)))
    sizes = list(map(blocks.number_of_sets, executor.blocks))
    assert sizes == sorted(sizes, reverse=True)
    assert comb(60, 4) / 24 < sizes[0] <= comb(60, 4) / 12
    assert executor.most_unfetched == 2 * 3
    assert len(blocks_of(genes, 60, executor=PoolOnDemand(lambda: (None, 3)))) == 1


@pytest.mark.parametrize("workers", [1, 2])
def test_only_several_workers_need_several_blocks(monkeypatch, workers):
    monkeypatch.setattr(work, "_LEAST_TASK", 1)
    monkeypatch.setattr(work, "_LEAST_SHARED", 1)
    found = blocks_of(some_genes(40), 40, executor=PoolOnDemand(lambda: (Lazy(), workers)))
    assert len(found) >= 8 if workers == 2 else len(found) == 1


def test_a_block_of_triples_stores_none_of_them():
    genes, whole = some_genes(10), blocks.all_sets(10, 3)
    needed = 128 * (3 * 8 * 10 + 45 * 4 // 8 + 120 // 16) + 10 * 10 * 10 + 300 * 120
    for limit, parts in [(needed, 1), (needed - 1, 2)]:
        found = block_by_block(lambda *_: None, genes, whole, Work(max_memory=limit), taken=0)
        assert len(list(found)) == parts


def test_blocks_wait_for_room(monkeypatch):
    monkeypatch.setattr(work, "_LEAST_TASK", 1)
    tight, roomy, genes = Lazy(), Lazy(), some_genes(30)
    blocks_of(genes, 30, executor=tight, max_memory=10**6)
    blocks_of(genes, 30, executor=roomy)
    assert tight.most_unfetched < roomy.most_unfetched == len(roomy.blocks)


@pytest.mark.parametrize("at_a_time", [7, 20, 1000])
def test_the_rows_come_in_parts_with_their_progress(monkeypatch, at_a_time):
    monkeypatch.setattr(tally, "_ROWS_AT_A_TIME", at_a_time)
    told = []
    parts = list(tally_of(GENES, wq.Tree, "paper", Work()).rows(Work(progress=told.append)))
    assert max(map(len, parts)) <= at_a_time
    assert (len(parts) == 1) == (at_a_time > comb(7, 4))
    assert told == pytest.approx([5 * len(part) / comb(7, 4) for part in parts])
    expected = paper.count_quartets(GENES).to_numpy().tolist()
    assert [row for part in parts for row in part.tolist()] == expected


@pytest.mark.parametrize("kind", [wq.Tree, wq.RootedTree])
@pytest.mark.parametrize(("missing", "polytomies"), list(product([0, 1], repeat=2)))
def test_counts_in_the_smallest_slices(monkeypatch, kind, missing, polytomies):
    monkeypatch.setattr(gene_sets, "_BYTES_IN_CACHE", 1)
    monkeypatch.setattr(around_edges, "_CELLS_AT_A_TIME", 1)
    monkeypatch.setattr(gathering, "_SMALL_TABLE", -1)
    monkeypatch.setattr(blocks, "FEW_SETS", 0)
    genes = random_genes(random.Random(4), kind, 6, 4)
    parse = wq.parse_tree if kind is wq.Tree else wq.parse_rooted_tree
    genes += [parse("(((t000,t003),t004),(t001,t005));")] * missing
    genes += [parse("((t000,t003,t004,t005),t001,t002);")] * polytomies
    count = paper.count_quartets if kind is wq.Tree else paper.count_triples
    expected = sum((count([gene]) for gene in genes[1:]), count(genes[:1]))
    first = count(genes[:1])
    expected += type(first)(first.taxa, first.to_numpy() * 1024)
    found = tally_of(genes + genes[:1] * 1024, kind, "paper", Work())
    assert found.counts(Work()) == expected
    (tree,) = random_genes(random.Random(5), kind, 6, 1)
    for edge in edge_frequencies(tree, found, conventions=Conventions(unresolved="omit")):
        rows = [expected[taxa][:3] for taxa in product(*edge.below, *edge.above)]
        assert edge.counts == tuple(map(sum, zip(*rows, strict=True)))
        assert edge.is_binary


@pytest.mark.parametrize(
    ("counts", "is_binary", "against", "is_contradicted"),
    [
        ((5, 6, 2), True, 6, True),
        ((5, 2, 5), True, 5, False),
        ((5, 6, 2), False, 4, False),
        ((10**14, 10**14 + 2, 0), True, 10**14 + 2, False),
        ((10**14, 10**14 + 3, 0), True, 10**14 + 3, True),
        ((0, 0, 0), True, 0, False),
    ],
)
def test_an_edge_is_contradicted_by_more_than_rounding(counts, is_binary, against, is_contradicted):
    edge = EdgeFrequencies(below=(), above=(), length=1, counts=counts, is_binary=is_binary)
    assert (edge.against, edge.is_contradicted) == (against, is_contradicted)


def test_edges_with_species_and_with_the_wrong_counts():
    counts, tree = QuartetCounts("abcde", [(4, 2, 1)] * 5), wq.parse_tree("((a,b):3,c,x);")
    (edge,) = edge_frequencies(tree, counts, species={"x": ["d", "e", "absent"]})
    assert (edge.counts, edge.length) == ((8, 4, 2), 3)
    assert "'x'" in error_of(list, edge_frequencies(tree, counts))
    for wrong in (counts, tally_of(counts, wq.Tree, "paper", Work())):
        assert "RootedTree with TripleCounts" in error_of(list, edge_frequencies(GENES[0], wrong))


@pytest.mark.parametrize("name", ["neighbor_joining", "balanced_minimum_evolution", "upgma"])
@pytest.mark.parametrize("step", [1, Fraction(1, 2**70)], ids=["apart", "too near for floats"])
@pytest.mark.parametrize("seed", range(3))
def test_a_shortlist_loses_no_best_choice(monkeypatch, name, step, seed):
    monkeypatch.setattr("wqtheory.builders.nj._FEW_NODES", 3)
    monkeypatch.setattr("wqtheory.builders.minimum_evolution._FEW_TAXA", 3)
    rng, taxa = random.Random(seed), "abcdefghi"
    cells = {pair: 1 + step * rng.randrange(4 + 50 * seed) for pair in combinations(taxa, 2)}
    distances = wq.DistanceMatrix.from_function(taxa, lambda x, y: cells[x, y])
    assert getattr(builders, name)(distances) == getattr(paper, name)(distances)


@pytest.mark.parametrize("unresolved", ["thirds", "omit"])
@pytest.mark.parametrize(
    "odd_row", [(2, 1, 0, 0), (0, 1, 0, 0), (1, 0, 1, 1), (1, 0, 2, 1), (0, 0, 0, 0)]
)
def test_weights_are_looked_up_only_if_all_sets_have_as_many_genes(odd_row, unresolved):
    rows, rules = [(0, 1, 2, odd_row[3])] * 69 + [odd_row], Conventions(unresolved=unresolved)
    counts = QuartetCounts("abcdefgh", rows)
    assert inference.dominant_distances(counts, conventions=rules) == (
        inference.dominant_distances_by_definition(counts, conventions=rules)
    )


def test_every_row_of_a_long_table_is_weighed():
    counts = QuartetCounts([f"t{i:02}" for i in range(32)], np.tile([2, 1, 0, 0], (comb(32, 4), 1)))
    assert np.allclose(row_weights(counts, Conventions()), log(2))


def test_a_block_may_have_only_taxa_that_are_on_no_gene():
    table = QuartetCounts("efghijkl", {tuple("ijkl"): (1, 2, 3)})
    found = gathered(iter([wq.parse_tree("((a,b),c,d);")]), 4, Work(), "distances", [table])
    assert found.counts(Work(max_memory=1)) == table + QuartetCounts("abcd", [(1, 0, 0)])


@pytest.mark.parametrize(("batches", "in_flight"), [(2, 2), (3, 3), (100, 4)])
def test_as_many_batches_are_in_flight_as_fit(monkeypatch, batches, in_flight):
    monkeypatch.setattr(gathering, "BATCH_SIZE", 1)
    monkeypatch.setattr(gathering, "_BATCHES_IN_FLIGHT", 3)
    monkeypatch.setattr(memory, "scratch_bytes", lambda _: 0)
    genes, executor, told = random_genes(random.Random(2), wq.Tree, 7, 12), Lazy(), []
    limit = batches * (memory.gene_bytes(7) + 3 * 8 * comb(7, 4))
    found = gathered(
        iter(genes), 4, Work(executor=executor, max_memory=limit, progress=told.append), "table"
    )
    assert found.table == paper.count_quartets(genes)
    assert (executor.most_unfetched, told) == (in_flight, [2] * 6)


@pytest.mark.parametrize(
    ("genes", "small", "is_kept"), [(127, 280, True), (128, 280, False), (128, 279, True)]
)
def test_a_small_table_replaces_a_whole_group_of_genes(monkeypatch, genes, small, is_kept):
    monkeypatch.setattr(gathering, "_SMALL_TABLE", small)  # 35 rows take 280 bytes
    found = gathered(iter(UNROOTED[:1] * genes), 4, Work(), "distances")
    assert (found.genes is not None, found.table is None) == (is_kept, is_kept)
    assert found.memory == (8 * 7 * 128 if is_kept else 280)


@pytest.mark.parametrize(("room", "is_kept"), [(8, True), (7, False)])
def test_only_a_small_table_stays_beside_the_genes(monkeypatch, room, is_kept):
    monkeypatch.setattr(gathering, "_TABLE_BESIDE_GENES", room)
    table = QuartetCounts("abcd", [(1, 2, 3)])
    found = gathered(iter(UNROOTED), 4, Work(), "distances", [table])
    assert (found.genes is not None) == is_kept
    assert found.counts(Work()) == table + paper.count_quartets(GENES)


@pytest.mark.parametrize(
    ("different", "times", "groups"),
    [(128, 1, (1,)), (129, 1, (1, 1)), (64, 2, (1,)), (65, 2, (2,)), (128, 13, (1, 4, 8))],
)
def test_genes_are_stored_in_the_fewest_groups(different, times, groups):
    trees = dict.fromkeys(random_genes(random.Random(6), wq.RootedTree, 7, different + 20))
    genes = {topology_of(tree, tree.taxa): times for tree in list(trees)[:different]}
    assert packed(genes, GENES[0].taxa).times == groups


def test_a_batch_is_at_least_as_large_as_its_table(monkeypatch):
    monkeypatch.setattr(gathering, "BATCH_SIZE", 1)
    monkeypatch.setattr(memory, "gene_bytes", lambda _: 100)  # 2 genes fit in a table's 280 bytes
    genes, told = random_genes(random.Random(2), wq.Tree, 7, 7), []
    limit = PLAIN + 2 * 100 + 3 * 280
    gathered(iter(genes), 4, Work(max_memory=limit, progress=told.append), "distances")
    assert told == [3, 3, 1]


def test_too_many_taxa_are_refused_at_the_first_gene(monkeypatch):
    monkeypatch.setattr(gathering, "MAX_MATRIX_TAXA", 6)
    monkeypatch.setattr(gathering, "_LEAVES_AFTER_A_REFUSAL", 0)
    genes = iter(UNROOTED)
    assert "at least 7 taxa" in error_of(gathered, genes, 4, Work(), "distances")
    assert list(genes) == UNROOTED[2:]


def test_weights_are_looked_up_for_counts_near_the_end_of_their_type():
    """Three times 22,000 does not fit the 16 bits that each count has."""
    sets = 8 * 23_000 + 1
    counts = np.array([[22_000], [1_000], [0], [0]], np.uint16).repeat(sets, axis=1)
    rules = Rules(conventions=Conventions(), seed=0, keep_ties=False, weighted=True)
    _, weights, keys = BlockSums((), (), rules)._weights((), counts, counts[0])
    assert weights[keys[0]] == pytest.approx(log(2 * 23 / 3))


def test_the_ties_come_in_the_order_of_the_table_as_small_whole_numbers():
    counts = tally_of(QuartetCounts("abcde", [(1, 1, 0)] * 5), wq.Tree, "paper", Work())
    ties = weighed(counts, "paper", 0, Work(), keep_ties=True).ties
    assert ties.sets.tolist() == list(map(list, combinations(range(5), 4)))
    assert (ties.sets.dtype, ties.columns.dtype) == (np.uint16, np.uint8)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("row", [(1e308, 1e-300, 0), (0.125, 0, 0), (1e-300, 0, 0)])
def test_a_weight_without_a_value_is_an_error_and_numpy_says_nothing(row):
    assert "the weight" in error_of(row_weights, QuartetCounts("abcd", [row]), Conventions())


def test_counts_around_an_edge_outgrow_64_bits():
    species = {x: [f"{x}{i:02}" for i in range(12)] for x in "abcd"}
    taxa = [sample for samples in species.values() for sample in samples]
    counts = QuartetCounts(taxa, np.tile([2**49 - 1, 1, 0, 0], (comb(48, 4), 1)))
    (edge,) = edge_frequencies(wq.parse_tree("((a,b),c,d);"), counts, species=species)
    assert edge.counts == (12**4 * (2**49 - 1), 12**4, 0)


def test_the_figure_for_plain_wqdc_includes_the_genes_after_the_refusal(monkeypatch):
    monkeypatch.setattr(memory, "recursion_bytes", lambda *_: 2**40)
    plain = memory.in_gib(PLAIN + 5 * memory.gene_bytes(7))
    assert error_of(run, "recursive_wqdc").endswith(f"would fit in {plain}")


def test_the_ties_of_all_the_blocks_count_towards_the_limit():
    genes = tally_of(
        ["((((a,b),c),d),(e,(f,g)));", "((((a,g),e),c),(f,(b,d)));"], wq.Tree, "paper", Work()
    )
    ties = len(weighed(genes, "paper", 0, Work(), keep_ties=True).ties.weights)
    said = error_of(weighed, genes, "paper", 0, Work(max_memory=64 * ties - 1), keep_ties=True)
    assert said.startswith(f"at least {ties} sets of taxa are tied")


def test_the_narrowest_blocks_have_half_as_many_taxa_in_their_first_range():
    found = blocks_of(some_genes(11), 11, max_memory=1)
    assert [max(len(block[place]) for block in found) for place in (0, 3)] == [2, 4]
