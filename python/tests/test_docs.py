import doctest
import importlib

import pytest


@pytest.mark.parametrize("name", ["logplast", "logplast._material", "logplast._state", "logplast.fit"])
def test_the_docstrings_examples(name):
    failed, attempted = doctest.testmod(importlib.import_module(name))
    assert attempted > 0 and failed == 0


def test_the_manuals_examples(repository, monkeypatch):
    monkeypatch.chdir(repository)
    text = (repository / "docs/python.md").read_text().replace("```", "\n")
    failed, attempted = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, "python.md", None, 0))
    assert attempted > 5 and failed == 0


def test_the_stubs_are_the_native_modules(shell, tmp_path):
    assert "Success" in shell("stubtest", "logplast._native", "--ignore-positional-only", cwd=tmp_path)
