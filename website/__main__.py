"""`python -m website` builds the site of this repository."""

import sys
from pathlib import Path

from website.build import build
from website.generated import generated_files
from website.navigation import NAVIGATION

root = Path(__file__).resolve().parent.parent
site = root / "build" / "site"
problems = build(root, site, NAVIGATION, generated_files(root))
if problems:
    sys.exit("\n".join(problems))
print(f"The site is built. Open {site / 'index.html'}")  # noqa: T201
