import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse

from filings.certification import DEFAULT_WORDING, wording_for
from filings.models import CertificationWording, Version
from filings.review.wording import set_wording
from tests.support.filings import make_draft, submit_draft


def test_a_states_wording_comes_first_and_is_frozen_with_the_version(people, client_for):
    admin, url = client_for(people.admin), reverse("review:wordings")
    filing = make_draft(people.company, people.signer)
    for form, expected in (
        ({"year": 2025, "state": "CT", "text": "Last year's."}, DEFAULT_WORDING),
        ({"year": 2026, "text": "General."}, "General."),
        ({"year": 2026, "text": "General, again."}, "General, again."),
        ({"year": 2026, "state": "CT", "text": "Line one.\r\nLine two."}, "Line one.\nLine two."),
    ):
        assert admin.post(url, form).status_code == 302
        assert wording_for(filing) == expected
    submit_draft(filing, people.signer)
    own = CertificationWording.objects.get(year=2026, state=people.state)
    assert 'value="CT" selected' in admin.get(reverse("review:wording", args=[own.pk])).text
    admin.post(reverse("review:remove_wording", args=[own.pk]))
    assert wording_for(filing) == "General, again."
    assert Version.objects.get().snapshot.certification.wording == "Line one.\nLine two."


@pytest.mark.parametrize("form", [{"year": 1999}, {"text": " "}, {"text": "x" * 5001}])
def test_bad_wording_is_refused(people, client_for, form):
    form = {"year": 2026, "text": "Words."} | form
    assert client_for(people.admin).post(reverse("review:wordings"), form).status_code == 422
    assert not CertificationWording.objects.exists()


def test_only_an_administrator_sets_it(people):
    with pytest.raises(PermissionDenied):
        set_wording(people.reviewer, 2026, people.state, "Words.")


def test_the_change_shows_in_the_administrators_log(people, client_for):
    set_wording(people.admin, 2026, people.state, "Words.")
    page = client_for(people.admin).get(reverse("companies:log")).text
    assert "Certification for 2026, Connecticut: set to “Words.”" in page
