"""The life of a filing. Each step checks the right, takes the lock, writes and logs."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import IntegrityError, transaction
from django.utils import timezone

from companies.access import roles_of
from companies.models import Company, User
from core.errors import Refused
from core.events import canonical_hash, plain_json, record
from filings import plugins
from filings.certification import seal_of, wording_for
from filings.drafts import draft_snapshot
from filings.editing import answer_queries, locked
from filings.models import STATUS_AFTER, Action, Filing, Status, Version
from filings.rights import conflict_of_interest, require_reviewer, require_signer
from filings.snapshot import Certification
from rbccalc.errors import InputError
from rbccalc.formula import Finding
from rbccalc.formula.edition import edition_for
from rbccalc.formula.parsing import parse_text, required_text


class AlreadyStarted(Refused):
    def __init__(self, filing: Filing) -> None:
        self.filing = filing
        super().__init__(f"{filing.company} already has a filing for {filing.year}.")


class OpenFindings(InputError):
    def __init__(self, findings: list[Finding]) -> None:
        self.findings = findings
        super().__init__("Fix each error and answer each query before you submit.")


def start(company: Company, year: int, actor: User) -> Filing:
    if company.pk not in roles_of(actor).companies:
        raise PermissionDenied("Only the company's preparers and signers can start its filing.")
    edition_for(year)
    try:
        with transaction.atomic():
            filing = Filing.objects.create(company=company, year=year)
            _act(filing, actor, Action.STARTED, company=company.pk, year=year)
    except IntegrityError:
        raise AlreadyStarted(Filing.objects.get(company=company, year=year)) from None
    return filing


def submit(
    filing: Filing,
    signer: User,
    *,
    revision: int,
    seal: str | None = None,
    answers: Mapping[str, str] | None = None,
) -> Version:
    """Certify the draft as it stood at `revision`, and under `seal` if given, and freeze it."""
    require_signer(signer, filing)
    with locked(filing):
        if not filing.is_open:
            raise Refused("This filing has already been submitted.")
        # Read once, so that what is frozen is what was sealed.
        draft, wording = draft_snapshot(filing), wording_for(filing)
        if revision != filing.revision or seal not in (None, seal_of(draft, wording)):
            raise Refused(
                "The draft has changed since you looked at it. Read it again, then submit."
            )
        if answers:
            answer_queries(filing, signer, answers)
            draft = replace(draft_snapshot(filing), parts=draft.parts)
        if draft.open_findings:
            raise OpenFindings(draft.open_findings)
        now, number = timezone.now(), filing.versions.count() + 1
        certification = Certification(wording, signer.label, now.isoformat(timespec="seconds"))
        content = plain_json(
            replace(draft, number=number, certification=certification).to_content()
        )
        version = filing.latest_version = filing.versions.create(
            number=number,
            content=content,
            sha256=canonical_hash(content),
            submitted_by=signer,
            submitted_at=now,
        )
        filing.state = filing.receiving_state
        _act(filing, signer, Action.SUBMITTED, state=filing.state.code)
    return version


def withdraw(filing: Filing, signer: User, *, version: int, comment: str = "") -> None:
    require_signer(signer, filing)
    with locked(filing):
        _require(filing, version, Status.SUBMITTED)
        _act(filing, signer, Action.WITHDRAWN, comment=parse_text(comment))


def return_for_correction(filing: Filing, reviewer: User, *, version: int, comment: str) -> None:
    require_reviewer(reviewer, filing)
    with locked(filing):
        _require(filing, version, Status.SUBMITTED)
        reason = required_text(comment, "Say what the company needs to correct.")
        _act(filing, reviewer, Action.RETURNED, comment=reason)


def sign_off(filing: Filing, reviewer: User, *, version: int, comment: str = "") -> None:
    require_reviewer(reviewer, filing)
    with locked(filing):
        if conflict := conflict_of_interest(reviewer, filing):
            raise PermissionDenied(conflict)
        frozen = _require(filing, version, Status.SUBMITTED)
        if canonical_hash(frozen.content) != frozen.sha256:
            raise Refused("This version no longer matches its hash. Tell the site's administrator.")
        _act(filing, reviewer, Action.SIGNED_OFF, comment=parse_text(comment))


def amend(filing: Filing, signer: User, *, version: int, comment: str) -> None:
    require_signer(signer, filing)
    with locked(filing):
        _require(filing, version, Status.SIGNED_OFF)
        filing.amendment_reason = required_text(comment, "Give the reason for the amendment.")
        _act(filing, signer, Action.AMENDED, comment=filing.amendment_reason)


def require_refiling(filing: Filing, reviewer: User, *, version: int, comment: str) -> None:
    """Reopen a submitted or signed-off filing, as when the permission behind it is revoked."""
    require_reviewer(reviewer, filing)
    with locked(filing):
        _require(filing, version, Status.SUBMITTED, Status.SIGNED_OFF)
        reason = required_text(comment, "Say why the company must file again.")
        _act(filing, reviewer, Action.REFILING_REQUIRED, comment=reason)


def just_did(filing: Filing, actor: User, action: Action, version: int) -> bool:
    """Whether the filing's latest step is this very one, as after a double click."""
    step = filing.events().filter(kind__in=Action.values).latest("number")
    return (step.kind, step.actor_id, step.data.get("version")) == (action, actor.pk, version)


def _require(filing: Filing, number: int, *statuses: Status) -> Version:
    latest = filing.latest_version
    if latest is None or filing.status not in statuses:
        status = filing.get_status_display().lower()
        now = "a draft" if filing.status == Status.DRAFT else status
        raise Refused(f"This filing is now {now}, so that step is not open. Nothing was changed.")
    if latest.number != number:
        raise Refused(f"The latest version is {latest.number}, not {number}. Read that one first.")
    return latest


def _act(filing: Filing, actor: User, action: Action, **data: Any) -> None:
    filing.status = STATUS_AFTER[action]
    if version := filing.latest_version:
        data |= {"version": version.number, "sha256": version.sha256}
        # So that a certification page left open from before this step cannot be submitted.
        filing.revision += 1
    filing.save(update_fields=["status", "revision", "state", "latest_version", "amendment_reason"])
    event = record(filing.chain, action.value, actor, **data)
    for listener in plugins.after_action:
        listener(filing, event)
