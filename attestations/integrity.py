"""For `rbcweb verify`: this app's rows against the hashed record."""

from collections.abc import Iterator

from django.db import transaction

from attestations.attachments.storage import ATTACHED, DETACHED, attachments_of
from attestations.groups.answers import PUBLISHED
from attestations.models import GroupAnswer, Permission, Reliance
from attestations.permissions.record import terms_of
from attestations.permissions.reliance import frozen_in
from filings.models import Filing


def altered_parts(filing: Filing) -> Iterator[str]:
    events = filing.events().filter(kind__in=(ATTACHED, DETACHED))
    last = {(each.data["address"], each.data["file"]): each.kind for each in events}
    attached = {(each["address"], each["file"]) for each in attachments_of(filing)}
    if attached != {key for key, kind in last.items() if kind == ATTACHED}:
        yield "attachment list"

    logged = {e.data["answer"]: e.data["sha256"] for e in filing.events().filter(kind=PUBLISHED)}
    answers = GroupAnswer.objects.filter(company=filing.company_id, year=filing.year)
    if logged != {answer.pk: answer.sha256 for answer in answers}:
        yield "group answer"

    frozen = {
        (version.pk, each["permission"])
        for version in filing.versions.all()
        for each in frozen_in(version.snapshot)
    }
    reliances = Reliance.objects.filter(version__filing=filing)
    if frozen != set(reliances.values_list("version_id", "permission_id")):
        yield "list of permissions"


def permission_problems() -> Iterator[str]:
    for permission in Permission.objects.order_by("pk"):
        if _holds(permission):
            continue
        # A step between two reads looks like an alteration, so look again under the lock.
        with transaction.atomic():
            is_altered = not _holds(Permission.objects.select_for_update().get(pk=permission.pk))
        if is_altered:
            yield f"Own-model permission {permission.pk} differs from the record."


def _holds(permission: Permission) -> bool:
    logged = [event.data for event in permission.events()]
    terms = [data["terms"] for data in logged if "terms" in data]
    evidence = {data["evidence"]: data["sha256"] for data in logged if "evidence" in data}
    dossiers = {dossier.number: dossier.sha256 for dossier in permission.dossiers.all()}
    return terms[-1:] == [terms_of(permission)] and evidence == dossiers
