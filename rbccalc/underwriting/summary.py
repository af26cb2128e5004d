"""A calibration's settings in words, for anything that shows its factors."""

from rbccalc.figures import short_percent
from rbccalc.underwriting.options import Options


def describe(options: Options, statement_year: int) -> list[tuple[str, str]]:
    """Each setting that bears on the chosen method, with its value."""

    def either(on: object, text: str = "On") -> str:
        return text if on else "Off"

    settings = [
        ("Method", options.method.capitalize()),
        ("Statement year", str(statement_year)),
        ("Safety level", short_percent(options.safety_level)),
    ]
    if options.method == "current":
        average, share = options.minimum_average_premium, options.minimum_year_share
        return [
            *settings,
            ("Ten full years", either(options.full_history)),
            ("Least average premium", either(average, f"${average * 1000:,.0f}")),
            ("Least share of average premium", either(share, short_percent(share))),
            ("Anomalous values filter", either(options.anomalous)),
            ("Limits on ratios", either(options.limit_ratios, "Losses 300%; runoff -100% to 400%")),
        ]
    size = f"Percentile {options.size_percentile * 100:g}"
    shares = [f"{line} {short_percent(share)}" for line, share in options.minor_shares.items()]
    maturities = [
        *(f"{line} PRF {years} years" for line, years in options.premium_maturity.items()),
        *(f"{line} RRF {years} years" for line, years in options.reserve_maturity.items()),
    ]
    return [
        *settings,
        ("Companies no longer filing", "Included" if options.survivorship else "Left out"),
        ("Pooling", either(options.pooling)),
        ("Minor lines filter", either(options.minor_lines, _on(shares))),
        ("Age filter", either(options.minimum_age, f"{options.minimum_age} years")),
        ("Size filter", either(options.size_percentile, size + ", smoothed" * options.smoothing)),
        ("Maturity filter", either(options.maturity, _on(maturities))),
        (
            "Anomalous values filter",
            either(options.anomalous, f"On; runoff within ±{short_percent(options.runoff_limit)}"),
        ),
    ]


def _on(changes: list[str]) -> str:
    return f"On; changed to {', '.join(changes)}" if changes else "On"
