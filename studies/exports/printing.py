"""A report as a PDF. Needs no database or settings, so the command line shares it."""

from collections.abc import Callable, Sequence

from core.pdf import render_pdf, render_print_template
from studies.report import Report


def report_pdf(
    title: str,
    facts: Sequence[tuple[str, str]],
    report: Report,
    *,
    topic: str = "",
    summary: str = "",
    on_page: Callable[[int], None] | None = None,
) -> bytes:
    context = {
        "title": title,
        "topic": topic,
        "summary": summary,
        "facts": facts,
        "report": report,
        "contents": [(f"page-{page.slug}", page.title) for page in report.pages],
    }
    return render_pdf(render_print_template("studies/report/print.html", context), on_page=on_page)
