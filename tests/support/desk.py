"""Many companies on a desk, written straight to the database. Every figure is invented."""

import random
from datetime import timedelta

from django.db import connection
from django.utils import timezone

from companies.models import Company
from filings.models import Filing, Status, Version
from filings.review.digests import digest_of
from filings.review.models import Assignment, Digest, Standing
from tests.support.filings import make_submitted

STANDINGS = {
    Status.SUBMITTED: Standing.WAITING,
    Status.RETURNED: Standing.RETURNED,
    Status.SIGNED_OFF: Standing.SIGNED_OFF,
}


def pattern_digest(people):
    return digest_of(make_submitted(people.other_company, people.other_signer).latest_version)


def fill_desk(people, pattern, count, first_code=10_000):
    """Nine in ten have filed for 2025 and 2026, with Rcat within 20% of last year's."""
    chance = random.Random(first_code)
    companies = Company.objects.bulk_create(
        Company(name=f"Invented Insurer {code}", code=str(code), state=people.state)
        for code in range(first_code, first_code + count)
    )
    filings = Filing.objects.bulk_create(
        Filing(company=company, year=year, state=people.state, status=status)
        for index, company in enumerate(companies)
        if index % 10 != 9
        for year, status in ((2025, Status.SIGNED_OFF), (2026, list(STANDINGS)[index % 3]))
    )
    versions = Version.objects.bulk_create(
        Version(
            filing=filing,
            number=1,
            content={},
            submitted_by=people.signer,
            submitted_at=timezone.now(),
        )
        for filing in filings
    )
    copied = {field.attname: getattr(pattern, field.attname) for field in Digest._meta.fields}
    digests = []
    for filing, version in zip(filings, versions, strict=True):
        filing.latest_version = version
        size = 1_000_000 * (1 + filing.company_id % 90)
        own = {
            "filing_id": filing.pk,
            "standing": STANDINGS[filing.status],
            "rcat": int(size * chance.uniform(1, 1.2)),
            "queries": chance.randrange(3),
            "submitted_at": timezone.now() - timedelta(hours=chance.randrange(500)),
        }
        digests.append(Digest(**copied | own))
    Filing.objects.bulk_update(filings, ["latest_version"], batch_size=200)
    Digest.objects.bulk_create(digests)
    Assignment.objects.bulk_create(
        Assignment(company=company, year=2026, state=people.state, reviewer=people.reviewer)
        for company in companies[::2]
    )
    if connection.vendor == "postgresql":
        # What autovacuum does for a real site, soon after this many rows arrive.
        with connection.cursor() as cursor:
            cursor.execute("ANALYZE")
    return companies
