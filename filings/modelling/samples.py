"""Invented model output and treaties, for the demo and for seeing what a file should hold."""

import random
from collections.abc import Iterable
from functools import cache

from companies.models import User
from core.errors import Refused
from core.files import store
from core.jobs import run_job
from filings.drafts import draft_snapshot
from filings.editing import save_cells
from filings.modelling.drafts import CHANGES, DRAFTED, PROGRAM_CHANGED, draft_for
from filings.modelling.models import LossImport
from filings.modelling.pages import LossPage, frequency_pages, loss_pages
from filings.modelling.tower.storage import current_tower, save_tower
from filings.modelling.wizard.filling import fill
from filings.modelling.wizard.importing import compute, start_import
from filings.modelling.wizard.questions import DEFAULTS, RUN_DEFAULTS
from filings.models import Filing
from rbccalc.catloss.tower import Tower, Treaty
from rbccalc.formula.layout import Value
from rbccalc.tabular.writers import write_csv

SAMPLE_YEARS = 5000
# Events a year, and the median and spread of a lognormal loss.
_HAZARDS = {
    "earthquake": (0.15, 6e6, 1.7),
    "hurricane": (0.6, 6e6, 0.9),
    "wildfire": (0.7, 2.5e6, 1.4),
    "storm": (1.2, 2.5e6, 1.0),
}
# How common each hurricane category is, from 1 to 5, and how much it multiplies the loss.
_CATEGORIES = {1: (42, 0.4), 2: (24, 1), 3: (20, 2.5), 4: (11, 6), 5: (3, 12)}


def sample_name(peril: str) -> str:
    return f"sample-{peril}-{SAMPLE_YEARS}-years.csv"


@cache
def sample_table(peril: str) -> bytes:
    """A plain year table of gross losses, the same each time."""
    draw = random.Random(peril)
    rows: list[tuple[int, ...]] = []
    rate, median, spread = _HAZARDS[peril]
    first_day, days = (152, 183) if peril == "hurricane" else (1, 365)
    time = draw.expovariate(rate)
    while time < SAMPLE_YEARS:
        loss = median * draw.lognormvariate(0, spread)
        storm: tuple[int, ...] = ()
        if peril == "hurricane":
            [category] = draw.choices(list(_CATEGORIES), [n for n, _ in _CATEGORIES.values()])
            loss *= _CATEGORIES[category][1]
            storm = (category, round(loss * draw.uniform(0.7, 1)))
        day = first_day + int(time % 1 * days)
        rows.append((int(time) + 1, len(rows) + 1, day, round(loss), *storm))
        time += draw.expovariate(rate)
    extra = ["category", "wind_loss"] if peril == "hurricane" else []
    return write_csv(["year", "event", "day", "loss", *extra], rows)


def sample_tower(retention: int = 20_000_000) -> Tower:
    """Another `retention`, below $50m, gives a tower that differs in its first layer alone."""
    million, peak = 1_000_000, ("earthquake", "hurricane")
    return Tower(
        (
            Treaty("Affiliate quota share", "quota_share", 1, share=0.2, zero_charge_share=1),
            Treaty("First layer", "excess", 2, 0.95, 0, retention, 50 * million - retention, 1),
            Treaty("Second layer", "excess", 2, 0.95, 0, 50 * million, 50 * million, 1),
            Treaty("Top layer", "excess", 2, 0.8, 0, 100 * million, 75 * million, 0, perils=peak),
            Treaty("Annual cover", "aggregate", 3, 0.5, 0, 45 * million, 30 * million),
        )
    )


def import_sample(filing: Filing, actor: User, page: LossPage) -> LossImport:
    file = store(sample_name(page.peril.key), sample_table(page.peril.key), "text/csv")
    return start_import(filing, actor, page, file)


def fill_from_samples(
    filing: Filing,
    actor: User,
    perils: Iterable[str] | None = None,
    tower: Tower | None = None,
    model: str = "RMS",
) -> None:
    """Fill the perils' pages (by default all), their frequency pages and the drafted answers.

    It saves `tower`, or else the sample one where the filing has none. The jobs run at once.
    """
    if tower or not current_tower(filing).treaties:
        save_tower(filing, actor, tower or sample_tower())
    wanted = list(_HAZARDS if perils is None else perils)
    for page in loss_pages(filing.year).values():
        if page.is_base and page.peril.key in wanted:
            _fill_page(filing, actor, page, model)
    snapshot = draft_snapshot(filing)
    drafted = (at for each in DRAFTED.values() for at in each if at in snapshot.result.blank.cells)
    cells: dict[str, Value] = {
        at: text for at in drafted if (text := draft_for(at, filing, snapshot).text)
    }
    save_cells(filing, actor, cells | ({PROGRAM_CHANGED: "Y"} if CHANGES in cells else {}))


def _fill_page(filing: Filing, actor: User, page: LossPage, model: str) -> None:
    loss_import = import_sample(filing, actor, page)
    _finish_job(loss_import)
    run = RUN_DEFAULTS | {"model": model, "years": SAMPLE_YEARS, "net_from": "tower"}
    frequency = bool(frequency_pages(filing.year, page.peril))
    answers = {"basis": "aep", "frequency": frequency, "confirmed": True, "runs": {"1": run}}
    compute(loss_import, actor, DEFAULTS | answers)
    fill(loss_import, actor, job_id=_finish_job(loss_import), revision=filing.revision)


def _finish_job(loss_import: LossImport) -> int:
    job = loss_import.job
    assert job is not None
    run_job.call(job.pk)
    job.refresh_from_db()
    if job.status != job.Status.DONE:
        raise Refused(f"{job} is {job.status}. {job.error}")
    return job.pk
