from studies.forms import default_form
from studies.study import all_studies
from tests.support.sampling import COMPANY, SIGNED_IN, Sample

ROLE_HOLDERS = SIGNED_IN - {"admin"}


def samples(people):
    study = all_studies()["c2-worksheet"]
    run = default_form(study, people.preparer, term="500m").start(study.kind)
    output = run.save_output("working.csv", b"1,2", label="The working")
    return [
        Sample("studies:home", allowed=ROLE_HOLDERS),
        Sample("studies:start", [study.kind], allowed=ROLE_HOLDERS),
        Sample("studies:run", [run.pk], allowed=COMPANY),
        Sample("studies:run_page", [run.pk, study.report(run).pages[0].slug], allowed=COMPANY),
        Sample("studies:workbook", [run.pk], allowed=COMPANY),
        Sample("studies:pdf", [run.pk], allowed=COMPANY),
        Sample("studies:file", [run.pk, output.pk], allowed=COMPANY),
        Sample("studies:cancel", [run.pk], allowed=COMPANY, post={}),
        Sample("studies:retry", [run.pk], allowed=COMPANY, post={}, status=409),
        Sample("studies:repeat", [run.pk], allowed=COMPANY, post={}),
        Sample("studies:delete", [run.pk], allowed=COMPANY, post={}),
    ]
