"""Runs the `python` blocks of the manual."""

import re
import shutil

import pytest
from conftest import ROOT, start_python

BLOCKS = [
    pytest.param(code, id=f"{page.name}-{number}")
    for page in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
    for number, code in enumerate(re.findall(r"^```python\n(.*?)^```$", page.read_text("utf-8"), re.M | re.S), 1)
]


@pytest.mark.parametrize("code", BLOCKS)
def test_block_runs_with_no_warning(code):
    shutil.copytree(ROOT / "examples", "examples", ignore=shutil.ignore_patterns("node_modules"))
    with start_python(code) as python:
        errors = python.stderr.read()
    assert python.returncode == 0 and "FrozenwaveWarning" not in errors, errors
