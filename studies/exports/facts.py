"""What identifies a run, on its page and in each export."""

from django.utils import timezone

from studies.models import Run


def run_facts(run: Run) -> list[tuple[str, str]]:
    started = timezone.localtime(run.created)
    return [
        ("Study", run.study.title),
        ("Private to", str(run.owner)),
        ("Started by", str(run.created_by)),
        ("Started", f"{started:%B} {started.day}, {started:%Y, %H:%M %Z}"),
        ("Run", str(run.pk)),
        *((f"Input {file.name}", f"SHA-256 {file.stored.sha256}") for file in run.inputs()),
    ]
