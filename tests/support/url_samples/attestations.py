from django.core.files.base import ContentFile

from attestations.attachments.storage import attach, attachments_of
from attestations.groups import answers
from attestations.samples import add_sample_attachment, draft_sample_request, send_sample_request
from companies.models import Company, Group
from tests.support.attestations import granted, own_cells, revoke
from tests.support.filings import make_draft, submit_draft
from tests.support.people import make_person
from tests.support.sampling import COMPANY, READERS, Sample

REVIEWER = {"reviewer"}


def samples(people):
    company, signer = people.company, people.signer
    company.group = Group.objects.create(name="Example Group", code="9990", lead_state=people.state)
    company.save()
    revoked = granted(people, 2024)
    submitted = make_draft(company, signer, 2024, own_cells(2024))
    add_sample_attachment(submitted, signer)
    submit_draft(submitted, signer)
    revoke(revoked, people.reviewer)
    draft = make_draft(company, signer, 2026, own_cells())
    add_sample_attachment(draft, signer)
    standing = granted(people, peril="earthquake")
    waiting = send_sample_request(company, signer, "wildfire", 2026, for_group=True)
    unsent = draft_sample_request(company, signer, "storm", 2026)

    fellow = Company.objects.create(
        name="Example Specialty", code="99903", state=people.state, group=company.group
    )
    publisher = make_person("publisher", company=fellow)
    source = make_draft(fellow, publisher)
    attach(source, publisher, "PR027INTA.1", ContentFile(b"layers", "layers.csv"))
    answer = answers.publish(source, publisher, revision=source.revision)

    def file_on(filing):
        return attachments_of(filing)[0]["file"]

    def report_of(permission):
        return permission.dossiers.get().files["6"][0]["file"]

    def step(permission, name, allowed):
        return Sample(
            "attestations:step", [permission.pk, name], allowed=allowed, forbidden=READERS - allowed
        )

    return [
        Sample("filings:home", allowed=READERS | {"other_signer", "other_reviewer", "admin"}),
        Sample("filings:page", [draft.pk, "PR002"], allowed=COMPANY),
        Sample("filings:page", [draft.pk, "PR027INTA"], allowed=COMPANY),
        Sample("filings:overview", [submitted.pk], allowed=READERS),
        Sample("attestations:attachment", [submitted.pk, file_on(submitted)], allowed=READERS),
        Sample("attestations:attachment", [draft.pk, file_on(draft)], allowed=COMPANY),
        Sample("attestations:attach", [draft.pk, "PR002.2"], allowed=COMPANY, post={}),
        Sample(
            "attestations:detach", [draft.pk, "PR002.4", file_on(draft)], allowed=COMPANY, post={}
        ),
        Sample("attestations:group_answer", [draft.pk], allowed=COMPANY),
        Sample("attestations:group_answer", [submitted.pk], allowed=COMPANY, forbidden=REVIEWER),
        Sample(
            "attestations:group_file", [draft.pk, answer.attachments[0]["file"]], allowed=COMPANY
        ),
        Sample("attestations:own_models", [draft.pk], allowed=COMPANY),
        Sample("attestations:own_models", [submitted.pk], allowed=READERS),
        Sample("attestations:permissions", allowed=READERS | {"other_signer", "other_reviewer"}),
        Sample("attestations:ask", [company.pk], allowed=COMPANY),
        *(
            Sample("attestations:permission", [each.pk], allowed=READERS)
            for each in (revoked, standing, waiting)
        ),
        Sample("attestations:permission", [unsent.pk], allowed=COMPANY),
        Sample(
            "attestations:permission", [revoked.pk], allowed=REVIEWER, forbidden=COMPANY, post={}
        ),
        Sample("attestations:evidence", [unsent.pk], allowed=COMPANY),
        Sample("attestations:evidence_file", [unsent.pk, report_of(unsent)], allowed=COMPANY),
        Sample("attestations:evidence_file", [waiting.pk, report_of(waiting)], allowed=READERS),
        Sample("attestations:renew", [standing.pk], allowed=COMPANY, forbidden=REVIEWER, post={}),
        step(waiting, "grant", REVIEWER),
        step(waiting, "withdraw", COMPANY),
        step(standing, "lapse", READERS),
        step(standing, "ask-to-return", COMPANY),
        step(standing, "revoke", REVIEWER),
    ]
