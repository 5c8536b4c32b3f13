"""The jobs of `make bench`, each a whole process. An input is made only if its job is to run."""

import gzip
import os
import random
import shutil
import subprocess
import sys
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

HERE = Path(__file__).resolve().parent
PUBLIC = {"mammals": (37, 424), "birds": (48, 2000), "plants": (103, 424)}
RELEASE = "0637630"  # the last one that made a table of all the sets


@dataclass(frozen=True)
class Job:
    words: list
    package: Path = HERE.parent  # the folder that wqtheory is imported from
    address_space: int | None = None  # bytes, for each process
    refusal: str | None = None  # it is to end with an error that has these words

    def start(self, **options):
        def limit():
            import resource

            resource.setrlimit(resource.RLIMIT_AS, (self.address_space,) * 2)

        return subprocess.Popen(
            self.words,
            cwd=self.package,
            env=os.environ | {"PYTHONPATH": str(self.package)},
            stdout=subprocess.DEVNULL,
            preexec_fn=limit if self.address_space else None,
            **options,
        )

    def run(self):
        child = self.start(stderr=subprocess.PIPE, text=True)
        said = child.communicate()[1]
        if child.returncode:
            sys.exit(said)


def wqtheory(*words, **options):
    return Job([sys.executable, "-m", "wqtheory", *words], **options)


@cache
def simulated(folder, taxa, genes):
    rng = random.Random(taxa)
    parts = [f"t{i}:1" for i in range(taxa)]
    while len(parts) > 1:
        rng.shuffle(parts)
        parts.append(f"({parts.pop()},{parts.pop()}):{rng.expovariate(1):.3f}")
    species, path = folder / "species.nwk", folder / f"simulated-{taxa}x{genes}.nwk"
    species.write_text(parts[0] + ";")
    wqtheory("simulate", species, f"--genes={genes}", "-o", path).run()
    return path


@cache
def data_set(name, data, folder):
    """As plain text, which every program reads."""
    for path, opener in [(data / f"{name}.nwk", open), (data / f"{name}.nwk.gz", gzip.open)]:
        if path.exists():
            with opener(path, "rb") as source, open(folder / f"{name}.nwk", "wb") as copy:
                shutil.copyfileobj(source, copy)
            return folder / f"{name}.nwk"
    print(f"{name} is not in {data}: simulated genes of its size stand in for it.\n")
    return simulated(folder, *PUBLIC[name])


@cache
def rival(folder):
    """The C++ program of the oracle's tests, built with -O2 and POPCNT, if there is a compiler."""
    words = [sys.executable, "-m", "tests.fast.build", folder]
    built = subprocess.run(words, cwd=HERE.parent, capture_output=True, text=True)
    return None if built.returncode else built.stdout.strip()


@cache
def release(folder):
    """The package as it was released, if this is a clone that has its history."""
    words = ["git", "archive", "-o", folder / "release.tar", RELEASE, "wqtheory"]
    if not shutil.which("git") or subprocess.run(words, cwd=HERE.parent).returncode:
        return None
    shutil.unpack_archive(folder / "release.tar", folder / "release")
    compile_package(folder / "release")
    return folder / "release"


def compile_package(folder):
    """An installed wheel has its bytecode, and a checkout may not."""
    subprocess.run([sys.executable, "-m", "compileall", "-q", folder / "wqtheory"], check=True)


@cache
def has_mscquartets():
    probe = ["Rscript", "-e", "library(MSCquartets)"]
    return shutil.which("Rscript") and not subprocess.run(probe, capture_output=True).returncode


def jobs(data, folder):
    """For each name, a function that gives the job, or None if its program is not to be had."""

    def genes(name):
        if name in PUBLIC:
            return data_set(name, data, folder)
        return simulated(folder, *map(int, name.split(" x ")))

    def ours(name, *words, **options):
        return lambda: wqtheory("wqdc", genes(name), *words, **options)

    def released(name, *words):
        return lambda: release(folder) and replace(ours(name, *words)(), package=release(folder))

    def in_c(name, *words):
        return lambda: rival(folder) and Job([rival(folder), genes(name), *words])

    def tenfold():
        (folder / "tenfold.nwk").write_bytes(genes("birds").read_bytes() * 10)
        return wqtheory("wqdc", folder / "tenfold.nwk")

    def verify():
        ours("birds", "--seed=1", "-o", folder / "tree.nwk")().run()
        return wqtheory("verify", genes("birds"), folder / "tree.nwk")

    def script(name, *words, program=sys.executable):
        return lambda: Job([program, HERE / words[0], genes(name), *words[1:]])

    def mscquartets(*words):
        job = script("mammals", "mscquartets.R", *words, program="Rscript")
        return lambda: has_mscquartets() and job()

    sizes = [f"{taxa} x 1000" for taxa in (100, 200, 400, 500)]
    return {
        "import numpy": lambda: Job([sys.executable, "-c", "import numpy"]),
        "import wqtheory": lambda: Job([sys.executable, "-c", "import wqtheory"]),
        **{f"wqdc, {name}": ours(name) for name in [*PUBLIC, *sizes]},
        **{f"release, {name}": released(name) for name in ["mammals", "birds", "200 x 1000"]},
        **{f"C++, {name}": in_c(name) for name in ["plants", "200 x 1000"]},
        **{f"baseline, {name}": script(name, "baseline.py") for name in ["mammals", "birds"]},
        "one worker, 200 x 1000": ours("200 x 1000", "--workers=1"),
        "recursive, mammals": ours("mammals", "--recursive"),
        "recursive, plants": ours("plants", "--recursive"),
        "C++ recursive, plants": in_c("plants", "--threshold", "2"),
        "recursive at L = 0, birds": ours("birds", "--recursive", "--threshold=0"),
        "verify another seed's tree, birds": verify,
        "wqdc, birds 10 times over": tenfold,
        "in 3 GiB of addresses, 300 x 100": ours("300 x 100", address_space=3 << 30),
        "refused, 2500 x 20": ours("2500 x 20", refusal="have 2,500 taxa, over the limit of 2,000"),
        "refused recursion, 400 x 1000": ours(
            "400 x 1000", "--recursive", refusal="on 400 taxa needs about"
        ),
        "MSCquartets, mammals": mscquartets(),
        "MSCquartets recursive, mammals": mscquartets("recursive"),
        "ASTER, mammals": lambda: (
            shutil.which("astral4") and Job(["astral4", "-i", genes("mammals")])
        ),
    }
