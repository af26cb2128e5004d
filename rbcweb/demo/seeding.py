"""Filings in every state of their life, so that each screen of the demo has something on it."""

from django.db import transaction

from attestations import samples as attestations
from companies.models import User
from filings import lifecycle
from filings.capital.samples import add_sample_worksheet, load_sample_set
from filings.drafts import draft_snapshot
from filings.editing import save_cells
from filings.modelling.samples import fill_from_samples
from filings.models import Filing
from filings.review.samples import add_open_comments, add_settled_comments, assign_half
from rbccalc.formula.layout import Value
from rbcweb.demo.cast import COMPANIES, Cast, Invented, make_cast
from rbcweb.demo.figures import attestation, invented_cells, program
from studies.mortality.samples import make_sample_runs
from studies.underwriting.samples import make_demo_runs

EARLIER_YEARS = (2023, 2024, 2025)
SEASON = 2026
GROWTH = 1.06
ANSWERS = {
    "prior-year-swing": "The book and its reinsurance both changed at the July renewal.",
    "does-not-foot": "The gross, net and ceded curves were each ranked on their own.",
}
BY_CODE = {each.code: each for each in COMPANIES}


def is_seeded() -> bool:
    return User.objects.exists()


@transaction.atomic
def seed() -> None:
    cast = make_cast()
    load_sample_set(cast.admin)
    _file_from_model_output(cast)
    for company in COMPANIES[1:]:
        for year in EARLIER_YEARS:
            # One company never filed for last year, and shows as overdue.
            if (company.code, year) != ("99912", SEASON - 1):
                _sign_off(cast, _submit(cast, _draft(cast, company, year)))
    _open_the_season(cast)
    domestic = [cast.companies[each.code] for each in COMPANIES if each.state == "CT"]
    assign_half(domestic, SEASON, cast.reviewers["CT"])
    for person in (cast.reviewers["CT"], cast.preparer):
        make_demo_runs(person)
        make_sample_runs(person)


def _file_from_model_output(cast: Cast) -> None:
    """The demo's own company: last year is signed off, and this year is left for the visitor."""
    company, year = cast.companies["99901"], SEASON - 1
    filing = lifecycle.start(company, year, cast.preparer)
    save_cells(filing, cast.preparer, attestation(year, company.name, "RMS") | program(year))
    fill_from_samples(filing, cast.preparer)
    add_sample_worksheet(filing, cast.preparer)
    attestations.add_sample_attachment(filing, cast.preparer)
    _submit(cast, filing)
    add_settled_comments(filing, cast.reviewers["CT"], cast.preparer)
    _sign_off(cast, filing)


def _open_the_season(cast: Cast) -> None:
    def draft(code: str, ratio: str = "", **changes: float) -> Filing:
        company = BY_CODE[code]
        millions = {key: size for key, size in (company.millions | changes).items() if size}
        filing = _draft(cast, company._replace(millions=millions), SEASON)
        if ratio:
            add_sample_worksheet(filing, cast.signers[code], ratio=ratio, by_line=False)
        return filing

    reviewer = cast.reviewers["CT"]
    member, publisher = draft("99902"), draft("99911", ratio="7.4")
    attestations.share_sample_answer(
        publisher, cast.signers["99911"], member, cast.signers["99902"]
    )
    _edit(cast, member, {"PR027A.3.2": 1_000_000, "PR002.5": None})
    _submit(cast, draft("99903", ratio="1.8", hurricane=465))
    _submit(cast, _use_own_model(cast, draft("99904", ratio="5.2")))
    _sign_off(cast, _submit(cast, draft("99905")))
    _submit(cast, draft("99909", earthquake=0))
    _submit(cast, publisher)
    _submit(cast, draft("99913"))

    returned = _submit(cast, draft("99906", ratio="3.9"))
    add_open_comments(returned, reviewer)
    lifecycle.return_for_correction(returned, reviewer, version=1, comment="See the two comments.")

    amended = _sign_off(cast, _submit(cast, draft("99908", ratio="4.4")))
    reason = "An affiliate's share of the hurricane layers was left out of column 4."
    lifecycle.amend(amended, cast.signers["99908"], version=1, comment=reason)
    _edit(cast, amended, {"PR027B.2.4": amended.cells["PR027B.2.4"] * 2})
    _submit(cast, amended)

    _sign_off(cast, _submit(cast, draft("99910", ratio="6.1")))
    draft("99907")
    attestations.send_sample_request(
        cast.companies["99903"], cast.signers["99903"], "hurricane", SEASON
    )


def _use_own_model(cast: Cast, filing: Filing) -> Filing:
    signer = cast.signers[filing.company.code]
    request = attestations.send_sample_request(filing.company, signer, "hurricane", filing.year)
    attestations.grant_sample_request(request, cast.reviewers["CT"])
    _edit(cast, filing, {"SUPPORT.hurricane.models": "AIR, own"})
    return filing


def _draft(cast: Cast, company: Invented, year: int) -> Filing:
    scale = 1_000_000 * GROWTH ** (year - EARLIER_YEARS[0])
    gross = {peril: millions * scale for peril, millions in company.millions.items()}
    filing = lifecycle.start(cast.companies[company.code], year, cast.signers[company.code])
    cells = invented_cells(
        year, company.name, gross, model=company.model, approach=company.approach
    )
    save_cells(filing, cast.signers[company.code], cells)
    return filing


def _edit(cast: Cast, filing: Filing, cells: dict[str, Value | None]) -> None:
    save_cells(filing, cast.signers[filing.company.code], cells)


def _submit(cast: Cast, filing: Filing) -> Filing:
    queries = [each for each in draft_snapshot(filing).open_findings if each.severity == "query"]
    answers = {each.key: ANSWERS.get(each.id, "The figures are as modeled.") for each in queries}
    signer = cast.signers[filing.company.code]
    lifecycle.submit(filing, signer, revision=filing.revision, answers=answers)
    return filing


def _sign_off(cast: Cast, filing: Filing) -> Filing:
    reviewer = cast.reviewers[filing.receiving_state.code]
    lifecycle.sign_off(filing, reviewer, version=filing.versions.count())
    return filing
