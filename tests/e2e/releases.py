"""Reads tests/fixtures, where each release has a folder of what it promised. What is added later passes."""

import pytest
from harness import ROOT

TYPES = {"string": [str], "boolean": [bool], "integer": [int], "number": [int, float], "null": [type(None)]}


def each_release_with(name):
    """Runs a test with each release's file of this name as `release`."""
    files = sorted((ROOT / "tests/fixtures").glob(f"*/{name}"))
    assert files, name
    return pytest.mark.parametrize("release", files, ids=lambda file: file.parent.name)


def assert_shape(value, shape, where):
    if isinstance(shape, dict):
        for field in shape:
            assert field in value, where
            assert_shape(value[field], shape[field], f"{where} .{field}")
    elif isinstance(shape, list):
        assert isinstance(value, list) and value, where
        assert_shape(value[0], shape[0], where)
    else:
        assert type(value) in TYPES[shape], where


def has(value, part):
    """Whether `value` is `part`, but for more fields and more items."""
    if isinstance(part, dict):
        return isinstance(value, dict) and all(field in value and has(value[field], part[field]) for field in part)
    if isinstance(part, list):
        return isinstance(value, list) and all(any(has(item, wanted) for item in value) for wanted in part)
    return type(value) is type(part) and value == part
