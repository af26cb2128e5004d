"""Reading and recomputing every filing."""

import time

from filings.models import Filing
from rbccalc.formula.computing import compute_parsed


def measure() -> None:
    start, known = time.perf_counter(), 0
    for year, cells in Filing.objects.order_by().values_list("year", "cells").iterator():
        known += compute_parsed(year, cells).rcat is not None
    seconds = time.perf_counter() - start
    print(f"Recompute {known:,} filings, with traces: {seconds:.1f} s (aim: 10)", flush=True)
