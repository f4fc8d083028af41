"""Runs the examples of the docstrings and of docs/python.md."""
import doctest
import re
import sys
from pathlib import Path

import polymend


def test_docstrings():
    results = [doctest.testmod(module) for name, module in list(sys.modules.items())
               if name.split(".")[0] == polymend.__name__]
    assert sum(result.attempted for result in results) > 0 and not any(result.failed for result in results)


def test_manual():
    page = Path(__file__).parents[2] / "docs/python.md"
    blocks = re.findall(r"^```python\n(.*?)^```$", page.read_text(), re.MULTILINE | re.DOTALL)
    result = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest("\n".join(blocks), {}, page.name, None, 0))
    assert result.attempted > 0 and result.failed == 0
