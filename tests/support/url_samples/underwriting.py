from studies.forms import default_form
from studies.runs import InputFile, start_run
from studies.study import all_studies
from studies.underwriting.samples import make_demo_impact
from tests.support.sampling import COMPANY, Sample
from tests.support.schedule_p import as_file, book

ROLE_HOLDERS = {*COMPANY, "other_signer", "reviewer", "other_reviewer"}


def samples(people):
    studies, user, own = all_studies(), people.reviewer, {"reviewer"}
    capping = default_form(studies["capping"], user).start("capping")
    form = default_form(studies["calibration"], user)
    form.full_clean()
    calibration = start_run(
        user,
        capping.owner,
        "calibration",
        settings=form.run_settings() | {"source": "upload"},
        inputs=[InputFile("uploads", "data.csv", as_file([*book(), *book("2", ratio=-0.1)]))],
    )
    impact = make_demo_impact(user)
    pages = [(calibration, slug) for slug in ("summary", "defects", "line-ppa", "maturity")]
    pages += [(capping, "capped"), (impact, "summary"), (impact, "distribution")]
    return [
        Sample("studies:schedule_p_example", allowed=ROLE_HOLDERS),
        Sample("studies:company_list_example", allowed=ROLE_HOLDERS),
        Sample("studies:save_set", [capping.pk], allowed=own),
        Sample("studies:save_set", [capping.pk], allowed=own, post={"name": "Capped"}),
        *(Sample("studies:run_page", [run.pk, slug], allowed=own) for run, slug in pages),
        *(
            Sample("studies:start", [kind], allowed=ROLE_HOLDERS)
            for kind in ("calibration", "capping", "impact")
        ),
    ]
