"""An administrator's changes to what signers certify. Frozen versions keep the text they had."""

from companies.log import administering, log
from companies.models import State, User
from filings.models import CertificationWording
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
        log("wording_set", actor, subject=str(wording), new=text)


def remove_wording(actor: User, wording: CertificationWording) -> None:
    with administering(actor):
        wording.delete()
        log("wording_removed", actor, subject=str(wording))
