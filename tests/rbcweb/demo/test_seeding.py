from attestations.models import Adoption, Permission
from companies.models import Company, User
from companies.signin.views import DEMO_ACCOUNTS
from filings.models import Filing, Status
from rbcweb.demo import seeding


def test_the_demo_has_its_accounts_and_a_filing_in_every_state(db, monkeypatch):
    # In tests a job runs on the spot, and the studies' samples have tests of their own.
    for studies in ("make_demo_runs", "make_sample_runs"):
        monkeypatch.setattr(seeding, studies, lambda person: None)
    seeding.seed()
    assert User.objects.filter(email__in=DEMO_ACCOUNTS).count() == 6
    assert Company.objects.count() >= 12
    assert set(Filing.objects.filter(year=2026).values_list("status", flat=True)) == set(Status)
    own = Filing.objects.filter(company__code="99901")
    assert list(own.values_list("year", "status", "state__code")) == [(2025, "signed_off", "CT")]
    assert Company.objects.get(code="99902").state.code == "OH"
    assert set(Adoption.objects.values_list("filing__company__code")) == {("99902",), ("99911",)}
    permissions = Permission.objects.values_list("standing", "state__code")
    assert set(permissions) == {("granted", "CT"), ("waiting", "CT")}
