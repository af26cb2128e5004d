"""An administrator's changes to what signers certify. Frozen versions keep the text they had."""

from django.core.exceptions import PermissionDenied
from django.db import transaction

from companies.access import roles_of
from companies.models import State, User
from core.events import record
from filings.models import CertificationWording
from rbccalc.errors import InputError
from rbccalc.formula.edition import edition_for
from rbccalc.formula.parsing import parse_text

LONGEST_WORDING = 5_000


@transaction.atomic
def set_wording(actor: User, year: int, state: State | None, text: str) -> None:
    edition_for(year)
    if not (text := parse_text(text, LONGEST_WORDING)):
        raise InputError("Give the wording.")
    _authorize_and_record(actor, year, state, text)
    CertificationWording.objects.update_or_create(year=year, state=state, defaults={"text": text})


@transaction.atomic
def remove_wording(actor: User, wording: CertificationWording) -> None:
    _authorize_and_record(actor, wording.year, wording.state, None)
    wording.delete()


def _authorize_and_record(actor: User, year: int, state: State | None, text: str | None) -> None:
    if not roles_of(actor).is_administrator:
        raise PermissionDenied("Only an administrator can set the certification's wording.")
    code = state.code if state else None
    record("certification", "wording_set", actor, year=year, state=code, text=text)
