"""The manual as a static site: `make docs` builds it into `build/site`, with Sphinx."""
