"""The checkers of the exercises. Students: reading on will spoil them.

A checker returns a word of praise, or raises `NotRight`. It never states the right answer.
"""

from math import exp, isclose, log
from warnings import catch_warnings

from forms import NotRight, NotYet, as_function, as_letters, as_number, as_numbers, as_quartet

import wqtheory as wq
from wqtheory import inference, oracle

TWO_DECIMALS = 0.01  # whether the student rounds or cuts off
TRY_THE_HINT = "Have another go, or open the hint."


def feedback(exercise, answer):
    """What to tell the student. It starts with "Right", "Not right" or "Not answered yet"."""
    if str(exercise) not in CHECKERS:
        raise ValueError(f"there is no exercise {exercise!r}; there are {', '.join(CHECKERS)}")
    try:
        return f"Right. {CHECKERS[str(exercise)](answer)}"
    except NotYet:
        return "Not answered yet. Put your answer in place of the dots, and run the cell again."
    except NotRight as reason:
        return f"Not right. {reason}"


def compare(found, right, slips, tolerance=TWO_DECIMALS):
    """`slips` pairs each wrong answer that we foresee with what to say about it."""

    def matches(numbers):
        return all(abs(x - y) <= tolerance for x, y in zip(found, numbers, strict=True))

    if not matches(right):
        raise NotRight(next((said for wrong, said in slips if matches(wrong)), TRY_THE_HINT))


def logarithm_slips(length):
    return [
        ([length / log(10)], "Use the natural logarithm, not the one to base 10."),
        ([-length], "A length cannot be negative. Look at your signs."),
    ]


def try_function(answer, names, right, cases):
    """Each case is a tuple of arguments, with what to say if it is the first to go wrong."""
    function = as_function(answer, names)
    for arguments, remark in cases:
        where = " and ".join(f"{name} = {x}" for name, x in zip(names, arguments, strict=True))
        expected = right(*arguments)  # first, since the student's code may change a list
        try:
            result = function(*arguments)
        except Exception as error:  # the student's code may raise anything
            said = f"{type(error).__name__}: {error}"
            raise NotRight(f"With {where}, your function raised {said}. {remark}") from None
        found = as_number(result)
        if not isclose(found, expected, abs_tol=TWO_DECIMALS):
            raise NotRight(f"With {where}, your function gives {found:.6g}. {remark}")


def try_stage(stage, answer, name, example, **options):
    function = as_function(answer, [name])
    try:
        untouched = function(example) is ...
    except Exception:  # the oracle's report will show it, with its traceback
        untouched = False
    if untouched:
        raise NotYet
    report = oracle.check({stage: function}, **options)
    if not report:
        raise NotRight(f"The oracle reports:\n\n{report}")
    return f"The oracle reports:\n\n{report}"


def displayed_quartet(answer):
    quartet = as_quartet(answer)
    if set(quartet.taxa) != set("abce"):
        raise NotRight("The quartet should hold the taxa a, b, c and e.")
    if quartet not in wq.weighted_quartets("((a,(b,(c,d):1):1):1,e);"):
        raise NotRight("No edge of this tree has one of your pairs on each side. Try drawing it.")
    return "Two taxa can be a pair in a quartet without being closest relatives on the rooted tree."


def three_probabilities(answer):
    found, fails = as_numbers(answer, 3), exp(-0.5)
    if abs(sum(found) - 1) > 3 * TWO_DECIMALS:
        raise NotRight("Each gene displays one of the three, so they should add up to 1.")
    rare, common = fails / 3, 1 - 2 * fails / 3
    order = "Which two taxa does this species tree pair?"
    luck = "A gene whose lineages fail to merge in time may still match the species tree by luck."
    edge = "Not every internal edge has two taxa on each side. Which length belongs in the formula?"
    slips = [([common, rare, rare], order), ([rare, rare, common], order)]
    slips += [([exp(-x) / 3, 1 - 2 * exp(-x) / 3, exp(-x) / 3], edge) for x in (1, 1.5)]
    compare(found, [rare, common, rare], [*slips, ([fails / 2, 1 - fails, fails / 2], luck)])
    return "The two wrong quartets are always equally likely."


