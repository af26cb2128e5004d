"""Invented attachments, evidence and group answers, made through the product's own steps."""

from django.core.files.base import ContentFile

from attestations.attachments.storage import attach
from attestations.groups import answers
from attestations.models import Permission
from attestations.permissions import asking, deciding
from companies.models import Company, User
from filings.models import Filing

EVIDENCE = {
    "1": "Most of the book is high-value coastal homes, built to standards that the vendor "
    "models' damage curves do not tell apart.",
    "2": "The model sets zone limits, prices the reinsurance program and allocates capital in "
    "the yearly plan.",
    "3": "An outside firm validated it for this peril. The charge takes in all exposure, at home "
    "and abroad.",
    "4": "Three modelers maintain it, each with more than ten years in the field.",
    "5": "Hazard is the vendor's, unchanged. Damage curves are fitted to twenty years of claims.",
    "6": "The changes to the vendor model are set out in the validation report.",
    "7": "The worst year in 100 is 8% below the vendor's, nearly all of it from newer roofs.",
}
VALIDATION_REPORT = b"Validation report (invented)\nScope: damage curves. Result: fit for use.\n"
GEOCODING = b"Located by,Share of insured value\nCoordinates,91%\nZIP code,8%\nCounty,1%\n"
LAYERS = b"Layer,Limit,Retention\n1,10000000,5000000\n2,25000000,15000000\n"


def add_sample_attachment(filing: Filing, actor: User) -> None:
    attach(filing, actor, "PR002.4", ContentFile(GEOCODING, "geocoding-summary.csv"))


def share_sample_answer(source: Filing, publisher: User, member: Filing, adopter: User) -> None:
    """Both are drafts of one group and year, and `source` has a finished PR027INTA."""
    attach(source, publisher, answers.NARRATIVE, ContentFile(LAYERS, "group-layers.csv"))
    answer = answers.publish(source, publisher, revision=source.revision)
    answers.adopt(member, adopter, answer.pk, revision=member.revision)


def draft_sample_request(
    company: Company, actor: User, peril: str, year: int, *, for_group: bool = False
) -> Permission:
    permission = asking.start_request(
        company, actor, peril=peril, model_name="House View 4", first_year=year, for_group=for_group
    )
    for item, text in EVIDENCE.items():
        asking.save_text(permission, actor, item, text)
    asking.add_file(permission, actor, "6", ContentFile(VALIDATION_REPORT, "validation-report.txt"))
    return permission


def send_sample_request(
    company: Company, actor: User, peril: str, year: int, *, for_group: bool = False
) -> Permission:
    permission = draft_sample_request(company, actor, peril, year, for_group=for_group)
    asking.send(permission, actor)
    return permission


def grant_sample_request(permission: Permission, reviewer: User) -> Permission:
    comment = "The validation supports the changes to the damage curves."
    deciding.grant(
        permission, reviewer, seen=permission.revision, year=permission.first_year, comment=comment
    )
    return permission
