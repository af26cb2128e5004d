"""What the kept backups hold: a little of everything, all invented."""

from datetime import date

from django.core.files.uploadedfile import SimpleUploadedFile

from attestations import samples as attestations
from companies import directory
from companies.people import add_person
from companies.tokens import issue_token
from core.files import store
from core.jobs import Job, run_job
from filings import lifecycle
from filings.capital.samples import add_sample_worksheet, load_sample_set
from filings.modelling.pages import loss_pages
from filings.modelling.samples import sample_tower
from filings.modelling.tower.storage import save_tower
from filings.modelling.tower.what_if import try_tower
from filings.modelling.wizard.filling import fill
from filings.modelling.wizard.importing import compute, map_columns, start_import
from filings.modelling.wizard.questions import DEFAULTS, RUN_DEFAULTS
from filings.packet.issuing import request_packet
from filings.review.assigning import share
from filings.review.reminders import send_reminders
from filings.review.samples import add_settled_comments, assign_half
from filings.review.wording import set_wording
from filings.transfer.importing import apply_import, preview_last_year
from filings.transfer.plans import plan_for
from filings.viewing import view_filing
from studies.forms import default_form
from studies.mortality.samples import WORKSHEET
from studies.study import all_studies
from tests.support.attestations import granted, own_cells
from tests.support.cells import no_exposure_cells
from tests.support.filings import make_draft, make_submitted, submit_draft
from tests.support.model_output import table
from tests.support.mortality import HEADER
from tests.support.people import make_people, make_person
from tests.support.signin import give_two_factor


def fill_site():
    people = make_people()
    _administer(people)
    _file_and_review(people)
    _prepare_a_draft(people)
    _run_studies(people.reviewer)
    _run_jobs()
    send_reminders(date(2027, 2, 28))


def _administer(people):
    admin = people.admin
    directory.save_settings({"organization": "the Département d’Essai"}, admin)
    values = {"name": "Sample Group", "code": "9990", "lead_state": people.state}
    group = directory.save_group(None, values, admin)
    for company in (people.company, people.other_company):
        directory.save_company(company, {"group": group}, admin)
        company.refresh_from_db()
    add_person("invited@example.com", "Invited person", admin)
    give_two_factor(make_person("two-factor", company=people.company))
    issue_token(people.signer, "Nightly export")
    load_sample_set(admin)
    set_wording(admin, 2026, people.state, "I certify that this filing is true and complete.")


def _file_and_review(people):
    granted(people, 2025)
    filing = make_draft(people.company, people.signer, 2025, own_cells(2025))
    add_sample_worksheet(filing, people.preparer)
    attestations.add_sample_attachment(filing, people.preparer)
    submit_draft(filing, people.signer)
    lifecycle.return_for_correction(filing, people.reviewer, version=1, comment="Look again.")
    submit_draft(filing, people.signer)
    add_settled_comments(filing, people.reviewer, people.preparer)
    lifecycle.sign_off(filing, people.reviewer, version=2)
    share(filing, people.reviewer, people.other_state)
    assign_half([people.company], 2025, people.reviewer)

    # The shortest packet there is.
    exempt = make_submitted(people.company, people.signer, 2023, no_exposure_cells(2023))
    request_packet(view_filing(people.signer, exempt.pk))


def _prepare_a_draft(people):
    filing, preparer = make_draft(people.company, people.signer), people.preparer
    member = make_draft(people.other_company, people.other_signer)
    attestations.share_sample_answer(filing, people.signer, member, people.other_signer)
    carried = preview_last_year(filing, preparer)
    apply_import(carried, preparer, seal=plan_for(filing, carried).seal)

    save_tower(filing, preparer, sample_tower())
    losses = table("Trial,Amount", *(f"{year},{year * 3_000_000}" for year in range(1, 41)))
    file = store("losses.csv", losses, "text/csv")
    loss_import = start_import(filing, preparer, loss_pages(2026)["PR027A"], file)
    _run_jobs()
    map_columns(loss_import.files.get(), preparer, "years", {"year": "Trial", "gross": "Amount"})
    _run_jobs()
    run = RUN_DEFAULTS | {"model": "RMS", "years": 1000, "net_from": "tower"}
    answers = {"basis": "aep", "confirmed": True, "runs": {"1": run}}
    compute(loss_import, preparer, DEFAULTS | answers)
    _run_jobs()
    fill(loss_import, preparer, job_id=loss_import.job_id, revision=filing.revision)
    try_tower(filing, preparer, sample_tower(30_000_000))


def _run_studies(user):
    studies = all_studies()
    default_form(studies["capping"], user, name="Capped").start("capping")
    default_form(studies["c2-worksheet"], user, name="C-2", **WORKSHEET).start("c2-worksheet")
    form = studies["mortality"].form
    fields = {"name": "An invented life insurer", "block": "own", "scenarios": "300"}
    block = SimpleUploadedFile("block.csv", f"{HEADER}male,,group,50,,100000,10000,".encode())
    form(form(user=user).untouched_data() | fields, {"in_force": block}, user=user).start(
        "mortality"
    )


def _run_jobs():
    for job in Job.objects.filter(status=Job.Status.QUEUED):
        run_job.call(job.pk)
        job.refresh_from_db()
        assert job.status == Job.Status.DONE, f"{job}: {job.error}"
