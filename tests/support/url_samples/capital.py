from dataclasses import replace

from filings.capital.factor_sets import offer, save_private_set
from filings.capital.samples import add_sample_worksheet, load_sample_set
from rbccalc.capital import bundled_set
from tests.support.filings import make_draft, submit_draft
from tests.support.sampling import ADMIN, COMPANY, READERS, SIGNED_IN, Sample


def samples(people):
    submitted = make_draft(people.company, people.signer, 2024)
    add_sample_worksheet(submitted, people.signer, ratio="1.8")
    submit_draft(submitted, people.signer)
    draft = make_draft(people.company, people.signer, 2026)
    add_sample_worksheet(draft, people.signer)
    untouched = make_draft(people.company, people.signer, 2021)
    published = load_sample_set(people.admin)
    private, offered = (
        save_private_set(
            people.reviewer, replace(bundled_set("indicated"), name=name), state=people.state
        )
        for name in ("Our own", "For everyone")
    )
    offer(people.reviewer, offered)
    return [
        Sample("capital:position", [submitted.pk], allowed=READERS),
        Sample("capital:position", [draft.pk], allowed=COMPANY),
        Sample("capital:position", [untouched.pk], allowed=COMPANY),
        Sample("filings:overview", [draft.pk], allowed=COMPANY),
        Sample("filings:page", [submitted.pk, "CAPR4"], allowed=READERS),
        *(
            Sample("filings:page", [draft.pk, page], allowed=COMPANY)
            for page in ("CAPITAL", "CAPFACTORS", "CAPR5")
        ),
        Sample("capital:use_factors", [draft.pk], allowed=COMPANY, post={"set": "indicated"}),
        Sample("capital:clear", [draft.pk], allowed=COMPANY, post={}),
        Sample("capital:sets", allowed=SIGNED_IN),
        Sample("capital:load", allowed=ADMIN),
        Sample("capital:set", [published.key], allowed=SIGNED_IN),
        Sample("capital:set", [private.key], allowed={"reviewer"}),
        Sample("capital:set", [offered.key], allowed={"reviewer", "admin"}),
        Sample("capital:set_file", ["scenario-1"], allowed=SIGNED_IN),
        Sample("capital:set_file", [private.key], allowed={"reviewer"}),
        Sample("capital:change_set", [private.key], allowed={"reviewer"}, post={"step": "offer"}),
        Sample(
            "capital:change_set",
            [offered.key],
            allowed=ADMIN,
            forbidden={"reviewer"},
            post={"step": "publish"},
        ),
    ]
