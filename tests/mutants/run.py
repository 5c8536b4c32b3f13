"""`make mutants`: the share of small changes to the source that the tests notice.

docs/mutants.md has the method. All happens in a copy of the project, under build/mutants/.
"""

import argparse
import json
import os
import re
import shutil
import subprocess
import sys
import tomllib
from collections import Counter
from pathlib import Path

COPIED = ["wqtheory", "tests", "docs", "examples", "README.md", "pyproject.toml"]
COPY = Path("build/mutants/copy")
# These are read from the copy.
EQUIVALENT, SURVIVORS = Path("tests/mutants/equivalent.toml"), Path("../survivors.json")
# These tests cost much, and are about other code, or about the mathematics more than the code.
LEFT_OUT = """
    fuzz fast browser website pictures package course test_docs study explain newick tree_files
    round_trips coalescent ladder seeded_faults test_oracle_ theorem_5_3 near_frequencies
    enough_genes invariance every_shape
"""


def arguments():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--size", type=int, default=300)
    parser.add_argument("--seconds", type=float, default=2, help="of tests, for each mutant")
    parser.add_argument("--only", default="", help="mutate only files with this in their path")
    parser.add_argument("--again", action="store_true", help="try the last run's survivors")
    parser.add_argument("--in-copy", action="store_true", help=argparse.SUPPRESS)
    parser.add_argument("tests", nargs="*", default=["tests", "wqtheory"])
    return parser.parse_args()


def run_in_copy():
    shutil.rmtree(COPY, ignore_errors=True)
    COPY.mkdir(parents=True)
    for name in COPIED:
        (shutil.copytree if Path(name).is_dir() else shutil.copy)(name, COPY / name)
    (COPY / "setup.cfg").write_text("[mutmut]\nsource_paths=wqtheory\n")
    command = [sys.executable, "-m", "tests.mutants.run", "--in-copy", *sys.argv[1:]]
    environment = {**os.environ, "PYTHONPATH": str(COPY.resolve())}
    environment |= {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}  # threads hang a fork
    return subprocess.run(command, cwd=COPY, env=environment).returncode


def draw(options):
    from tests.mutants.drawing import mutants_of, sample, source_files

    files = [path for path in source_files() if options.only in path.as_posix()]
    if options.again:
        last = json.loads(SURVIVORS.read_text())
        files = [path for path in files if any(path.as_posix() == name for name, *_ in last)]
    mutants = [mutant for path in files for mutant in mutants_of(path)]
    if options.again:
        places, keys = {(path, line) for path, line, _ in last}, [key for *_, key in last]
        near = [m for m in mutants if (m.path, _first_line(m)) in places]
        return [mutant for mutant in near if list(mutant.key) in keys]
    print(f"A sample, with seed {options.seed}, of {len(mutants):,} mutants.", flush=True)
    return sample(mutants, options.size, options.seed)


def _first_line(mutant):
    return mutant.original.splitlines()[mutant.lines[0] - 1].strip()


def why_equivalent(mutant):
    listed = tomllib.loads(EQUIVALENT.read_text(encoding="utf-8"))
    place, old, new = mutant.key
    for kind in listed["kind"]:
        if re.sub(kind["only"], "", old) == re.sub(kind["only"], "", new):
            return kind["why"]
    same = (x for x in listed["mutant"] if (x["in"], x["old"], x["new"]) == (place, old, new))
    return next((entry["why"] for entry in same), None)


def measure(options):
    import pytest

    from tests.mutants.trial import PYTEST, Trial

    mutants, fates, survivors = draw(options), Counter(), []
    out = os.fdopen(os.dup(1), "w")  # pytest captures the standard output

    def report(mutant, fate):
        fates[fate] += 1
        if fate not in ("killed", "timed out"):
            survivors.append(mutant)
            note = f"equivalent: {why}" if (why := why_equivalent(mutant)) else fate
            title = f"\n{fates.total()}. {mutant.key[0]}, {note}"
            print(title, *mutant.diff(), sep="\n", file=out, flush=True)

    trial = Trial(mutants, options.seconds, report)
    left_out = [f"--ignore-glob=tests/*{name}*" for name in LEFT_OUT.split()]
    left_out += ["-m", "not slow", "-k", "not dask"]
    pytest.main([*PYTEST, *left_out, *options.tests], plugins=[trial])
    if not mutants or fates.total() < len(mutants):
        sys.exit("There were no mutants, or pytest stopped before it had tried them all.")
    SURVIVORS.write_text(json.dumps([(m.path, _first_line(m), m.key) for m in survivors]))

    for test in trial.failing:
        print(f"Left out, as it fails without any mutant: {test}")
    total, killed = len(mutants), len(mutants) - len(survivors)
    equivalent = sum(bool(why_equivalent(mutant)) for mutant in survivors)
    print(f"\n{len(trial.cost):,} tests killed {killed} of {total} mutants: {killed / total:.1%}.")
    print(f"Of those, {fates['timed out']} ran out of time.")
    print(f"Of the {len(survivors)} survivors, {equivalent} are listed as equivalent.")
    print(f"Without these, the share is {killed / max(total - equivalent, 1):.1%}.")
    return int(equivalent < len(survivors))


if __name__ == "__main__":
    options = arguments()
    sys.exit(measure(options) if options.in_copy else run_in_copy())
