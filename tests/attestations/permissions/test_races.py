import pytest

from attestations.models import Permission
from attestations.permissions import asking, deciding
from attestations.samples import send_sample_request
from filings.verification import verify_site
from tests.support.attestations import form_group
from tests.support.racing import race

pytestmark = pytest.mark.django_db(transaction=True)


def test_one_request_is_started(people):
    def start(_):
        asking.start_request(
            people.company, people.signer, peril="hurricane", model_name="M", first_year=2026
        )

    assert sum(race(None, start, start, start)) == Permission.objects.count() == 1


def test_a_grant_a_refusal_and_a_withdrawal_have_one_winner(people):
    request = send_sample_request(people.company, people.signer, "hurricane", 2026)
    seen = request.revision
    won = race(
        request,
        lambda each: deciding.grant(each, people.reviewer, seen=seen, year=2026),
        lambda each: deciding.refuse(each, people.reviewer, seen=seen, comment="Use RMS."),
        lambda each: asking.withdraw(each, people.signer, seen=seen),
    )
    assert sum(won) == 1
    assert Permission.objects.get().standing == ("granted", "refused", "withdrawn")[won.index(True)]
    assert verify_site().problems == []


def test_a_group_gets_one_permission_when_two_members_asked(people):
    form_group(people)

    def grant_to(company, signer):
        request = send_sample_request(company, signer, "hurricane", 2026, for_group=True)
        reviewer, seen = people.other_reviewer, request.revision
        return lambda _: deciding.grant(request, reviewer, seen=seen, year=2026)

    grants = (
        grant_to(people.company, people.signer),
        grant_to(people.other_company, people.other_signer),
    )
    assert sum(race(None, *grants)) == Permission.objects.filter(standing="granted").count() == 1
