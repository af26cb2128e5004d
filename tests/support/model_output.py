"""Model output for tests: small tables written in place, and Oasis's PiWind run."""

import csv

from rbccalc.catloss.output import open_output
from rbccalc.catloss.results import model_figures
from rbccalc.catloss.rows import Method
from rbccalc.catloss.terms import Answers
from rbccalc.catloss.tower_file import read_tower
from tests.support.outside_data import PIWIND, needs

needs_piwind = needs(PIWIND)


def oasis_curve(perspective, basis, calculation=2):
    """Oasis's own losses by return period, read without the product."""
    wanted = (str(calculation), {"oep": "1", "aep": "3"}[basis])
    with (PIWIND / f"{perspective}_S1_ept.csv").open() as file:
        return {
            float(row["ReturnPeriod"]): float(row["Loss"])
            for row in csv.DictReader(file)
            if (row["EPCalc"], row["EPType"]) == wanted
        }


def table(*lines):
    return ("\n".join(lines) + "\n").encode()


def ladder(step=1_000_000, years=20):
    """Year n loses n steps. Of 1,000 years, 1-in-50 is then 1 step and 1-in-100 is 11."""
    return table("year,event,loss", *(f"{n},{n},{n * step}" for n in range(1, years + 1)))


def tower(*treaties):
    return read_tower({"treaties": list(treaties)})


def layer(attachment, limit, **terms):
    return {"kind": "excess", "attachment": attachment, "limit": limit, **terms}


def figures(
    gross, net=None, *, name="losses.csv", basis="aep", method="difference", more=None, **answers
):
    """`net` is a file's bytes or a tower."""
    net = open_output(net, "net.csv") if isinstance(net, bytes) else net or tower()
    return model_figures(
        open_output(gross, name), net, Answers(**answers), Method(basis, method), more
    )


def rows(*arguments, **options):
    return {row.return_period: row for row in figures(*arguments, **options).rows()}
