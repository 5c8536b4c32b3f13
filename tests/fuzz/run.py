"""Fuzz one reader with atheris: `python -m tests.fuzz.run READER [SECONDS]`.

The corpus grows in build/fuzz/READER. A failing input is saved beside it, and belongs in
`tests/fuzz/test_readers.py` once its fault is fixed.
"""

import sys
from functools import partial
from pathlib import Path

# The fuzzer cannot see into a regular expression, so it is given the words that they look for.
WORDS = [
    *("#NEXUS", "begin trees;", "begin taxa;", "taxlabels ", "translate ", "tree t=", "end;"),
    *(
        '"(a,b);"\n',
        "[&U]",
        "[&W 1/2]",
        "[&prob=",
        "#H1",
        "ms 4 1 -T\n",
        "//\n",
        "# ",
        "sep=;\n",
        "''",
        '""',
    ),
    *("NA\n", "begin networks;", "network n=", "[0.5]", "90 ", "95/", "-a <", ">", "-1.000000"),
    *("CF12_34", "12|34", "1234", "ngenes", "nunresolved", "species", "sample", "NaN", "%"),
    *("1e300", "1e-400", "1e12", "1,000", "1/3", "-0", "0.333", "\ufeff", "\xa0", "\x85", "\u0663"),
]


def main(reader, seconds="600"):
    import atheris

    with atheris.instrument_imports(include=["wqtheory"]):
        from tests.fuzz.readers import READERS, check

    corpus = Path("build", "fuzz", reader)
    corpus.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(READERS[reader][2]):
        (corpus / f"seed-{number}").write_bytes(seed)
    words = corpus.with_suffix(".dict")
    words.write_text(
        "".join('"' + "".join(f"\\x{b:02x}" for b in w.encode()) + '"\n' for w in WORDS)
    )
    flags = [
        f"-dict={words}",
        f"-max_total_time={seconds}",
        "-max_len=1024",
        "-timeout=10",
        "-print_final_stats=1",
    ]
    arguments = [sys.argv[0], str(corpus), f"-artifact_prefix={corpus}-", *flags]
    atheris.Setup(arguments, partial(check, reader))
    atheris.Fuzz()


if __name__ == "__main__":
    main(*sys.argv[1:])
