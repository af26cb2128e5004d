"""Invented companies with ten years of filings each, all in one state, the desk's worst case.

The formula computes and checks each filing. Rows are written in bulk, without their events.
"""

import random
from dataclasses import replace

from django.db import connection, transaction
from django.utils import timezone

from companies.models import Company, CompanyRole, ReviewerRole, State, User
from core.events import canonical_hash
from filings import lifecycle
from filings.editing import save_cells
from filings.models import Filing, Status, Version
from filings.review.digests import digest_of
from filings.review.models import Digest, Standing
from filings.snapshot import Certification, Filer, Snapshot
from rbccalc.formula import check
from rbccalc.formula.computing import compute_parsed
from rbccalc.formula.edition import reporting_years
from rbccalc.formula.perils import PERILS
from rbcweb.demo.figures import invented_cells

YEARS = reporting_years()[-10:]
BATCH = 50


def make_reviewer() -> User:
    reviewer = User.objects.create_user("reviewer@example.com", name="Reviewer")
    ReviewerRole.objects.create(user=reviewer, state=_state())
    return reviewer


def add_companies(count: int) -> None:
    first, signer = 10_000 + Company.objects.count(), User.objects.earliest("pk")
    for start in range(first, first + count, BATCH):
        with transaction.atomic():
            _add_batch(range(start, min(start + BATCH, first + count)), signer)
    with connection.cursor() as cursor:
        # What autovacuum does for a real site, soon after this many rows arrive.
        if connection.vendor == "postgresql":
            cursor.execute("VACUUM ANALYZE")


def open_draft(code: int, people: int) -> tuple[Filing, list[User]]:
    """A full draft at a new company that also filed last year, made as the site makes it."""
    company = Company.objects.create(name=f"Busy Insurer {code}", code=str(code), state=_state())
    staff = [User.objects.create_user(f"{code}-{n}@example.com") for n in range(people)]
    for person in staff:
        CompanyRole.objects.create(user=person, company=company, role="signer")
    for year in YEARS[-2:]:
        filing = lifecycle.start(company, year, staff[0])
        save_cells(filing, staff[0], invented_cells(year, company.name, dict.fromkeys(PERILS, 9e7)))
        if year != YEARS[-1]:
            lifecycle.submit(filing, staff[0], revision=filing.revision)
    return filing, staff


def _state() -> State:
    return State.objects.get(code="CT")


def _add_batch(codes: range, signer: User) -> None:
    state = _state()
    companies = Company.objects.bulk_create(
        Company(name=f"Invented Insurer {code}", code=str(code), state=state) for code in codes
    )
    filings = Filing.objects.bulk_create(
        _filing(company, year) for company in companies for year in YEARS
    )
    versions = Version.objects.bulk_create(_version(filing, signer) for filing in filings)
    digests = [digest_of(version) for version in versions]
    for filing, version, digest in zip(filings, versions, digests, strict=True):
        filing.latest_version = version
        waiting = filing.status == Status.SUBMITTED
        digest.standing = Standing.WAITING if waiting else Standing.SIGNED_OFF
    Filing.objects.bulk_update(filings, ["latest_version"], batch_size=200)
    Digest.objects.bulk_create(digests)


def _filing(company: Company, year: int) -> Filing:
    book, luck = random.Random(company.code), random.Random(f"{company.code} {year}")
    gross = {
        peril: book.lognormvariate(17, 1.5) * luck.uniform(0.9, 1.15)
        for peril in PERILS
        if book.random() < 0.8
    }
    waiting = year == YEARS[-1] and luck.random() < 0.6
    return Filing(
        company=company,
        year=year,
        state=company.state,
        status=Status.SUBMITTED if waiting else Status.SIGNED_OFF,
        cells=invented_cells(year, company.name, gross),
    )


def _version(filing: Filing, signer: User) -> Version:
    result, now = compute_parsed(filing.year, filing.cells), timezone.now()
    draft = Snapshot(Filer(filing.company.code, filing.company.name), result, check(result))
    certification = Certification("Certified.", signer.label, now.isoformat())
    content = replace(draft, number=1, certification=certification).to_content()
    return Version(
        filing=filing,
        number=1,
        content=content,
        sha256=canonical_hash(content),
        submitted_by=signer,
        submitted_at=now,
    )
