"""The proposed method as an actuary would write it in pandas: whole-column groupby and merge.

It shares no code with rbccalc. It covers the six CAS lines, which have no pools or Prior rows.
"""

import numpy as np
import pandas as pd

MATURITY = {
    "prf": {"PPA": 0, "CA": 0, "WC": 0, "MPL_CM": 0, "OL": 0, "PL": 5},
    "rrf": {"PPA": 3, "CA": 3, "WC": 4, "MPL_CM": 5, "OL": 4, "PL": 4},
}
BOOK = ["company", "line"]


def proposed(rows: pd.DataFrame, statement_year: int) -> dict[str, dict[str, float]]:
    rows = rows[rows.evaluation_year <= statement_year]
    latest = rows.loc[rows.groupby([*BOOK, "accident_year"]).evaluation_year.idxmax()].copy()
    latest["tested_as"] = latest.line.replace({"PL": "OL"})
    by_year = latest.groupby(["company", "accident_year"]).premium.transform("sum")
    line_by_year = latest.groupby(["company", "tested_as", "accident_year"]).premium
    latest["share"] = (line_by_year.transform("sum") / by_year).where(by_year > 0)
    ever = latest.groupby("company").premium.transform("sum")
    line_ever = latest.groupby(["company", "tested_as"]).premium.transform("sum")
    latest["share_ever"] = (line_ever / ever).where(ever > 0)
    latest["written"] = latest.premium > 0
    latest["age"] = latest.groupby(BOOK).written.transform("sum")

    premium = latest[latest.written].rename(columns={"accident_year": "year", "premium": "size"})
    premium["ratio"] = premium.incurred / premium["size"]
    premium["maturity"] = premium.evaluation_year - premium.year + 1
    premium = premium[premium.ratio >= 0]

    keys = [*BOOK, "accident_year"]
    cells = rows.merge(
        latest[[*keys, "evaluation_year", "incurred"]], on=keys, suffixes=("", "_latest")
    )
    cells = cells[cells.evaluation_year < cells.evaluation_year_latest]
    cells["held"] = cells.incurred - cells.paid
    cells["movement"] = cells.incurred_latest - cells.incurred
    cells["own"] = cells.accident_year == cells.evaluation_year
    reserve = cells.groupby([*BOOK, "evaluation_year"], as_index=False).agg(
        size=("held", "sum"),
        movement=("movement", "sum"),
        own=("own", "any"),
        last=("evaluation_year_latest", "max"),
    )
    reserve = reserve[reserve.own & (reserve["size"] > 0)]
    reserve = reserve.rename(columns={"evaluation_year": "year"})
    reserve["ratio"] = reserve.movement / reserve["size"]
    reserve["maturity"] = reserve["last"] - reserve.year + 1
    books = latest.drop_duplicates(BOOK)[[*BOOK, "age", "share_ever"]]
    reserve = reserve.merge(books.rename(columns={"share_ever": "share"}), on=BOOK)

    results: dict[str, dict[str, float]] = {}
    for name, points in (("prf", premium), ("rrf", reserve)):
        points = points[(points.share >= 0.05) & (points.age >= 5)]
        raw = points.groupby(["line", "year"])["size"].quantile(0.15)
        points = points.join(
            raw.groupby("line").transform(smooth).rename("threshold"), on=["line", "year"]
        )
        points = points[points["size"] >= points.threshold]
        points = points[points.maturity >= points.line.map(MATURITY[name])]
        if name == "rrf":
            points = points[points.ratio.abs() <= 5]
        for line, ratios in points.groupby("line").ratio:
            results.setdefault(str(line), {})[name] = ratios.quantile(0.875)
            results[str(line)][f"{name}_points"] = len(ratios)
    return results


def smooth(thresholds: pd.Series) -> np.ndarray:
    raw = thresholds.to_numpy()
    before = np.append(raw[1:4].mean(), raw[:-1])
    after = np.append(raw[1:], raw[-4:-1].mean())
    return np.clip(raw, 0.9 * np.minimum(before, after), 1.1 * np.maximum(before, after))
