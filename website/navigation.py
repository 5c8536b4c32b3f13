"""The order of the pages. A page under `docs/` that is not here fails the build."""

# A caption, and its pages as paths from the root of the repository. A `*` stands for every match,
# in sorted order. `Title <path>` gives a page a shorter title than its own. The build writes the
# pages under `site/`.
NAVIGATION = {
    "Learn": (
        "The course <docs/course/README.md>",
        "docs/course/*.ipynb",
        "docs/course/solutions.md",
        "docs/course/for-teachers.md",
        "docs/glossary.md",
        "site/interactive.md",
        "Explanations and pictures <docs/teaching.md>",
    ),
    "Check a program": (
        "docs/checking.md",
        "The protocol <docs/protocol.md>",
        "docs/verifying.md",
        "docs/testing.md",
    ),
    "Infer a tree": (
        "docs/formats.md",
        "docs/conventions.md",
        "docs/study.md",
        "docs/study/coalescent.md",
        "docs/performance.md",
    ),
    "Proofs": (
        "Index of the proofs <docs/proofs/README.md>",
        "docs/proofs/definitions.md",
        "Lemma 4.1 <docs/proofs/lemma-4-1.md>",
        "Theorem 4.2: quartets <docs/proofs/theorem-4-2.md>",
        "Theorem 3.1: triples <docs/proofs/theorem-3-1.md>",
        "docs/proofs/examples.md",
        "Distance methods <docs/proofs/methods.md>",
        "Exact recovery <docs/proofs/exact-recovery.md>",
        "The height <docs/proofs/height.md>",
        "Theorem 5.3: consistency <docs/proofs/theorem-5-3.md>",
        "The recursion <docs/proofs/recursion.md>",
        "docs/proofs/enough-genes.md",
        "docs/proofs/counting.md",
        "docs/proofs/oracle-soundness.md",
        "docs/proofs/every-shape.md",
        "docs/proofs/slips.md",
        "Proofs in Coq <docs/proofs/coq/README.md>",
    ),
    "Reference": (
        "Overview <docs/reference.md>",
        "site/commands.md",
        "site/wqtheory.md",
        "site/wqtheory.*.md",
        "site/types.md",
    ),
    "The project": (
        "docs/architecture.md",
        "docs/mutants.md",
        "CONTRIBUTING.md",
    ),
}
