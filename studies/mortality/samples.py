"""Example mortality runs, started through the same forms that people use."""

from companies.models import User
from studies.forms import default_form
from studies.models import Run
from studies.study import all_studies

WORKSHEET = {
    "flexible": "12,400,000,000",
    "term": "18,750,000,000",
    "permanent": "2,100,000,000",
    "group_short": "3,200,000,000",
    "group_long": "450,000,000",
    "stabilization_reserves": "1,500,000",
}


def make_sample_runs(user: User) -> list[Run]:
    """A worksheet and, with the studies extra, a short model run queued for the worker."""
    samples = {
        "c2-worksheet": {"name": "C-2 charge of an invented life insurer", **WORKSHEET},
        "mortality": {
            "name": "Medium individual block, 5 years",
            "size": "medium",
            "scenarios": "2,000",
        },
    }
    studies = all_studies()
    return [
        default_form(studies[kind], user, **fields).start(kind)
        for kind, fields in samples.items()
        if studies[kind].available
    ]
