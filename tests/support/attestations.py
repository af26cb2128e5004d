"""Groups and permissions to start a test from."""

from attestations.permissions import deciding
from attestations.samples import grant_sample_request, send_sample_request
from companies.models import Group
from filings.drafts import draft_snapshot
from tests.support.cells import complete_cells


def form_group(people):
    """Both companies, led by Ohio, the other company's state."""
    group = Group.objects.create(name="Sample Group", code="9990", lead_state=people.other_state)
    for company in (people.company, people.other_company):
        company.group = group
        company.save()
    return group


def own_cells(year=2026, models="own"):
    return complete_cells(year) | {"SUPPORT.hurricane.models": models}


def granted(people, year=2026, peril="hurricane", for_group=False):
    permission = send_sample_request(
        people.company, people.preparer, peril, year, for_group=for_group
    )
    return grant_sample_request(permission, people.other_reviewer if for_group else people.reviewer)


def revoke(permission, reviewer):
    deciding.revoke(permission, reviewer, seen=permission.revision, comment="It failed back-tests.")


def findings_of(filing, about="own-model"):
    filing.refresh_from_db()
    findings = draft_snapshot(filing).findings
    return [(each.key, each.severity) for each in findings if each.id.startswith(about)]
