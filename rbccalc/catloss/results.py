"""One model's figures from its files: the road that the command and the site both take."""

from dataclasses import replace

from rbccalc.catloss.extract import extract, extract_curve
from rbccalc.catloss.output import ModelOutput
from rbccalc.catloss.rows import Figures, Method, from_gross_and_net, through_tower
from rbccalc.catloss.terms import RETURN_PERIODS, Answers
from rbccalc.catloss.tower import Tower
from rbccalc.errors import InputError


def model_figures(
    gross: ModelOutput,
    net: ModelOutput | Tower,
    answers: Answers,
    method: Method,
    more_often: tuple[str, float] | None = None,
) -> Figures:
    """The net comes from a file, which may be the gross one, or from a tower, which may be empty.

    `more_often` is a peril and the increase in its events' frequency.
    """
    answers = replace(answers, basis=method.basis)
    if answers.years and gross.layout.kind != "curve":
        method = replace(method, simulated_years=answers.years)
    if isinstance(net, Tower):
        major_wind = more_often is not None and more_often[0] == "hurricane"
        figures = through_tower(
            extract(gross, "gross", answers, major_wind), net, method, more_often
        )
    elif more_often:
        raise InputError(
            "The net losses come from the model, so nothing says what the added events would "
            "recover. Enter the treaties in the tower and take the net from it."
        )
    else:
        figures = _with_net_file(gross, net, answers, method)
    unknown = [
        f"1-in-{period}"
        for period, loss in zip(RETURN_PERIODS, figures.gross, strict=True)
        if loss is None
    ]
    if unknown:
        gross.note(f"it does not reach {', '.join(unknown)}, and nothing is extrapolated.")
    return figures


def _with_net_file(
    gross: ModelOutput, net: ModelOutput, answers: Answers, method: Method
) -> Figures:
    # A net table may have no loss at all in its last samples.
    highest = max(gross.highest_sample or 0, net.highest_sample or 0)
    if answers.samples is None and highest:
        answers = replace(answers, samples=highest)
        gross.note(f"the number of samples was taken to be {highest:,}, the highest found.")
    ceded = None
    if "ceded" in net.headers and method.ceded_method == "own-curve":
        ceded = extract_curve(net, "ceded", answers)
    elif "ceded" in net.headers:
        net.note("column 3 is gross less net. To use its ceded column, choose own-curve.")
    return from_gross_and_net(
        extract(gross, "gross", answers), extract(net, "net", answers), method, ceded
    )
