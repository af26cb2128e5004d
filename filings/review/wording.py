"""An administrator's changes to what signers certify. Frozen versions keep the text they had."""

from django.db.models import F, Q

from companies.log import administering, log
from companies.models import State, User
from filings.models import CertificationWording, Filing, Status
from rbccalc.errors import InputError
from rbccalc.formula.edition import edition_for
from rbccalc.formula.parsing import parse_text

LONGEST_WORDING = 5_000
LOG_SENTENCES = {
    "wording_set": "{subject}: set to “{new}”",
    "wording_removed": "{subject}: removed",
}


def set_wording(actor: User, year: int, state: State | None, text: str) -> None:
    edition_for(year)
    if not (text := parse_text(text, LONGEST_WORDING)):
        raise InputError("Give the wording.")
    with administering(actor):
        wording, _ = CertificationWording.objects.update_or_create(
            year=year, state=state, defaults={"text": text}
        )
        _outdate_drafts(wording)
        log("wording_set", actor, subject=str(wording), new=text)


def remove_wording(actor: User, wording: CertificationWording) -> None:
    with administering(actor):
        wording.delete()
        _outdate_drafts(wording)
        log("wording_removed", actor, subject=str(wording))


def _outdate_drafts(wording: CertificationWording) -> None:
    """The API certifies a revision, so new words need a new one."""
    drafts = Filing.objects.filter(year=wording.year, status__in=(Status.DRAFT, Status.RETURNED))
    if state := wording.state:
        drafts = drafts.filter(Q(state=state) | Q(state=None, company__state=state))
    drafts.update(revision=F("revision") + 1)
