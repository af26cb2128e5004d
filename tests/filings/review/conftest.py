from datetime import date
from itertools import count

import pytest
from django.utils import timezone

from companies.access import forget_roles
from companies.models import Company, CompanyRole
from tests.support.filings import make_submitted


@pytest.fixture
def filing(people):
    return make_submitted(people.company, people.signer)


@pytest.fixture
def new_company(people):
    """A company in the reviewer's state, for which `people.signer` signs."""
    codes = count(88_001)

    def make(name, **fields):
        fields = {"state": people.state, **fields}
        company = Company.objects.create(name=name, code=str(next(codes)), **fields)
        CompanyRole.objects.create(user=people.signer, company=company, role="signer")
        forget_roles(people.signer)
        return company

    return make


@pytest.fixture(autouse=True)
def set_today(monkeypatch):
    """It is January 2027 until a test says otherwise."""
    real = timezone.localdate

    def set_to(day):
        monkeypatch.setattr(timezone, "localdate", lambda at=None: real(at) if at else day)

    set_to(date(2027, 1, 15))
    return set_to
