"""The examples run, and the docs show what really happens."""

import doctest
import re
import runpy
import sys
from pathlib import Path

import knear
import pytest

PACKAGE = Path(__file__).parents[1]


@pytest.mark.parametrize("name", ["clinic_moves", "facilities", "swiss_roll"])
def test_an_example_draws_its_plot(name, tmp_path, monkeypatch):
    monkeypatch.setenv("MPLBACKEND", "agg")
    monkeypatch.setattr(sys, "argv", [name, str(tmp_path / "plot.png")])
    runpy.run_path(str(PACKAGE / f"examples/{name}.py"))
    assert (tmp_path / "plot.png").read_bytes().startswith(b"\x89PNG")


def test_the_docs_show_real_output():
    pages = [PACKAGE / f"../../docs/{name}.md" for name in ("python", "routes", "served")]
    manual = "".join(page.read_text(encoding="utf-8") for page in pages)
    text = "\n".join([*re.findall(r"```pycon\n(.*?)```", manual, re.DOTALL), knear.__doc__])
    test = doctest.DocTestParser().get_doctest(text, dict(vars(knear)), "docs", None, 0)
    failed, attempted = doctest.DocTestRunner().run(test)
    assert attempted > 5
    assert not failed
