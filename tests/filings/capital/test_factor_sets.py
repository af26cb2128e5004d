from dataclasses import replace
from decimal import Decimal

import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from core.errors import Refused
from filings.capital import factor_sets
from filings.capital.factor_sets import save_private_set, sets_for, visible_sets
from filings.capital.models import StoredFactorSet
from rbccalc.capital import bundled_set
from rbccalc.errors import InputError

OURS = replace(bundled_set("indicated"), name="Capped at 15%")
HEADER = b"Line,PRF,RRF,Premium offset,Reserve offset\n"


def load(client, rows, name="Official 2026"):
    upload = SimpleUploadedFile("factors.csv", HEADER + rows)
    return client.post(reverse("capital:load"), {"file": upload, "name": name, "source": "PR017"})


def test_an_administrator_loads_a_set_that_everyone_can_use(people, client_for):
    response = load(client_for(people.admin), b"H/F,92.7%,0.213,0.954,0.938\n")
    assert "no factors for PPA" in client_for(people.preparer).get(response.url).text
    loaded = sets_for(people.other_signer)[StoredFactorSet.objects.get().key]
    assert (loaded.name, loaded.source) == ("Official 2026", "PR017")
    assert loaded.lines["HF"].premium == Decimal("0.927")
    assert not loaded.includes_catastrophes


@pytest.mark.parametrize(
    ("rows", "name", "message"),
    [
        (b"HF,92.7,0.213,0.954,0.938\n", "New", "outside the range"),
        (b"Boats,0.9,0.2,0.9,0.9\n", "New", "not a line of business"),
        (b"HF,0.9,0.2,0.9,0.9\n", "in  FORCE 2016", "already called"),
    ],
)
def test_a_bad_load_says_why_and_keeps_nothing(people, client_for, rows, name, message):
    assert message in load(client_for(people.admin), rows, name).text
    assert not StoredFactorSet.objects.exists()


def test_a_saved_set_is_private_until_offered_and_published(people):
    stored = save_private_set(people.reviewer, OURS, state=people.state)
    assert stored.key in sets_for(people.reviewer)
    assert not visible_sets(people.admin)
    with pytest.raises(Refused):
        factor_sets.publish(people.admin, stored)
    factor_sets.offer(people.reviewer, stored)
    assert stored.key not in sets_for(people.other_reviewer)
    with pytest.raises(PermissionDenied):
        factor_sets.publish(people.reviewer, stored)
    factor_sets.publish(people.admin, stored)
    assert sets_for(people.other_reviewer)[stored.key] == OURS
    factor_sets.withdraw(people.admin, stored)
    assert stored.key not in sets_for(people.other_reviewer)
    assert stored.key in sets_for(people.reviewer)


def test_saving_twice_gives_one_set_and_a_name_is_never_reused(people):
    first = save_private_set(people.signer, OURS, company=people.company)
    assert save_private_set(people.preparer, OURS, company=people.company) == first
    different = replace(bundled_set("scenario-1"), name="capped at 15%")
    with pytest.raises(InputError, match="already called"):
        save_private_set(people.signer, different, company=people.company)


def test_two_owners_may_share_a_name_but_only_one_is_published(people):
    both = [
        (people.reviewer, save_private_set(people.reviewer, OURS, state=people.state)),
        (people.signer, save_private_set(people.signer, OURS, company=people.company)),
    ]
    for owner, stored in both:
        factor_sets.offer(owner, stored)
    factor_sets.publish(people.admin, both[0][1])
    with pytest.raises(Refused, match="Withdraw it first"):
        factor_sets.publish(people.admin, both[1][1])


def test_nobody_saves_a_set_for_another_owner(people):
    with pytest.raises(PermissionDenied):
        save_private_set(people.reviewer, OURS, state=people.other_state)
