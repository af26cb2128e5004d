"""The layouts of model output that are known by their column names. Imports nothing heavy."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from rbccalc.errors import InputError
from rbccalc.tabular.reader import header_key

TABLE_KINDS = {"years": "year table", "events": "event table", "curve": "curve"}
LOSS_ROLES = ("loss", "gross", "net")


@dataclass(frozen=True)
class Layout:
    """`columns` gives the headers that may play each role; `marks` are the roles that must."""

    title: str
    kind: str
    marks: tuple[str, ...]
    columns: Mapping[str, tuple[str, ...]]
    family: str = ""

    def headers(self, header: Sequence[str]) -> dict[str, str]:
        """Each role that the file fills, with its header as written."""
        written = {header_key(name): name for name in reversed(header)}
        found = {}
        for role, names in self.columns.items():
            if keys := [header_key(name) for name in names if header_key(name) in written]:
                found[role] = written[keys[0]]
        return found

    def fits(self, header: Sequence[str]) -> bool:
        roles = self.headers(header)
        return all(mark in roles for mark in self.marks) and any(r in roles for r in LOSS_ROLES)


def _columns(**roles: str) -> dict[str, tuple[str, ...]]:
    return {role: tuple(names.split()) for role, names in roles.items()}


_HURRICANE = _columns(
    category="category cat hurricane_category saffir_simpson ss_category",
    wind="wind_loss",
    subperil="sub_peril",
)
_ORD_PERIODS = _HURRICANE | _columns(
    year="Period",
    weight="PeriodWeight",
    event="EventId",
    calendar_year="Year",
    month="Month",
    day="Day",
    hour="Hour",
    minute="Minute",
    summary="SummaryId",
)
_PLAIN_LOSSES = _columns(loss="loss", gross="gross gross_loss", net="net net_loss")
_PERSPECTIVE = _columns(perspective="PerspCode")

LAYOUTS = (
    Layout(
        "Oasis ORD exceedance table (EPT)",
        "curve",
        ("variant", "basis", "return_period"),
        _columns(
            summary="SummaryId",
            variant="EPCalc",
            basis="EPType",
            return_period="ReturnPeriod",
            loss="Loss",
        ),
        "ept",
    ),
    Layout(
        "Oasis ORD sample period loss table (SPLT)",
        "years",
        ("year", "event", "sample"),
        _ORD_PERIODS | _columns(sample="SampleId", loss="Loss"),
        "oasis",
    ),
    Layout(
        "Oasis ORD moment period loss table (MPLT)",
        "years",
        ("year", "event", "variant"),
        _ORD_PERIODS | _columns(variant="SampleType", loss="MeanLoss"),
        "oasis",
    ),
    Layout(
        "Oasis ORD moment event loss table (MELT)",
        "events",
        ("event", "rate", "variant"),
        _HURRICANE
        | _columns(
            event="EventId",
            rate="EventRate",
            summary="SummaryId",
            variant="SampleType",
            loss="MeanLoss",
            correlated="SDLoss",
            exposure="MaxLoss",
        ),
        "oasis",
    ),
    Layout(
        "Oasis ktools period loss table",
        "years",
        ("year", "event", "variant"),
        _HURRICANE
        | _columns(
            variant="type",
            summary="summary_id",
            year="period_no",
            event="event_id",
            loss="mean",
            calendar_year="occ_year",
            month="occ_month",
            day="occ_day",
        ),
        "oasis",
    ),
    Layout(
        "Oasis ktools exceedance curve",
        "curve",
        ("summary", "variant", "return_period"),
        _columns(summary="summary_id", variant="type", return_period="return_period", loss="loss"),
        "ktools",
    ),
    Layout(
        "Verisk year table",
        "years",
        ("year", "event", "model"),
        _HURRICANE
        | _columns(
            catalog="CatalogTypeCode",
            event="EventID",
            model="ModelCode",
            year="YearID",
            day="EventDay Day DayOfYear",
            gross="GrossLoss",
            net="PostCATNetLoss",
        ),
        "verisk",
    ),
    Layout(
        "Moody's RMS period table",
        "years",
        ("year", "event"),
        _HURRICANE
        | _PERSPECTIVE
        | _columns(
            year="PeriodId", event="EventId", date="EventDate", weight="Weight", loss="Loss"
        ),
        "rms",
    ),
    Layout(
        "plain year table",
        "years",
        ("year", "event"),
        _HURRICANE
        | _PERSPECTIVE
        | _PLAIN_LOSSES
        | _columns(
            year="year year_id period",
            event="event event_id",
            month="month",
            day="day day_of_year",
            date="date event_date",
            weight="weight period_weight",
            sample="sample sample_id",
            summary="summary_id peril",
            catalog="CatalogTypeCode",
        ),
        "plain",
    ),
    Layout(
        "event table with rates (Moody's RMS layout)",
        "events",
        ("event", "rate"),
        _HURRICANE
        | _PERSPECTIVE
        | _PLAIN_LOSSES
        | _columns(
            event="EventId event",
            rate="Rate event_rate annual_rate",
            loss="PerspValue Loss",
            independent="StdDevI",
            correlated="StdDevC",
            exposure="ExpValue",
        ),
    ),
    *(
        Layout(
            "plain curve",
            "curve",
            (role,),
            _PLAIN_LOSSES
            | _PERSPECTIVE
            | _columns(ceded="ceded ceded_loss", basis="basis ep_type", **{role: names}),
            "plain",
        )
        for role, names in (
            ("return_period", "return_period rp return_period_years"),
            ("probability", "exceedance_probability probability ep exceedance_prob exceedance"),
        )
    ),
)
KNOWN_HEADERS = tuple(
    sorted({name for layout in LAYOUTS for names in layout.columns.values() for name in names})
)

# What a person may map a column to, for each kind of table.
_LOSS_LABELS = {"gross": "Loss", "net": "Net loss, if beside the gross"}
_HURRICANE_LABELS = {"category": "Hurricane category", "wind": "Wind part of the gross loss"}
MAPPABLE = {
    "years": {
        "year": "Simulated year",
        "event": "Event id",
        **_LOSS_LABELS,
        "month": "Month",
        "day": "Day of the month or year",
        "date": "Event date",
        "sample": "Sample number",
        "weight": "Weight of the year",
        "summary": "Peril or group",
        **_HURRICANE_LABELS,
    },
    "events": {
        "event": "Event id",
        "rate": "Annual rate",
        **_LOSS_LABELS,
        "independent": "Independent standard deviation",
        "correlated": "Correlated standard deviation",
        "exposure": "Exposed value",
        **_HURRICANE_LABELS,
    },
    "curve": {
        "return_period": "Return period",
        "probability": "Exceedance probability",
        **_LOSS_LABELS,
        "ceded": "Ceded loss",
        "basis": "Basis (AEP or OEP)",
    },
}
# Columns that say which rows count. Ignoring one in a mapped file would add losses twice.
_ROW_FILTERS = _PERSPECTIVE | _columns(catalog="CatalogTypeCode", subperil="sub_peril")
NEEDED_ROLES: dict[str, list[tuple[str, ...]]] = {
    "years": [("year",)],
    "events": [("event",), ("rate",)],
    "curve": [("return_period", "probability")],
}
NO_RATES = (
    "is an event table without rates. It says what each event costs but not how often it happens, "
    "so it cannot give a curve. Use the model's year (period) table, or add a Rate column."
)
_NAMED_PERSPECTIVES = {"gul": "ground-up", "il": "gross", "ri": "net", "rl": "ceded"}


def recognise(header: Sequence[str], name: str) -> Layout | None:
    """The file's layout, or None if it needs a mapping. A table that cannot serve is refused."""
    keys = {header_key(column) for column in header}
    if "quantile" in keys and "eventid" in keys:
        table = "QPLT" if "period" in keys else "QELT"
        raise InputError(
            f"{name} is a quantile table ({table}). Its rows are points of each event's "
            "distribution, not losses that happen, so it cannot give a curve. Use the SPLT, MPLT "
            "or EPT of the same run."
        )
    if "returnperiod" in keys and keys & {"sampleid", "sidx"}:
        raise InputError(
            f"{name} holds a separate curve for each sample (PSEPT). Use the EPT or the SPLT of "
            "the same run."
        )
    layout = next((layout for layout in LAYOUTS if layout.fits(header)), None)
    if layout is None and keys <= _EVENT_TABLE_KEYS and keys & {"eventid", "event"}:
        raise InputError(f"{name} {NO_RATES}")
    return layout


