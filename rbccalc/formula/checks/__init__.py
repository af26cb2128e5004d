"""The checks. Each is a small pure function of a computed filing, named after its id."""

from rbccalc.formula.capital.checks import capital_findings
from rbccalc.formula.checks import attestations, climate, exemptions, history, losses, models
from rbccalc.formula.findings import Finding
from rbccalc.formula.result import Result

_CHECKS = (
    *losses.CHECKS,
    *models.CHECKS,
    *exemptions.CHECKS,
    *climate.CHECKS,
    *attestations.CHECKS,
    capital_findings,
)


def check(result: Result, last_year: Result | None = None) -> list[Finding]:
    """Every finding: errors first, then in the blank's order."""
    findings = [finding for each in _CHECKS for finding in each(result)]
    if last_year:
        findings += history.prior_year_swing(result, last_year)
    return in_order(result, findings)


def in_order(result: Result, findings: list[Finding]) -> list[Finding]:
    # PR002 prints first, but it is the last thing to fill in.
    pages = sorted(result.blank.pages, key=lambda page: page == "PR002")
    return sorted(findings, key=lambda each: (each.severity != "error", pages.index(each.page)))
