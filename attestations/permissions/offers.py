"""The steps that a permission's page offers: to whom, when, and in what words."""

from collections.abc import Callable
from dataclasses import dataclass

from django.core.exceptions import PermissionDenied

from attestations.models import Outcome, Permission, Standing
from attestations.permissions import asking, deciding, rights
from companies.models import User


@dataclass(frozen=True)
class Offer:
    label: str
    explanation: str
    take: Callable[..., None]
    require: Callable[[User, Permission], None]
    is_open: Callable[[Permission], bool]
    # The label of the comment that must be given, or "" where a comment is optional.
    reason: str = ""
    year: str = ""
    look: str = ""

    def is_for(self, user: User, permission: Permission) -> bool:
        try:
            self.require(user, permission)
        except PermissionDenied:
            return False
        return True


def _is_waiting(permission: Permission) -> bool:
    return permission.standing == Standing.WAITING


def _is_granted(permission: Permission) -> bool:
    return permission.standing == Standing.GRANTED


def _renewal_waits(permission: Permission) -> bool:
    return _is_granted(permission) and permission.dossiers.filter(outcome=Outcome.WAITING).exists()


OFFERS = {
    "grant": Offer(
        "Grant permission",
        "The insurer can then file with this model, and cannot go back to vendor models alone "
        "without your state's agreement. Its other domestic states are told.",
        deciding.grant,
        rights.require_decider,
        _is_waiting,
        year="First reporting year",
        look="primary",
    ),
    "refuse": Offer(
        "Refuse permission",
        "The insurer must then use an approved vendor model. It can ask again.",
        deciding.refuse,
        rights.require_decider,
        _is_waiting,
        reason="Why, and which vendor models to use",
    ),
    "accept-evidence": Offer(
        "Accept the renewed evidence",
        "Five years run from the day it was sent. It does not answer for an examination or a "
        "change recorded after that.",
        deciding.accept_renewal,
        rights.require_decider,
        _renewal_waits,
        look="primary",
    ),
    "refuse-evidence": Offer(
        "Turn the renewed evidence down",
        "The permission stands, and the insurer can send the evidence again.",
        deciding.refuse_renewal,
        rights.require_decider,
        _renewal_waits,
        reason="What is missing",
    ),
    "withdraw": Offer(
        "Withdraw",
        "The state no longer has to decide. If you ask again, you start from the same evidence.",
        asking.withdraw,
        rights.require_asker,
        lambda each: each.standing in (Standing.DRAFT, Standing.WAITING) or _renewal_waits(each),
    ),
    "lapse": Offer(
        "Record that fresh evidence is due",
        "The permission stands, but its documentation, validation report and vendor comparison "
        "must be sent again. Until they are accepted, each filing that uses the model has a query.",
        deciding.record_lapse,
        rights.require_party,
        _is_granted,
        reason="What happened, and when",
    ),
    "ask-to-return": Offer(
        "Ask to return to vendor models",
        "If the state agrees, the permission ends for every company that it covers.",
        asking.ask_to_return,
        rights.require_asker,
        lambda each: _is_granted(each) and each.return_asked is None,
        reason="Why",
        year="First reporting year on vendor models",
    ),
    "agree-to-return": Offer(
        "Agree to a return to vendor models",
        "From that year the permission ends for every company that it covers. It still covers "
        "the years before.",
        deciding.agree_return,
        rights.require_decider,
        _is_granted,
        year="First reporting year on vendor models",
    ),
    "decline-return": Offer(
        "Decline the return to vendor models",
        "The insurer must go on using its own model.",
        deciding.decline_return,
        rights.require_decider,
        lambda each: each.return_asked is not None,
        reason="Why",
    ),
    "revoke": Offer(
        "Revoke permission",
        "Nothing more can be submitted under it, for any year, and this cannot be undone. Filings "
        "already submitted stay as they are until you choose, next, which must be filed again.",
        deciding.revoke,
        rights.require_decider,
        lambda each: each.standing in (Standing.GRANTED, Standing.ENDED),
        reason="Why",
        look="danger",
    ),
}


def offered_to(user: User, permission: Permission) -> dict[str, Offer]:
    return {
        name: offer
        for name, offer in OFFERS.items()
        if offer.is_open(permission) and offer.is_for(user, permission)
    }
