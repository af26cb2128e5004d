from companies.access import forget_roles
from companies.models import Company, CompanyRole
from filings import lifecycle
from filings.editing import save_cells
from filings.models import CertificationWording
from filings.review.samples import add_open_comments, add_settled_comments
from tests.support.cells import no_exposure_cells
from tests.support.filings import make_submitted, submit_draft
from tests.support.sampling import ADMIN, COMPANY, READERS, Sample

REVIEWERS = {"reviewer", "other_reviewer"}


def samples(people):
    make_submitted(people.company, people.signer, 2025)
    filing = make_submitted(people.company, people.signer)
    add_settled_comments(filing, people.reviewer, people.preparer)
    add_open_comments(filing, people.reviewer)
    lifecycle.return_for_correction(filing, people.reviewer, version=1, comment="See comments.")
    save_cells(filing, people.preparer, {"PR027A.2.1": 56_000_000, "PR027A.2.2": 45_000_000})
    submit_draft(filing, people.signer)
    inland = Company.objects.create(name="Inland Surety", code="99903", state=people.state)
    CompanyRole.objects.create(user=people.other_signer, company=inland, role="signer")
    forget_roles(people.other_signer)
    make_submitted(inland, people.other_signer, cells=no_exposure_cells())
    shared, private = (filing.threads.filter(shared=each).first() for each in (True, False))
    wording = CertificationWording.objects.create(year=2026, state=people.state, text="It is so.")
    comment = {"text": "A comment.", "to": "company"}
    return [
        Sample("review:desk", query="year=2026", allowed=REVIEWERS),
        Sample("review:desk", query="state=CT&list=others", allowed={"reviewer"}),
        Sample("review:desk_csv", query="state=CT", allowed={"reviewer"}),
        Sample("review:desk_xlsx", allowed=REVIEWERS),
        Sample("review:state", query="state=CT&year=2026", allowed={"reviewer"}),
        Sample(
            "review:assign", query="state=CT", allowed={"reviewer"}, post={"company": inland.pk}
        ),
        Sample("review:changes", [filing.pk], allowed=READERS),
        Sample("review:changes", [filing.pk], query="from=last-year", allowed=READERS),
        Sample("review:comments", [filing.pk], allowed=READERS),
        Sample("review:open_thread", [filing.pk], allowed=READERS, post=comment),
        Sample("review:answer_thread", [filing.pk, shared.pk], allowed=READERS, post=comment),
        Sample("review:answer_thread", [filing.pk, private.pk], allowed={"reviewer"}, post=comment),
        Sample(
            "review:share",
            [filing.pk],
            allowed={"reviewer"},
            forbidden=COMPANY,
            post={"state": "OH"},
        ),
        Sample("review:wordings", allowed=ADMIN),
        Sample("review:wording", [wording.pk], allowed=ADMIN),
        Sample("review:remove_wording", [wording.pk], allowed=ADMIN, post={}),
    ]
