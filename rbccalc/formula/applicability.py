"""Which pages apply to a filing. The others keep their entries, unchecked and unprinted."""

from rbccalc.formula.pages.climate import FOLLOW_UPS, ClimateView, climate_views
from rbccalc.formula.pages.losses import LossLine
from rbccalc.formula.pages.support import APPROACH, FREQUENCY, OTHER_EXPOSURE, TIME
from rbccalc.formula.result import PerilFacts, Result


def applicable_pages(result: Result) -> tuple[str, ...]:
    perils = result.perils.values()
    pages = {"PR027", "SUPPORT"}
    if OTHER_EXPOSURE in result.values:
        pages.add("PR027INTA")
    for facts in perils:
        if facts.has_losses or not facts.exempt or facts.peril.premium_mark in facts.exemptions:
            pages.add(facts.peril.page)
        pages.update(view.page for view in climate_views_in_use(result, facts))
        if not facts.modeled or result.charge(facts.peril) == 0:
            pages.add("PR027INT")
        if not facts.no_exposure:
            pages.add("PR027INTA")
        if facts.peril.attested and not facts.exempt:
            pages.add("PR002")
        if facts.has_losses and result.has_entries("PR002"):
            pages.add("PR002")
    return tuple(page for page in result.blank.pages if page in pages)


def climate_views_in_use(result: Result, facts: PerilFacts) -> tuple[ClimateView, ...]:
    """The chosen approach's pages. With none chosen the pages filled decide, or all stay."""
    if facts.exempt or facts.peril not in result.blank.edition.climate_disclosure:
        return ()
    views = climate_views(facts.peril)
    if chosen := result.values.get(APPROACH):
        approaches = {str(chosen)}
    else:
        started = {view.approach for view in views if result.has_entries(view.page)}
        unfinished = {view.approach for view in views if climate_gaps(result, view)}
        approaches = (started - unfinished) or started or {TIME, FREQUENCY}
    return tuple(view for view in views if view.approach in approaches)


def climate_gaps(result: Result, view: ClimateView) -> list[str]:
    """The cells that a climate page still needs."""
    gaps = [address for line in view.losses[:4] for address in line_gaps(result, line)]
    if view.approach == TIME:
        for line, answer, follow_up in FOLLOW_UPS:
            given = result.values.get(f"{view.page}.{line}")
            needed = f"{view.page}.{follow_up if given == answer else line}"
            if needed not in result.values:
                gaps.append(needed)
    return gaps


def line_gaps(result: Result, line: LossLine) -> list[str]:
    """The blank amounts that a line needs. Column 3 may be blank where net equals gross."""
    values = result.values
    nothing_ceded = line.net in values and values[line.net] == values.get(line.gross)
    needed = (line.gross, line.net) if nothing_ceded else (line.gross, line.net, line.ceded)
    return [address for address in needed if address not in values]
