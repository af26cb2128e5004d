"""Checks on the exemptions claimed on PR027INT."""

from collections.abc import Iterator

from rbccalc.formula.checks.places import name_cells
from rbccalc.formula.findings import Finding
from rbccalc.formula.pages.exemptions import NEW_MADRID
from rbccalc.formula.pages.support import INSURED_VALUE, SURPLUS
from rbccalc.formula.perils import EARTHQUAKE, OWN_MODEL
from rbccalc.formula.result import PerilFacts, Result
from rbccalc.formula.wording import join


def new_madrid_missing(result: Result) -> Iterator[Finding]:
    facts = result.perils[EARTHQUAKE.key]
    gaps = tuple(address for address in NEW_MADRID if address not in result.values)
    if gaps and EARTHQUAKE.prone_mark in facts.exemptions and not facts.no_exposure:
        message = (
            f"PR027INT line 3 is marked, but lacks {name_cells(result, gaps)}. Say how the New "
            "Madrid Seismic Zone was drawn, or choose No exposure if there is none at all."
        )
        yield Finding("new-madrid-missing", "error", "PR027INT", gaps, message)


def in_lieu_missing(result: Result) -> Iterator[Finding]:
    for facts in result.perils.values():
        peril, lieu = facts.peril, facts.lines.in_lieu
        if lieu is None or peril.premium_mark not in facts.exemptions:
            continue
        if gaps := tuple(address for address in lieu.addresses if address not in result.values):
            message = (
                f"{peril.page} lacks {name_cells(result, gaps)}. The exemption on PR027INT line "
                f"{peril.premium_line} calls for this disclosure in lieu of a model."
            )
            yield Finding("in-lieu-missing", "error", peril.page, gaps, message)


def exemption_contradicted(result: Result) -> Iterator[Finding]:
    for facts in result.perils.values():
        if faults := list(_contradictions(result, facts)) if facts.exempt else []:
            cells = tuple(dict.fromkeys(cell for at_fault, _ in faults for cell in at_fault))
            message = " ".join(words for _, words in faults)
            yield Finding("exemption-contradicted", "error", facts.peril.page, cells, message)


def no_charge_no_exemption(result: Result) -> Iterator[Finding]:
    for facts in result.perils.values():
        if facts.modeled and result.charge(facts.peril) == 0:
            page = facts.peril.page
            message = (
                f"The charge on {page} line {facts.lines.total.number} is 0, and the blank then "
                "expects an exemption on PR027INT. Mark one, or say why none applies."
            )
            cells = (facts.lines.charged.net, facts.lines.charge)
            yield Finding("no-charge-no-exemption", "query", page, cells, message)


def exempt_with_losses(result: Result) -> Iterator[Finding]:
    for facts in result.perils.values():
        if facts.exempt and (charge := result.charge(facts.peril)):
            page = facts.peril.page
            message = (
                f"PR027INT {name_cells(result, facts.exemptions)} claims an exemption, yet {page} "
                f"has losses with a charge of {charge:,}, which still counts. Remove the one or "
                "the other, or say why both stand."
            )
            cells = (*facts.exemptions, facts.lines.charge)
            yield Finding("exempt-with-losses", "query", page, cells, message)


def _contradictions(result: Result, facts: PerilFacts) -> Iterator[tuple[tuple[str, ...], str]]:
    peril, limits = facts.peril, result.blank.edition.exemption_limits

    def place(mark: str) -> str:
        return result.blank.cells[mark].place

    surplus = result.amount(SURPLUS)
    for mark, figure, limit in (
        (peril.ratio_mark, INSURED_VALUE, limits.insured_value_to_surplus),
        (peril.prone_mark, peril.support("prone_value"), limits.prone_value_to_surplus),
    ):
        value = result.amount(figure)
        if mark not in facts.exemptions or value is None or surplus is None:
            continue
        if value >= limit * surplus:
            words = f"{place(mark)} needs insured value under {limit:.0%} of surplus"
            yield (mark, figure, SURPLUS), f"{words}, but it is {value:,} against {surplus:,}."

    if peril.premium_mark and peril.premium_mark in facts.exemptions:
        mark, figure = peril.premium_mark, peril.support("prone_premium")
        if (premium := result.amount(figure) or 0) >= limits.prone_premium:
            words = f"{place(mark)} needs prone-area premium under {limits.prone_premium:,}"
            yield (mark, figure), f"{words}, but it is {premium:,}."
        if vendors := [name for name in facts.models if name != OWN_MODEL]:
            words = f"{place(mark)} is for a company with no vendor model"
            yield (mark, peril.support("models")), f"{words}, but the filing names {join(vendors)}."

    net_losses = [line.net for line in facts.lines.losses if result.amount(line.net)]
    for mark in peril.affiliate_marks:
        if mark in facts.exemptions and net_losses:
            first = f"{place(net_losses[0])} is {result.shown(net_losses[0])}"
            yield (mark, *net_losses), f"{place(mark)} says there is no net exposure, but {first}."

    if facts.no_exposure and facts.has_losses:
        losses = [address for address in facts.lines.loss_addresses if result.amount(address)]
        words = f"The filing says there is no {peril.name} exposure, but {peril.page} has losses."
        yield (peril.support("no_exposure"), losses[0]), words


CHECKS = (
    new_madrid_missing,
    in_lieu_missing,
    exemption_contradicted,
    no_charge_no_exemption,
    exempt_with_losses,
)
