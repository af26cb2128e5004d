"""PR027INTA: the catastrophe reinsurance program."""

from rbccalc.formula.layout import Kind, Page, Questions, ask
from rbccalc.formula.pages.support import NO_REINSURANCE_QUESTION


def program_page() -> Page:
    questions = (
        ask(
            "PR027INTA.1",
            Kind.NARRATIVE,
            "The reinsurance program",
            "Describe the natural catastrophe reinsurance that the company or group has in place.",
            "Go peril by peril where that helps. Cover the kinds of treaty, retentions and "
            "attachment points, where cover runs out, and reinstatements. Attach a diagram of "
            "the tower if one is possible and useful.",
            attachments=True,
        ),
        ask(
            "PR027INTA.2",
            Kind.YES_NO,
            "Program changed",
            "Has the program's structure changed significantly since last year, in cost or in "
            "level of cover?",
        ),
        ask("PR027INTA.2a", Kind.NARRATIVE, "Changes to the program", "If so, what changed?"),
        ask("PR027INTA.3", Kind.DATE, "Renewal date", "When does the main program renew?"),
    )
    return Page(
        id="PR027INTA",
        title="Interrogatory on the catastrophe reinsurance program",
        short_title="Reinsurance program",
        sections=(Questions("", questions),),
        intro="Every filer exposed to any natural catastrophe answers this, exempt from Rcat or "
        "not. Members of a group program may answer for the group.",
        companion=Questions("No reinsurance", (NO_REINSURANCE_QUESTION,)),
    )
