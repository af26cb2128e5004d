from datetime import timedelta

import pytest
from django.utils import timezone

from attestations.checks import check_filing
from attestations.models import Permission
from attestations.permissions import deciding
from attestations.samples import send_sample_request
from filings.editing import save_cells
from rbccalc.formula.computing import compute_parsed
from tests.support.attestations import findings_of, form_group, granted, own_cells, revoke
from tests.support.cells import no_exposure_cells
from tests.support.filings import make_draft, make_submitted

NOT_PERMITTED = [("own-model-not-permitted:PR027B", "error")]
EVIDENCE_DUE = [("own-model-evidence-due:PR027B", "query")]
ABANDONED = [("own-model-abandoned:PR027B", "error")]


def draft_with(people, models, year=2026):
    return make_draft(people.company, people.signer, year, own_cells(year, models))


@pytest.mark.parametrize(
    ("first_year", "peril", "models", "expected"),
    [
        (2025, "hurricane", "own", []),
        (2025, "hurricane", "RMS, own", []),
        (2026, "hurricane", "own", NOT_PERMITTED),
        (2025, "earthquake", "RMS, own", [("own-model-abandoned:PR027A", "error"), *NOT_PERMITTED]),
        (2025, "hurricane", "RMS", ABANDONED),
        (2026, "hurricane", "RMS", []),
    ],
)
def test_a_permission_covers_its_peril_from_its_year(people, first_year, peril, models, expected):
    granted(people, first_year, peril)
    assert findings_of(draft_with(people, models, 2025)) == expected


def test_only_a_standing_grant_to_this_company_counts(people):
    filing = draft_with(people, "own")
    theirs = make_draft(people.other_company, people.other_signer, cells=own_cells())
    request = send_sample_request(people.company, people.signer, "hurricane", 2026)
    assert findings_of(filing) == NOT_PERMITTED
    deciding.grant(request, people.reviewer, seen=request.revision, year=2026)
    assert (findings_of(filing), findings_of(theirs)) == ([], NOT_PERMITTED)
    revoke(request, people.reviewer)
    assert findings_of(filing) == NOT_PERMITTED
    save_cells(filing, people.signer, {"SUPPORT.hurricane.models": "RMS"})
    assert findings_of(filing) == []


def test_no_permission_is_asked_of_an_exempt_peril_or_before_2019(people):
    exempt = no_exposure_cells() | {"SUPPORT.hurricane.models": "own"}
    assert findings_of(make_draft(people.company, people.signer, cells=exempt)) == []
    assert findings_of(draft_with(people, "own", 2018)) == []
    assert findings_of(draft_with(people, "own", 2019)) == NOT_PERMITTED


@pytest.mark.parametrize(("days_left", "expected"), [(1, []), (0, EVIDENCE_DUE)])
def test_evidence_is_due_on_the_day(people, days_left, expected):
    granted(people)
    Permission.objects.update(evidence_due=timezone.localdate() + timedelta(days_left))
    assert findings_of(draft_with(people, "own")) == expected


def test_an_agreed_return_ends_the_permission_from_that_year_only(people):
    permission = granted(people, 2024)
    deciding.agree_return(permission, people.reviewer, seen=permission.revision, year=2026)
    before, after = draft_with(people, "RMS", 2025), draft_with(people, "RMS", 2026)
    assert (findings_of(before), findings_of(after)) == (ABANDONED, [])
    for filing in (before, after):
        save_cells(filing, people.signer, {"SUPPORT.hurricane.models": "own"})
    assert (findings_of(before), findings_of(after)) == ([], NOT_PERMITTED)


def test_a_groups_permission_binds_a_fellow_member_once_it_has_relied_on_it(people):
    form_group(people)
    granted(people, 2024, for_group=True)
    fellow, signer = people.other_company, people.other_signer
    vendor = make_draft(fellow, signer, 2026)
    assert findings_of(vendor) == []
    make_submitted(fellow, signer, 2024, own_cells(2024))
    assert findings_of(vendor) == ABANDONED
    fellow.group = None
    fellow.save()
    assert findings_of(vendor) == []
    assert findings_of(make_draft(fellow, signer, 2025, own_cells(2025))) == NOT_PERMITTED


def test_the_checks_cost_two_queries_however_many_permissions(people, django_assert_num_queries):
    granted(people), granted(people, peril="wildfire")
    filing = draft_with(people, "own")
    with django_assert_num_queries(2):
        findings = list(check_filing(filing, compute_parsed(2026, filing.cells)))
    assert [each.key for each in findings] == ["own-model-abandoned:PR027C"]
