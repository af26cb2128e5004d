"""All that the checks need from the database."""

from dataclasses import dataclass

from django.db import connection

from attestations.models import Permission, Standing
from filings.models import Filing

_FIELDS = ("id", "peril", "standing", "first_year", "evidence_due", "lapse")
# Plain SQL because these run on every save. The first, much the cheaper, settles most filings.
_ANY = """
    SELECT 1 FROM attestations_adoption WHERE filing_id = %(filing)s
    UNION ALL SELECT 1 FROM attestations_permission
    WHERE company_id = %(company)s
        OR group_id = (SELECT group_id FROM companies_company WHERE id = %(company)s)
"""
_QUERY = f"""
    SELECT
        EXISTS (
            SELECT 1 FROM attestations_adoption adoption
            JOIN attestations_groupanswer answer ON answer.id = adoption.answer_id
            JOIN companies_company publisher ON publisher.id = answer.company_id
            WHERE adoption.filing_id = %(filing)s AND publisher.id <> filer.id AND NOT (
                answer.is_current
                AND answer.group_id = COALESCE(filer.group_id, 0)
                AND answer.group_id = COALESCE(publisher.group_id, 0)
            )
        ),
        granting.name,
        granted.company_id = filer.id OR EXISTS (
            SELECT 1 FROM attestations_reliance reliance
            JOIN filings_version frozen ON frozen.id = reliance.version_id
            JOIN filings_filing earlier ON earlier.id = frozen.filing_id
            WHERE reliance.permission_id = granted.id
                AND earlier.company_id = filer.id AND earlier.year < %(year)s
        ),
        {", ".join(f"granted.{field}" for field in _FIELDS)}
    FROM companies_company filer
    LEFT JOIN attestations_permission granted
        ON (granted.group_id = filer.group_id
            OR granted.group_id IS NULL AND granted.company_id = filer.id)
        AND granted.standing IN ('{Standing.GRANTED}', '{Standing.ENDED}')
        AND granted.first_year <= %(year)s
        AND (granted.return_year IS NULL OR granted.return_year > %(year)s)
    LEFT JOIN companies_state granting ON granting.id = granted.state_id
    WHERE filer.id = %(company)s
"""


@dataclass(frozen=True)
class Cover:
    """A permission in force for a filing's company and year."""

    permission_id: int
    peril: str
    state: str
    first_year: int
    why_lapsed: str
    # Whether vendor models would be a step back: the company asked for the permission, or has
    # filed under it in an earlier year. One member's request ties no other member's hands.
    binds: bool


@dataclass(frozen=True)
class Circumstances:
    group_answer_is_outdated: bool
    covers: list[Cover]

    def cover_for(self, peril: str) -> Cover | None:
        """Of a company's own and its group's, the one with current evidence, then the newer."""
        covers = (cover for cover in self.covers if cover.peril == peril)
        return max(covers, key=lambda each: (not each.why_lapsed, each.permission_id), default=None)


def circumstances_of(filing: Filing) -> Circumstances:
    about = {"filing": filing.pk, "company": filing.company_id, "year": filing.year}
    with connection.cursor() as cursor:
        cursor.execute(_ANY, about)
        if cursor.fetchone() is None:
            return Circumstances(False, [])
        cursor.execute(_QUERY, about)
        rows = cursor.fetchall()
    covers = []
    for _, state, binds, *values in rows:
        if state is not None:
            each = Permission(**dict(zip(_FIELDS, values, strict=True)))
            covers.append(
                Cover(each.pk, each.peril, state, each.first_year, each.why_lapsed, bool(binds))
            )
    return Circumstances(bool(rows[0][0]), covers)
