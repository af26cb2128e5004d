from tests.support.cells import complete_cells
from tests.support.filings import make_draft, make_submitted
from tests.support.sampling import COMPANY, READERS, SIGNED_IN, Sample


def samples(people):
    filed = make_submitted(people.company, people.signer, 2025).pk
    faulty = complete_cells() | {"PR027A.2.2": 52_000_000, "PR027B.6.5": "Y"}
    del faulty["PR002.4"]
    draft = make_draft(people.company, people.preparer, cells=faulty).pk
    empty = make_draft(people.company, people.preparer, 2024, cells={}).pk
    reading = [
        ("overview",),
        ("pages",),
        ("page", "PR027B"),
        ("page", "PR002"),
        ("cell", "PR027.5.1"),
        ("cell", "PR027A.2.2"),
        ("findings",),
        ("charts",),
        ("compare_rules",),
        ("history",),
    ]
    editing = ["PR027A", "PR027C", "PR027BI", "PR027", "PR027INT", "PR027INTA", "SUPPORT"]
    deciding = {"post": {"version": 1, "comment": "Why."}}
    return [
        Sample("filings:home", allowed=SIGNED_IN),
        Sample("filings:start", [people.company.pk], allowed=COMPANY, post={"year": 2023}),
        *(Sample(f"filings:{name}", [draft, *args], allowed=COMPANY) for name, *args in reading),
        *(Sample(f"filings:{name}", [filed, *args], allowed=READERS) for name, *args in reading),
        Sample("filings:overview", [empty], allowed=COMPANY),
        *(Sample("filings:page", [empty, page], allowed=COMPANY) for page in editing),
        Sample("filings:page", [draft, "PR027A"], allowed=COMPANY, post={}),
        Sample(
            "filings:page",
            [filed, "PR027A"],
            allowed=COMPANY,
            forbidden={"reviewer"},
            post={},
            status=409,
        ),
        Sample("filings:findings", [draft], allowed=COMPANY, post={}),
        Sample("filings:no_exposure", [empty], allowed=COMPANY, post={"mark": "storm"}),
        Sample("filings:certify", [draft], allowed=COMPANY),
        Sample(
            "filings:certify",
            [draft],
            allowed={"signer"},
            forbidden={"preparer"},
            post={},
            status=422,
        ),
        Sample("filings:receipt", [filed, 1], allowed=READERS),
        Sample(
            "filings:step", [filed, "sign-off"], allowed={"reviewer"}, forbidden=COMPANY, **deciding
        ),
        Sample(
            "filings:step", [filed, "return"], allowed={"reviewer"}, forbidden=COMPANY, **deciding
        ),
        Sample(
            "filings:step",
            [filed, "withdraw"],
            allowed={"signer"},
            forbidden=READERS - {"signer"},
            **deciding,
        ),
    ]
