import doctest
import re
import runpy

import fleetbound
from fleetbound import _options


def test_the_manuals_sessions(root, monkeypatch):
    monkeypatch.chdir(root)
    outcome = doctest.testfile(str(root / "docs" / "python.md"), module_relative=False, encoding="utf-8")
    assert outcome.attempted > 0
    assert outcome.failed == 0


def test_the_manual_has_every_option_and_export(root):
    manual = (root / "docs" / "python.md").read_text(encoding="utf-8")
    names = {
        *_options.SolveOptions.__annotations__,
        *_options.CheckOptions.__annotations__,
        *fleetbound.__all__,
    }
    assert [name for name in names if not re.search(rf"\b{name}\b", manual)] == []


def test_the_gap_of_pyvrps_plan(root, capsys):
    example = runpy.run_path(str(root / "examples" / "pyvrp_gap.py"))
    plan, verdict = example["plan"], example["verdict"]
    assert verdict.valid
    assert verdict.lower_bound <= verdict.best_cost <= verdict.cost == plan.cost()
    assert verdict.gap == (plan.cost() - verdict.lower_bound) / plan.cost()
    assert (
        capsys.readouterr().out
        == f"PyVRP's plan costs {plan.cost()}: {verdict.summary} (gap {verdict.gap:.2%})\n"
    )
