"""A study's folder: `results.csv`, and `settings.json`, which keeps other results out of it.

The columns of `results.csv` are fixed. `settings.json` carries a format number, which must go up
with any change to the package that makes the same settings give other numbers.
"""

import json
import os
import shlex
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from hashlib import sha256
from math import isfinite
from pathlib import Path

from attrs import astuple, define

from wqtheory.cli.output import write_text
from wqtheory.cli.study.inputs import METHOD_NAME, Program
from wqtheory.errors import FormatError, WqtheoryError
from wqtheory.formats import to_newick
from wqtheory.formats.files import read_text
from wqtheory.study import Score, Study

HEADER = "scale,replicate,genes,method,rf,kf2"
FORMAT = 1


@define
class ResultsFolder:
    path: Path
    scores: list[Score]

    @property
    def results(self) -> Path:
        return self.path / "results.csv"

    def append(self, scores: tuple[Score, ...]) -> None:
        with open(self.results, "ab") as file:
            file.write(_csv_rows(scores).encode())
            file.flush()
            os.fsync(file.fileno())
        self.scores += scores

    def sort(self) -> None:
        """So that the file does not show which worker finished first."""
        write_text(str(self.results), [f"{HEADER}\n", _csv_rows(sorted(self.scores))])


@contextmanager
def opened_folder(
    path: Path, study: Study, programs: Mapping[str, Program]
) -> Iterator[ResultsFolder]:
    """The folder, with its earlier results. If other settings made them, it is left untouched."""
    if path.exists() and not path.is_dir():
        raise WqtheoryError(f"{path} is a file, but the output of a study is a folder")
    path.mkdir(parents=True, exist_ok=True)
    with _locked(path):
        folder, settings = ResultsFolder(path, []), _settings(study, programs)
        settings_file = path / "settings.json"
        if folder.results.exists():
            folder.scores += read_scores(folder.results)
        if folder.scores:
            settings = _merged(_stored_settings(settings_file), settings, folder)
        elif settings_file.exists():
            _stored_settings(settings_file)  # another program's file is not ours to replace
        write_text(str(settings_file), [json.dumps(settings, indent=1), "\n"])
        folder.sort()
        yield folder


def _csv_rows(scores: Iterable[Score]) -> str:
    return "".join(",".join(map(str, astuple(score))) + "\n" for score in scores)


def read_scores(path: Path) -> list[Score]:
    """A last row with no line end may have been cut short by a crash, so it is left out."""
    header, *rows = read_text(path).split("\n")
    if header != HEADER:
        raise FormatError(f"a study's results start with {HEADER}", str(path), 1)
    scores: dict[object, Score] = {}
    for number, row in enumerate(rows[:-1], start=2):
        if not row:
            continue
        try:
            score = _score(*row.split(","))
        except (TypeError, ValueError):
            cause = f"{row[:80]!r} is not a result; delete the line, and it is made again"
            raise FormatError(cause, str(path), number) from None
        if scores.setdefault(score.case, score) != score:
            raise FormatError("an earlier line has other results for this case", str(path), number)
    return list(scores.values())


def _score(scale: str, replicate: str, genes: str, method: str, rf: str, kf2: str) -> Score:
    score = Score(float(scale), int(replicate), int(genes), method, float(rf), float(kf2))
    finite = all(map(isfinite, (score.scale, score.rf, score.kf2)))
    if not (finite and METHOD_NAME.fullmatch(method)):
        raise ValueError
    return score


def _settings(study: Study, programs: Mapping[str, Program]) -> dict[str, object]:
    """All that a row depends on, besides what it says itself."""
    settings: dict[str, object] = {
        "format": FORMAT,
        "species tree": to_newick(study.species, exact=True),
        "seed": study.seed,
        "missing": study.missing,
        "gene trees": "simulated" if study.gene_trees is None else "from files",
    }
    settings |= {_program_key(name): shlex.join(p.words) for name, p in programs.items()}
    for scale, replicates in (study.gene_trees or {}).items():
        for number, genes in enumerate(replicates, start=1):
            digest = sha256("\n".join(map(to_newick, genes)).encode()).hexdigest()
            settings[_genes_key(scale, number)] = f"sha256:{digest[:16]}"
    return settings


def _program_key(name: str) -> str:
    return f"command of {name}"


def _genes_key(scale: float, replicate: int) -> str:
    return f"genes of replicate {replicate} at scale {scale}"


def _stored_settings(path: Path) -> dict[str, object]:
    if not path.exists():
        raise WqtheoryError(
            f"{path} is missing, so the results beside it cannot be continued; choose another -o"
        )
    try:
        stored = json.loads(read_text(path))
    except (json.JSONDecodeError, RecursionError):
        stored = None
    if not isinstance(stored, dict) or "species tree" not in stored:
        raise FormatError("these are not the settings of a study; choose another -o", str(path))
    return stored


def _merged(
    stored: dict[str, object], new: dict[str, object], folder: ResultsFolder
) -> dict[str, object]:
    """A command or a file of genes may change for as long as no result comes from it."""
    used = {_program_key(score.method) for score in folder.scores}
    used |= {_genes_key(score.scale, score.replicate) for score in folder.scores}
    for key in ["format", "species tree", "seed", "missing", "gene trees", *sorted(used)]:
        if key in new and stored.get(key) != new[key]:
            values = "" if key == "species tree" else f" ({stored.get(key)}, not {new[key]})"
            raise WqtheoryError(
                f"{folder.results} was made with other settings: {key}{values}; "
                "choose another folder with -o"
            )
    return stored | new


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    """One study at a time, by a lock that a crash of the command cannot leave behind."""
    if sys.platform == "win32":
        # Windows cannot lock a folder, but it deletes this file when its process ends.
        lock = folder / ".running"
        try:
            descriptor = os.open(lock, os.O_CREAT | os.O_EXCL | os.O_TEMPORARY)
        except FileExistsError:
            raise WqtheoryError(
                f"another study is running in {folder}; if none is, delete {lock}"
            ) from None
        try:
            yield
        finally:
            os.close(descriptor)
        return
    import fcntl

    descriptor = os.open(folder, os.O_RDONLY)
    try:
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise WqtheoryError(f"another study is running in {folder}") from None
        except OSError:
            pass  # some network file systems have no locks
        yield
    finally:
        os.close(descriptor)
