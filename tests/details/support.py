"""Helpers for tests that hold a message to the letter, since its numbers and names are results."""

import warnings

import pytest

from wqtheory import WqtheoryError


def error_of(function, *arguments, **options):
    with pytest.raises(WqtheoryError) as caught:
        function(*arguments, **options)
    return str(caught.value)


def warnings_of(function, *arguments, **options):
    with warnings.catch_warnings(record=True, action="always") as caught:
        function(*arguments, **options)
    return [str(warning.message) for warning in caught]
