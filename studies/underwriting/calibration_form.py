"""The form that starts a calibration, and the options that its stored settings stand for."""

from collections.abc import Callable, Mapping
from typing import Any

from django import forms

from rbccalc.tabular.values import parse_number
from rbccalc.underwriting.options import (
    FIRST_YEAR,
    LAST_YEAR,
    MINOR_SHARES,
    PREMIUM_MATURITY,
    RESERVE_MATURITY,
    Options,
    parse_percent,
    parse_shares_by_line,
    parse_years_by_line,
)
from studies.forms import FilesField, Group
from studies.underwriting.fields import UPLOAD, CheckedText, SourceForm, switch

CAS = "cas"


def _fraction(written: str) -> float:
    return float(parse_percent(written))


_PARSERS: dict[str, Callable[[str], Any]] = {
    "safety_level": _fraction,
    "size_percentile": _fraction,
    "runoff_limit": _fraction,
    "minimum_year_share": _fraction,
    "minimum_average_premium": lambda written: float(parse_number(written)),
    "minor_shares": parse_shares_by_line,
    "premium_maturity": parse_years_by_line,
    "reserve_maturity": parse_years_by_line,
}


def options_from(settings: Mapping[str, Any]) -> Options:
    given = {name: settings[name] for name in Options.__dataclass_fields__ if name in settings}
    return Options(**given | {n: parse(given[n]) for n, parse in _PARSERS.items() if n in given})


def _option(name: str, label: str, help_text: str, **more: Any) -> CheckedText:
    def check(written: str) -> Options:
        return options_from({name: written})

    return CheckedText(check, label=label, help_text=help_text, **more)


def _percent(name: str, label: str, help_text: str) -> CheckedText:
    return _option(name, label, help_text, initial=f"{getattr(Options, name) * 100:g}")


def _by_line(name: str, label: str, example: str, figures: Mapping[str, float]) -> CheckedText:
    lines: dict[float, list[str]] = {}
    for line, figure in figures.items():
        lines.setdefault(figure, []).append(line)
    usual = max(lines, key=lambda figure: len(lines[figure]))
    listed = [f"{n:g} for {', '.join(lines[n])}" for n in sorted(lines) if n != usual]
    help_text = f"Such as {example}. The report has {'; '.join(listed)}; and otherwise {usual:g}."
    return _option(name, label, help_text, required=False)


class CalibrationForm(SourceForm):
    intro_template = "studies/underwriting/schedule_p_help.html"
    submit_label = "Run the calibration"
    no_file = "Choose your Schedule P files, or choose the CAS data."
    groups = (
        Group("Data", ("source", "uploads")),
        Group("Method", ("method", "statement_year", "safety_level", "anomalous")),
        Group(
            "Filters of the proposed method",
            (
                *("survivorship", "pooling", "minor_lines", "minor_shares", "minimum_age"),
                *("size_percentile", "smoothing", "maturity", "premium_maturity"),
                *("reserve_maturity", "runoff_limit"),
            ),
            folded=True,
            help="These start as the Academy's report has them. The current method ignores them.",
        ),
        Group(
            "Filters of the current method",
            ("full_history", "minimum_average_premium", "minimum_year_share", "limit_ratios"),
            folded=True,
            help="Each keeps or drops a company's whole line. The proposed method ignores them.",
        ),
    )

    source = forms.ChoiceField(
        label="Schedule P data",
        widget=forms.RadioSelect,
        initial=CAS,
        choices=[
            (CAS, "The CAS Loss Reserve Database: six lines, accident years 1988 to 2007"),
            (UPLOAD, "My own files"),
        ],
    )
    uploads = FilesField(
        label="Schedule P files",
        required=False,
        help_text="CSV, Excel or Parquet, in thousands of dollars. Several are read as one.",
    )
    method = forms.ChoiceField(
        widget=forms.RadioSelect,
        initial=Options.method,
        choices=[
            ("proposed", "Proposed in 2016: every statement, filtered point by point"),
            ("current", "Current before 2016: one statement's ten years, filtered by company"),
        ],
    )
    statement_year = forms.IntegerField(
        required=False,
        min_value=FIRST_YEAR,
        max_value=LAST_YEAR,
        help_text="Later evaluations are ignored. Left empty, it is the last evaluation "
        "(proposed) or the last accident year (current).",
    )
    safety_level = _percent(
        "safety_level", "Safety level (%)", "The percentile of the ratios taken as the factor."
    )
    anomalous = switch(
        "Drop anomalous values",
        "Proposed: negative loss ratios and extreme runoff. Current: companies with a year of no "
        "losses, or with negative paid, incurred or reserves.",
    )

    survivorship = switch("Include companies that no longer file")
    pooling = switch("Combine each pool into one company")
    minor_lines = switch("Drop minor lines", "Those that are a small share of a company's premium.")
    minor_shares = _by_line(
        "minor_shares",
        "Changes to minor-line shares (%)",
        "WC=10, PL=2.5",
        {line: share * 100 for line, share in MINOR_SHARES.items()},
    )
    minimum_age = forms.IntegerField(
        label="Fewest years with premium",
        initial=Options.minimum_age,
        min_value=0,
        max_value=100,
        help_text="0 keeps companies of any age.",
    )
    size_percentile = _percent(
        "size_percentile",
        "Size percentile",
        "Points smaller than this, for their line and year, are dropped. 0 keeps all.",
    )
    smoothing = switch("Smooth the size thresholds from year to year")
    maturity = switch("Drop immature points")
    premium_maturity = _by_line(
        "premium_maturity", "Changes to years of maturity, premium", "WC=3", PREMIUM_MATURITY
    )
    reserve_maturity = _by_line(
        "reserve_maturity", "Changes to years of maturity, reserves", "WC=5, OL=3", RESERVE_MATURITY
    )
    runoff_limit = _percent(
        "runoff_limit", "Runoff limit (%)", "A runoff ratio beyond this, either way, is anomalous."
    )

    full_history = switch("Require ten full years")
    minimum_average_premium = _option(
        "minimum_average_premium",
        "Least average premium ($000s)",
        "0 keeps all.",
        initial=f"{Options.minimum_average_premium:g}",
    )
    minimum_year_share = _percent(
        "minimum_year_share",
        "Least premium in any year (% of average)",
        "0 keeps companies however uneven their premium.",
    )
    limit_ratios = switch("Limit the ratios", "Loss ratios to 300%, and runoff to -100% and 400%.")
