"""Checks on PR002 and PR027INTA."""

from collections.abc import Iterator

from rbccalc.formula.checks.places import name_cells
from rbccalc.formula.findings import Finding
from rbccalc.formula.pages.attestation import COMPLETED_BY
from rbccalc.formula.pages.support import NO_REINSURANCE
from rbccalc.formula.result import Result


def attestation_incomplete(result: Result) -> Iterator[Finding]:
    if "PR002" not in result.applicable:
        return
    attested = [facts for facts in result.perils.values() if facts.peril.attested]
    needed = ["PR002.1b"] if "PR002.1a" in result.values else []
    if any(facts.modeled for facts in attested):
        needed += ["PR002.2", "PR002.4", "PR002.5"]
        if any(result.amount(line.ceded) for facts in attested for line in facts.lines.losses):
            needed.append("PR002.6")
        needed += [address for address in COMPLETED_BY if address != "PR002.7.middle"]
    rule = "Modeled losses need this attestation, and each exception needs its reason."
    yield from _lacking(result, "attestation-incomplete", "PR002", needed, rule)


def program_incomplete(result: Result) -> Iterator[Finding]:
    if "PR027INTA" not in result.applicable:
        return
    needed = ["PR027INTA.1", "PR027INTA.2"]
    if result.values.get("PR027INTA.2") == "Y":
        needed.append("PR027INTA.2a")
    if NO_REINSURANCE not in result.values:
        needed.append("PR027INTA.3")
    rule = "Every filer with any catastrophe exposure describes its reinsurance, even if exempt."
    yield from _lacking(result, "program-incomplete", "PR027INTA", needed, rule)


def _lacking(
    result: Result, check_id: str, page: str, needed: list[str], rule: str
) -> Iterator[Finding]:
    if gaps := tuple(address for address in needed if address not in result.values):
        lack = f"lacks {name_cells(result, gaps)}" if result.has_entries(page) else "is empty"
        yield Finding(check_id, "error", page, gaps, f"{page} {lack}. {rule}")


CHECKS = (attestation_incomplete, program_incomplete)
