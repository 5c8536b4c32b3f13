"""This folder holds `make mutants`, and no tests."""

collect_ignore_glob = ["*.py"]
