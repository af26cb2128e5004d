import threading
from dataclasses import replace

import numpy as np
import pytest

from rbccalc.errors import InputError
from rbccalc.mortality import Assumptions, Run, StandardBlock, run_model
from rbccalc.mortality.planning import vary
from tests.support.mortality import needs_studies, run_of

pytestmark = needs_studies

RUN = Run(StandardBlock("combined", "small"), Assumptions(years=3, scenarios=1100))


def test_a_seed_gives_the_same_claims_on_any_number_of_threads():
    one, *others = (run_model(RUN, threads=count).claims for count in (1, 2, 5))
    assert all(np.array_equal(one, each) for each in others)
    assert not np.array_equal(one, run_model(vary(RUN, seed=26)).claims)


def test_more_years_or_scenarios_leave_the_earlier_ones_alone():
    longer = run_model(vary(RUN, years=6, scenarios=1500)).claims
    assert np.array_equal(longer[:3, :1100], run_model(RUN).claims)


def test_the_order_and_splitting_of_rows_do_not_matter():
    old, young = "male,3,whole,70,20,5000,300,", "female,1,term10,30,2,90000,{},"
    merged = run_model(run_of(old, young.format(500), scenarios=300))
    split = run_model(run_of(young.format(200), old, young.format(300), scenarios=300))
    assert np.array_equal(merged.claims, split.claims)


def test_progress_rises_to_one_and_can_stop_the_run():
    shares = []
    run_model(RUN, shares.append)
    assert shares == sorted(set(shares))
    assert shares[-1] == 1

    def stop(share):
        raise KeyboardInterrupt

    threads = threading.active_count()
    with pytest.raises(KeyboardInterrupt):
        run_model(vary(RUN, scenarios=1_000_000), stop)
    assert threading.active_count() == threads


@pytest.mark.parametrize(
    ("change", "message"),
    [({"risks": frozenset({"lapse"})}, "'lapse' is not a risk"), ({"retention": 0}, "more than 0")],
)
def test_a_bad_run_is_refused(change, message):
    with pytest.raises(InputError, match=message):
        replace(RUN, **change)
