"""Whole processes, side by side: `make bench`. It prints Markdown tables of jobs and of targets.

The public data sets are read from --data. One that is absent is replaced by simulated genes of the
same size. MSCquartets and ASTER's astral4 join where they are installed.
"""

import argparse
import operator
import os
import statistics
import sys
import tempfile
import time
from collections import namedtuple
from contextlib import suppress
from pathlib import Path
from threading import Event, Thread

import psutil
from jobs import HERE, compile_package, jobs

SECONDS_PER_JOB = 15  # a job is repeated until it has had this long, or all its rounds
ROUNDS = 9

Run = namedtuple("Run", "seconds cpu mib")
LARGE, BIRDS = "wqdc, 200 x 1000", "wqdc, birds"
# A name, a field of Run, a job or the two jobs of a ratio, and the bound.
TARGETS = [
    ("rival", "seconds", [LARGE, "C++, 200 x 1000"], "≤ 2"),
    ("rival", "cpu", [LARGE, "C++, 200 x 1000"], ""),
    ("fair", "cpu", ["release, 200 x 1000", "C++, 200 x 1000"], "≥ 3.5"),
    ("memory", "mib", ["wqdc, 500 x 1000"], "≤ 4096"),
    ("addresses", "mib", ["in 3 GiB of addresses, 300 x 100"], "≤ 3072"),
    ("growth", "seconds", [LARGE, "wqdc, 100 x 1000"], "≤ 16"),
    ("growth", "seconds", ["wqdc, 400 x 1000", LARGE], "≤ 16"),
    ("small", "seconds", ["wqdc, mammals", "release, mammals"], "≤ 1"),
    ("small", "seconds", [BIRDS, "release, birds"], "≤ 1"),
    ("refusals", "seconds", ["refused, 2500 x 20"], "≤ 10"),
    ("refusals", "seconds", ["refused recursion, 400 x 1000"], "≤ 10"),
    ("peers", "seconds", ["MSCquartets, mammals", "wqdc, mammals"], "≥ 50"),
    ("peers", "seconds", ["MSCquartets recursive, mammals", "recursive, mammals"], "≥ 500"),
    ("peers", "seconds", ["baseline, birds", BIRDS], "≥ 12"),
    ("recursion", "seconds", ["recursive at L = 0, birds", BIRDS], "≤ 2"),
    ("verify", "seconds", ["verify another seed's tree, birds", BIRDS], "≤ 3"),
    ("streaming", "seconds", ["wqdc, birds 10 times over", BIRDS], "≤ 11"),
    ("streaming", "mib", ["wqdc, birds 10 times over", BIRDS], "≤ 1.5"),
    ("plants", "mib", ["wqdc, plants"], "≤ 1024"),
    ("start", "seconds", ["import wqtheory", "import numpy"], "≤ 2"),
]
FIELDS = {"seconds": "Seconds", "cpu": "CPU seconds", "mib": "MiB"}


def measured(job):
    """The CPU time and the resident memory are those of the process and its workers together."""
    has_ended, peak = Event(), 0

    def watch():
        nonlocal peak
        while not has_ended.wait(0.25):
            with suppress(psutil.Error):
                family = [process := psutil.Process(child.pid), *process.children(recursive=True)]
                peak = max(peak, sum(member.memory_info().rss for member in family))

    with tempfile.TemporaryFile("w+") as errors:
        start, child = time.perf_counter(), job.start(stderr=errors)
        Thread(target=watch, daemon=True).start()
        _, status, usage = os.wait4(child.pid, 0)
        seconds, child.returncode = time.perf_counter() - start, os.waitstatus_to_exitcode(status)
        has_ended.set()
        errors.seek(0)
        said = errors.read()
    if child.returncode not in ((2,) if job.refusal else (0, 3)) or (job.refusal or "") not in said:
        sys.exit(f"{' '.join(map(str, job.words))} ended with status {child.returncode}:\n{said}")
    largest = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Run(seconds, usage.ru_utime + usage.ru_stime, max(peak, largest) / 2**20)


def chosen(names, only, skip):
    wanted = {job for name, _, used, _ in TARGETS if name in only for job in used}
    texts = set(only).difference(name for name, *_ in TARGETS)
    wanted |= {name for name in names if not only or any(text in name for text in texts)}
    return [name for name in names if name in wanted and not any(text in name for text in skip)]


def report(runs):
    results = {
        name: Run(
            *map(statistics.median, list(zip(*done, strict=True))[:2]), max(r.mib for r in done)
        )
        for name, done in runs.items()
    }
    print("| Job | Seconds | CPU seconds | Peak MiB | Runs |\n|---|--:|--:|--:|--:|")
    for name, (seconds, cpu, mib) in results.items():
        print(f"| {name} | {shown(seconds)} | {shown(cpu)} | {mib:,.0f} | {len(runs[name])} |")
    print("\n| Name | Figure | Reached | Target | Met |\n|---|---|--:|--:|---|")
    for name, field, used, bound in TARGETS:
        if all(job in results for job in used):
            first, *other = (getattr(results[job], field) for job in used)
            figure, holds = first / (other or [1])[0], {"≤": operator.le, "≥": operator.ge}
            met = bound and ("yes" if holds[bound[0]](figure, float(bound[1:])) else "no")
            label = f"{FIELDS[field]} of {' / '.join(f'({job})' for job in used)}"
            print(f"| {name} | {label} | {shown(figure)} | {bound} | {met} |")


def shown(figure):
    return f"{figure:,.{0 if figure >= 100 else 1 if figure >= 10 else 2}f}"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=HERE.parent.parent / "shared" / "data")
    names = ", ".join(dict.fromkeys(name for name, *_ in TARGETS))
    parser.add_argument(
        "only", nargs="*", help=f"targets ({names}), or jobs with this in their name"
    )
    parser.add_argument("--skip", action="append", default=[], help="jobs with this in their name")
    parser.add_argument("--rounds", type=int, default=ROUNDS, help="runs of each job, at most")
    arguments = parser.parse_args()
    compile_package(HERE.parent)
    with tempfile.TemporaryDirectory() as folder:
        makers = jobs(arguments.data.resolve(), Path(folder))
        if not (selected := chosen(makers, arguments.only, arguments.skip)):
            parser.error(f"nothing is selected; the jobs are: {'; '.join(makers)}")
        ready = {name: job for name in selected if (job := makers[name]())}
        if absent := [name for name in selected if name not in ready]:
            print(f"Left out, for want of their programs: {'; '.join(absent)}.\n")
        runs = {name: [] for name in ready}
        for _ in range(arguments.rounds):  # in turn, so that a drift of the machine meets all alike
            for name, job in ready.items():
                if sum(run.seconds for run in runs[name]) < SECONDS_PER_JOB:
                    runs[name].append(measured(job))
                    print(f"{name}: {runs[name][-1].seconds:.2f} s", file=sys.stderr)
    report(runs)


if __name__ == "__main__":
    main()
