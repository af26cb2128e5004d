import re

import pytest

from rbccalc.errors import InputError
from rbccalc.mortality import Assumptions, Run, StandardBlock, run_model
from rbccalc.mortality.planning import Plan, vary
from tests.support.mortality import needs_studies

pytestmark = needs_studies


def test_runs_that_share_a_simulation_get_the_answers_they_would_alone():
    base = Run(StandardBlock("group", "small"), Assumptions(scenarios=600))
    runs = [base, vary(base, years=2), vary(base, load=0.01), vary(base, tax=0.3, discount=0.1)]
    plan = Plan(runs)
    assert plan.draws == base.draws
    together = {run: result.factor for run, result in plan.results()}
    assert together == {run: run_model(run).factor for run in runs}
    assert len(set(together.values())) == 4


def test_a_run_too_large_is_refused_with_a_size_that_fits():
    run = Run(StandardBlock("individual", "large"), Assumptions(years=30, scenarios=1_000_000))
    with pytest.raises(InputError, match="the limit is 50,000,000,000") as refusal:
        Plan([run])
    advised = int(re.search(r"at most ([\d,]+) scen", str(refusal.value))[1].replace(",", ""))
    assert Plan([vary(run, scenarios=advised)]).draws <= 50_000_000_000
    with pytest.raises(InputError):
        Plan([vary(run, scenarios=advised + 1)])
