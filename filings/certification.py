"""What a signer certifies."""

from django.db.models import Q

from core.events import canonical_hash
from filings.models import CertificationWording, Filing
from filings.snapshot import Snapshot

DEFAULT_WORDING = (
    "I am authorized to sign for this company. I have reviewed this filing, with its answers and "
    "attachments. To the best of my knowledge and belief it is true and complete, and was "
    "prepared in keeping with the NAIC's risk-based capital instructions for the year."
)


def wording_for(filing: Filing) -> str:
    applicable = CertificationWording.objects.filter(
        Q(state=filing.receiving_state) | Q(state=None), year=filing.year
    )
    texts = {wording.state_id: wording.text for wording in applicable}
    return texts.get(filing.receiving_state.pk) or texts.get(None) or DEFAULT_WORDING


def seal_of(draft: Snapshot, wording: str) -> str:
    """Changes if anything that the signer is shown does, even with no edit to the draft."""
    return canonical_hash([draft.to_content(), wording])
