from core.files import store
from filings.modelling import samples as demo
from filings.modelling.pages import loss_pages
from filings.modelling.tower.what_if import try_tower
from filings.modelling.wizard.importing import reuse, start_import
from tests.support.filings import make_draft, submit_draft
from tests.support.model_output import ladder, table
from tests.support.sampling import COMPANY, READERS, SIGNED_IN, Sample


def samples(people):
    preparer, page = people.preparer, loss_pages(2026)["PR027B"]
    last_year = make_draft(people.company, preparer, 2025)
    demo.fill_from_samples(last_year, preparer, ["earthquake"], demo.sample_tower(15_000_000))
    submit_draft(last_year, people.signer)
    filing = make_draft(people.company, preparer)
    demo.fill_from_samples(filing, preparer, ["hurricane", "wildfire"], demo.sample_tower())

    def started(content):
        return start_import(filing, preparer, page, store("losses.csv", content))

    previewed = reuse(filing.loss_imports.get(page="PR027B"), preparer, page)
    unreadable, unmapped = started(ladder() + b"1,1,-5\n"), started(table("Trial,Amount", "1,5"))
    what_if = try_tower(filing, preparer, demo.sample_tower(30_000_000))

    def own(name, *arguments, **options):
        return Sample(f"modelling:{name}", [filing.pk, *arguments], allowed=COMPANY, **options)

    def submitted(name, *arguments, allowed=COMPANY):
        return Sample(
            f"modelling:{name}",
            [last_year.pk, *arguments],
            allowed=allowed,
            forbidden=READERS - allowed,
        )

    return [
        own("start", "PR027BIII"),
        own("import", previewed.pk),
        own("import", unreadable.pk),
        own("files", previewed.pk),
        own("questions", previewed.pk),
        own("mapping", unmapped.pk, unmapped.files.get().pk),
        own("cancel", previewed.pk, post={}),
        own("retry", previewed.pk, post={}),
        own("tower"),
        own("edit"),
        own("try"),
        own("what_if", what_if.pk),
        own("cancel_what_if", what_if.pk, post={}),
        own("draft", "PR002.6"),
        submitted("tower", allowed=READERS),
        submitted("export", "csv", allowed=READERS),
        submitted("start", "PR027A"),
        submitted("edit"),
        Sample("modelling:sample", ["hurricane"], allowed=SIGNED_IN),
    ]