def half_agree(answer):
    right = log(4 / 3)
    slips = [
        ([log(2)], "There half of the lineages merge in time, but others match by luck."),
        ([round(right, 1)], "That is close. Use the formula, and give two decimals or more."),
        *logarithm_slips(right),
    ]
    compare([as_number(answer)], [right], slips)
    return "You have turned a frequency into a length, which is the subject of lesson 2."


def one_weight(answer):
    right = inference.coalescent_weight(320, 400)
    slips = [
        ([0.8], "That is the frequency. Which length gives that frequency?"),
        *logarithm_slips(right),
        ([log(5)], "Some genes match by luck. Have you lost the 2/3?"),
    ]
    compare([as_number(answer)], [right], slips)
    return "The genes had no lengths, and you have measured one."


def weight_function(answer):
    def right(counts):
        return inference.coalescent_weight(max(counts), sum(counts))

    formula = "These genes do not all agree, so the formula applies to the counts as they are."
    anywhere = "The largest count need not come first."
    all_agree = "Here all the genes agree: lower the dominant count, and keep the total as it is."
    cases = [
        (([70, 15, 15],), formula),
        (([9, 4, 1],), formula),
        (([12, 130, 8],), anywhere),
        (([3, 5, 41],), anywhere),
        (([10, 10, 10],), "What do three equal counts say about the edge?"),
        (([6, 6, 1],), "Two quartets tie here, and either gives the same weight."),
        (([99, 1, 0],), "Only genes that all agree need the special rule."),
        (([30, 0, 0],), all_agree),
        (([0, 0, 4],), all_agree),
    ]
    try_function(answer, ["counts"], right, cases)
    return "Keep this function for lesson 5."


def ceiling(answer):
    remark = "Compare that with your my_weight([n, 0, 0])."
    cases = [((n,), remark) for n in (100, 3, 17, 5000)]
    try_function(answer, ["n"], lambda n: inference.coalescent_weight(n, n), cases)
    return "Ten times as many genes raise the ceiling by only 2.3."


def three_weights(answer):
    found = as_numbers(answer, 3)
    weights = wq.weighted_quartets("((a,b):1,c,((d,e):2,(f,g):1.5):0.5);")
    for x, taxa in zip(found, ["abfg", "bdfg", "bceg"], strict=True):
        if abs(x - weights[wq.Quartet(*taxa)]) > 1e-6:
            raise NotRight(f"Look again at {wq.Quartet(*taxa)}. Which edges part its two pairs?")
    return "An edge counts only if it has one whole pair on each side."


def quartet_factor(answer):
    sizes = [(m, n) for m in range(2, 13) for n in range(2, 13)] + [(40, 101)]
    cases = [(size, "Compare that with bars(m, n).") for size in sizes]
    try_function(answer, ["m", "n"], lambda m, n: (m - 1) * (n - 1), cases)
    return "Can you say why, before you open the proof?"


def triple_factor(answer):
    sizes = [(below, total) for total in range(3, 14) for below in range(2, total)] + [(40, 101)]
    cases = [(size, "Compare that with rooted_bars(below, total).") for size in sizes]
    try_function(answer, ["below", "total"], lambda below, total: total - below, cases)
    return "Can you say why, before you open the proof?"


def original_length(answer):
    slips = [
        ([4.5 * 15], "That stretches the edge a second time."),
        ([4.5 / 24], "Look again at the factor of exercise 3.2."),
        ([4.5 / 27], "The 10 taxa are those of both sides together."),
    ]
    compare([as_number(answer)], [4.5 / 15], slips, tolerance=1e-6)
    return "That is the last step of WQDS."


