import io

from filings.transfer import importing
from filings.transfer.plans import plan_for
from tests.support.filings import make_draft, make_submitted
from tests.support.sampling import COMPANY, EVERYONE, READERS, Sample

FILE = b"""page,line,column,value
FILING,year,,2026
FILING,code,,99902
PR027A,2,2,31.5m
PR027A,2,3,
PR027A,10,7,5
PR002,2,,"=Two models, blended."
"""


def samples(people):
    company, preparer = people.company, people.preparer
    submitted = make_submitted(company, people.signer, 2025)
    cells = {"PR027A.2.1": 41_000_000, "PR027A.2.2": 30_000_000, "PR027A.2.3": 11_000_000}
    draft = make_draft(company, preparer, cells=cells)
    applied = importing.preview_file(draft, preparer, "first.csv", FILE)
    seal = plan_for(draft, applied).seal
    importing.apply_import(applied, preparer, seal=seal, mismatch_accepted=True)
    second = FILE.replace(b"31.5m", b"29m").replace(b"Two", b"Three")
    pending = importing.preview_file(draft, preparer, "second.csv", second)
    carried = importing.preview_last_year(draft, preparer)
    return [
        Sample("transfer:files", [draft.pk], allowed=COMPANY),
        Sample("transfer:files", [submitted.pk], allowed=READERS),
        Sample("transfer:export", [draft.pk, "csv"], allowed=COMPANY),
        Sample("transfer:export", [submitted.pk, "json"], allowed=READERS),
        Sample("transfer:upload", [draft.pk], allowed=COMPANY, post={"file": io.BytesIO(FILE)}),
        Sample("transfer:upload", [submitted.pk], allowed=COMPANY, forbidden={"reviewer"}),
        Sample("transfer:last_year", [draft.pk], allowed=COMPANY, post={}),
        *(
            Sample("transfer:preview", [draft.pk, each.pk], allowed=COMPANY)
            for each in (applied, pending, carried)
        ),
        Sample("transfer:preview", [submitted.pk, pending.pk], allowed=(), forbidden={"reviewer"}),
        Sample("transfer:undo", [draft.pk, applied.pk], allowed=COMPANY, post={}),
        Sample("api_reference", allowed=EVERYONE),
        Sample("api:openapi-json", allowed=EVERYONE),
    ]
