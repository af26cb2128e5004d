from studies.forms import default_form
from studies.models import Run
from studies.mortality.samples import make_sample_runs
from studies.study import all_studies
from tests.support.sampling import COMPANY, Sample


def samples(people):
    runs = make_sample_runs(people.preparer)
    exhibits = all_studies()["mortality-exhibits"]
    if exhibits.available:
        runs.append(default_form(exhibits, people.preparer, scenarios="100").start(exhibits.kind))
    return [
        Sample("studies:run_page", [run.pk, page.slug], allowed=COMPANY)
        for run in Run.objects.filter(pk__in=[run.pk for run in runs]).order_by("created")
        for page in run.study.report(run).pages
    ]
