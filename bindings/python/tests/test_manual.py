import inspect
import re
from pathlib import Path

import pytest

import polar_fec as pf

ROOT = Path(__file__).parents[3]


@pytest.mark.parametrize(
    "page", ["README.md", "docs/python.md", "docs/design.md", "docs/reconciliation.md"]
)
def test_the_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "agg")
    examples = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text("utf-8"), re.DOTALL)
    assert examples
    exec("".join(examples), {})


def test_every_public_name_has_a_docstring():
    names = [
        getattr(module, name) for module in (pf, pf.nr, pf.reconcile) for name in module.__all__
    ]
    classes = filter(inspect.isclass, names)
    members = [getattr(cls, name) for cls in classes for name in vars(cls) if name[0] != "_"]
    assert [thing for thing in names + members if not thing.__doc__] == []
