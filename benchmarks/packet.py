"""A full 2026 packet, against WeasyPrint on the same HTML with minimal CSS."""

import gc
import json
import re
import statistics
import time
from collections.abc import Callable
from dataclasses import replace
from datetime import UTC, datetime

from core.pdf import EmbeddedFile, render_pdf
from filings.packet.document import Decision, Submission, packet_html
from filings.snapshot import Certification, Filer, Snapshot
from rbccalc.formula import check, compute
from tests.support.cells import complete_cells

ROUNDS = 7
TARGET_RATIO = 1.3
MINIMAL_CSS = '@page { size: Letter } html { font: 8.5pt "DejaVu Sans" }'
NARRATIVE = "The company reconciles its exposure data to the policy system each quarter. " * 12


def full_snapshot() -> Snapshot:
    """Four modeled perils, four climate pages, and a paragraph in every narrative."""
    cells = complete_cells(2026)
    lines = ("PR002.1a", "PR002.1b", "PR002.2", "PR002.3", "PR002.4", "PR002.5", "PR002.6")
    result = compute(2026, cells | dict.fromkeys((*lines, "PR027INTA.1"), NARRATIVE))
    draft = Snapshot(Filer("99901", "Example Mutual"), result, check(result), edition="2026")
    certification = Certification(NARRATIVE, "Demo signer", "2027-02-01T12:00:00+00:00")
    return replace(draft, number=1, certification=certification, sha256="0" * 64)


def main() -> None:
    import weasyprint

    snapshot = full_snapshot()
    step = Decision("Certified", "Submitted", "Demo signer", datetime.now(UTC), "", "0" * 64)
    submission = Submission("99901-2026-1-00000000", [step])
    plain = re.sub(
        "<style>.*</style>",
        f"<style>{MINIMAL_CSS}</style>",
        packet_html(snapshot, submission),
        flags=re.DOTALL,
    )

    def packet() -> bytes:
        frozen = EmbeddedFile("version.json", json.dumps(snapshot.to_content()).encode())
        return render_pdf(packet_html(snapshot, submission), archival=True, embedded=[frozen])

    def baseline() -> bytes:
        return weasyprint.HTML(string=plain).write_pdf()

    packet(), baseline()
    rounds = [(_seconds(packet), _seconds(baseline)) for _ in range(ROUNDS)]
    ours, theirs = (statistics.median(times) for times in zip(*rounds, strict=True))
    print(f"Full 2026 packet, PDF/A-3, median CPU time of {ROUNDS}: {ours:.2f} s")
    print(f"WeasyPrint on the same HTML with minimal CSS: {theirs:.2f} s")
    print(f"Ratio: {ours / theirs:.2f} (target: at most {TARGET_RATIO})")


def _seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    # Each side pays for its own garbage.
    gc.collect()
    return time.process_time() - start


if __name__ == "__main__":
    main()
