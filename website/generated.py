"""The pages that the build writes: the reference, the commands' help and the interactive pages."""

import io
import os
import shlex
import tempfile
from contextlib import chdir, redirect_stdout, suppress
from pathlib import Path
from unittest.mock import patch

from website.reference import reference_pages, with_links
from wqtheory.cli import main
from wqtheory.cli.commands import COMMANDS

_EXPLAIN = {
    "quartets.html": "explain examples/species.nwk A E",
    "triples.html": "explain examples/species.nwk D E --rooted",
}
_INTERACTIVE = """\
# Play with the theorems

On each of these two pages you choose two taxa and drag the lengths of the edges. The path between
the taxa, the weights and both sides of the theorem move together.

- [Theorem 4.2: a distance from quartets](quartets.html), on an unrooted tree
- [Theorem 3.1: a distance from triples](triples.html), on a rooted tree

Each page is one file that works offline. These commands made them, and take a tree of your own too:

```console
{commands}
```
"""


def generated_files(root: Path) -> dict[str, str]:
    """The text of each file, by its path among the pages."""
    files = {f"site/{module}.md": page for module, page in reference_pages(root).items()}
    overview = (root / "docs" / "reference.md").read_text(encoding="utf-8")
    files["docs/reference.md"] = with_links(overview)
    files["site/commands.md"] = _commands()
    commands = [f"$ wqtheory {command} --html {name}" for name, command in _EXPLAIN.items()]
    files["site/interactive.md"] = _INTERACTIVE.format(commands="\n".join(commands))
    with tempfile.TemporaryDirectory() as scratch, chdir(root):
        for name, command in _EXPLAIN.items():
            _printed_by(*shlex.split(command), "--html", str(Path(scratch, name)))
            files[f"site/{name}"] = Path(scratch, name).read_text(encoding="utf-8")
    return files


def _commands() -> str:
    parts = ["# Commands", "This is what `wqtheory COMMAND --help` prints for each command."]
    for name, *_ in COMMANDS:
        parts += [f"## wqtheory {name}", f"```text\n{_printed_by(name, '--help')}```"]
    return "\n\n".join(parts)


def _printed_by(*words: str) -> str:
    printed = io.StringIO()
    # argparse fits its help to the terminal, and exits after it.
    with patch.dict(os.environ, COLUMNS="88"), redirect_stdout(printed), suppress(SystemExit):
        if main(words):
            raise RuntimeError(f"wqtheory {shlex.join(words)} failed")
    return printed.getvalue()