# A file with any other column might keep its years or rates there, so it goes to the mapping step.
_EVENT_TABLE_KEYS = frozenset(
    """event eventid loss gross net grossloss perspvalue perspcode stddevi stddevc expvalue category
    summaryid sampleid sampletype type mean meanloss sdloss maxloss standarddeviation chanceofloss
    exposurevalue impactedexposure footprintexposure meanimpactedexposure
    maximpactedexposure""".split()  # noqa: SIM905
)


def mapped_layout(kind: str, headers: Mapping[str, str]) -> Layout:
    """A layout from a person's choice of column for each role."""
    labels = MAPPABLE[kind]
    chosen = {role: header for role, header in headers.items() if header and role in labels}
    problems = [
        f"Choose the column for: {' or '.join(labels[role].lower() for role in roles)}."
        for roles in (*NEEDED_ROLES[kind], ("gross",))
        if not chosen.keys() & set(roles)
    ]
    if len(set(chosen.values())) < len(chosen):
        problems.append("A column is chosen twice. Each can play only one part.")
    if problems:
        raise InputError(problems)
    if "net" not in chosen:
        # One mapping then serves a gross file and a net file that have the same columns.
        chosen["loss"] = chosen.pop("gross")
    columns = _ROW_FILTERS | {role: (header,) for role, header in chosen.items()}
    return Layout(f"{TABLE_KINDS[kind]} with mapped columns", kind, tuple(chosen), columns, "plain")


def suggest_headers(kind: str, header: Sequence[str]) -> dict[str, str]:
    """A start for a mapping: the columns whose names the plain layouts already know."""
    suggested: dict[str, str] = {}
    for layout in LAYOUTS:
        if layout.kind == kind and layout.family in ("plain", ""):
            suggested |= layout.headers(header)
    if "loss" in suggested:
        suggested.setdefault("gross", suggested["loss"])
    return suggested


def perspective_in_name(name: str) -> str | None:
    """Oasis says only in a file's name whether it is ground-up, gross, net or ceded."""
    match = re.search(r"(?:^|[^a-z])(gul|il|ri|rl)_s[0-9]", name.lower())
    match = match or re.match(r"(gul|il|ri|rl)_", name.lower())
    return _NAMED_PERSPECTIVES[match[1]] if match else None


def basis_in_name(name: str) -> str | None:
    bases = set(re.findall(r"(?<![a-z])[ao]ep(?![a-z])", name.lower()))
    return bases.pop() if len(bases) == 1 else None