def contradicted_edges(answer):
    found = as_letters(answer)
    if not found <= set("PQRS"):
        raise NotRight("The edges are called P, Q, R and S.")
    if found == set("PR"):
        raise NotRight("An edge is contradicted if the tree's own pairing, q1, loses the vote.")
    if found - set("QS"):
        raise NotRight("You have named too many. Weak support is not yet a contradiction.")
    if found != set("QS"):
        raise NotRight("You have missed at least one. Look at both of the other pairings.")
    return "Whether an edge is contradicted has nothing to do with its estimated length."


def genes_for_ceiling(answer):
    slips = [
        ([exp(8.6)], "The ceiling is not quite log(n). See exercise 2.3."),
        ([1.5 * exp(8.6)], "The rule takes away half a gene, not a whole one."),
        ([4000], "That is close. Give it to the nearest ten."),
    ]
    compare([as_number(answer)], [0.75 * exp(8.6)], slips, tolerance=30)
    return "Each further coalescent unit would multiply that number by about 2.7."


def composite_row(answer):
    counts = wq.QuartetCounts("abcde", {tuple("abcd"): (50, 30, 20), tuple("abce"): (25, 60, 15)})
    right = inference.composite_counts(counts, "de", name="y")["a", "b", "c", "y"][:3]
    slips = [
        ([110, 55, 35], "The two rows list their quartets in different orders."),
        ([x / 2 for x in right], "Those are means. The algorithm adds the counts."),
    ]
    compare(as_numbers(answer, 3), right, slips, tolerance=1e-6)
    return "The members disagreed, and the composite taxon pools their evidence."


GENES = tuple(map(wq.parse_tree, ["((a,b),c,(d,e));", "((a,b),d,(c,e));", "((a,c),b,(d,e));"]))


def own_weights(answer):
    return try_stage("quartet_weights", answer, "counts", wq.count_quartets(GENES))


def own_wqdc(answer):
    praise = try_stage("wqdc", answer, "genes", GENES, max_taxa=9)
    try_stray_taxon(as_function(answer, ["genes"]))
    return praise


def try_stray_taxon(function):
    """A taxon that is in no quartet, which the inputs of `oracle.check` need not have."""
    texts = ["((a,b),c,d);", "(a,b,e);"]
    genes = [wq.parse_tree(text) for text in texts]
    try:
        with catch_warnings(action="ignore"):  # the library warns of such a taxon
            verdict = oracle.verify_wqdc(genes, function(genes))
        if verdict.status == "accepted":
            return
        said = f"the oracle says: {verdict}"
    except Exception as error:  # the student's code may raise anything
        said = f"your function raised {type(error).__name__}: {error}"
    raise NotRight(f"With genes = {texts}, {said}. The taxon e is in no quartet, but must stay.")


def overflow(answer):
    slips = [
        ([2**16], "That is the first factor that does not fit. How many taxa give such a factor?"),
        ([512], "Nearly. The factor is not simply the product of the two sides."),
        ([513], "Nearly. Work out the greatest factor on that many taxa: does it fit?"),
        ([515], "It can be wrong on that many taxa, but also on fewer."),
        ([34], "That is where one byte first fails. Two bytes are 16 bits."),
        ([256], "Count the taxa on both sides of the edge."),
        ([257], "Count the taxa on both sides of the edge."),
    ]
    compare([as_number(answer)], [2 * (2**8 + 1)], slips, tolerance=1e-6)
    return "That is beyond the largest input of `check`, so only reasoning finds this bug."


CHECKERS = {
    "1.1": displayed_quartet,
    "1.2": three_probabilities,
    "1.3": half_agree,
    "2.1": one_weight,
    "2.2": weight_function,
    "2.3": ceiling,
    "3.1": three_weights,
    "3.2": quartet_factor,
    "3.3": triple_factor,
    "3.4": original_length,
    "4.1": contradicted_edges,
    "4.2": genes_for_ceiling,
    "4.3": composite_row,
    "5.1": own_weights,
    "5.2": own_wqdc,
    "5.3": overflow,
}
