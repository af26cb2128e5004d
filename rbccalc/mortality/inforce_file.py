"""Reads a user's in-force file: one row a cohort, or a policy."""

import re
from collections.abc import Mapping

import polars as pl

from rbccalc.errors import InputError
from rbccalc.mortality.blocks import TABLE_RATE, InForce
from rbccalc.mortality.categories import CLASSES, GROUP, OLDEST_AGE, PRODUCTS, SEXES
from rbccalc.mortality.limits import LARGEST_FACE, LARGEST_IN_FORCE_FILE, MOST_POLICIES_IN_A_ROW
from rbccalc.tabular.reader import Column, header_key, read_frame, refuse_rows
from rbccalc.tabular.source import Source
from rbccalc.tabular.writers import write_csv

COLUMNS = (
    Column("sex", ("gender",)),
    Column("class", ("underwriting class", "risk class"), required=False, blank_ok=True),
    Column("product"),
    Column("age", ("attained age",), "integer"),
    Column("duration", ("completed years",), "integer", required=False, blank_ok=True),
    Column("face", ("face amount",), "number"),
    Column("policies", ("policy count", "lives"), "integer"),
    Column("q", ("qx", "mortality rate"), "ratio", required=False, blank_ok=True),
)
OTHER_SPELLINGS = {
    "male": ("m",),
    "female": ("f",),
    "super-preferred": ("1", "ns1"),
    "preferred": ("2", "ns2"),
    "residual": ("3", "ns3", "standard", "standard non-smoker"),
    "preferred-smoker": ("4", "sm1", "smoker preferred"),
    "residual-smoker": ("5", "sm2", "smoker residual", "standard smoker"),
    "term10": ("lt10",),
    "term20": ("lt20",),
    "whole": ("wl",),
}


def read_in_force(source: Source, name: str) -> InForce:
    frame = read_frame(source, name, COLUMNS, max_bytes=LARGEST_IN_FORCE_FILE)
    absent = [column.name for column in COLUMNS if column.name not in frame.columns]
    frame = frame.with_columns(pl.lit(None, pl.Int64).alias(column) for column in absent)
    frame = frame.with_columns(
        _coded(frame["sex"], SEXES),
        _coded(frame["class"], CLASSES),
        _coded(frame["product"], PRODUCTS),
    )
    _check(frame, name)
    if not frame["policies"].sum():
        raise InputError(f"{name} has no policies. Add a row for each cohort.")
    is_group = pl.col("product") == GROUP
    frame = frame.with_columns(
        *(pl.when(is_group).then(0).otherwise(each).alias(each) for each in ("class", "duration")),
        pl.col("q").cast(pl.Float64).fill_null(TABLE_RATE),
    )
    return InForce(
        sex=frame["sex"].to_numpy(),
        risk_class=frame["class"].to_numpy(),
        product=frame["product"].to_numpy(),
        age=frame["age"].to_numpy(),
        duration=frame["duration"].to_numpy(),
        face=frame["face"].to_numpy(),
        policies=frame["policies"].to_numpy(),
        rate=frame["q"].to_numpy(),
        name=name,
    )


def in_force_csv(block: InForce) -> bytes:
    """The cohorts that hold policies, in the layout that `read_in_force` takes."""
    sexes, classes, products = list(SEXES), list(CLASSES), list(PRODUCTS)
    rows = [
        (
            sexes[block.sex[row]],
            None if block.product[row] == GROUP else classes[block.risk_class[row]],
            products[block.product[row]],
            int(block.age[row]),
            None if block.product[row] == GROUP else int(block.duration[row]),
            float(block.face[row]),
            int(block.policies[row]),
            None if block.rate[row] == TABLE_RATE else float(block.rate[row]),
        )
        for row in block.policies.nonzero()[0]
    ]
    return write_csv([column.name for column in COLUMNS], rows)


def _coded(texts: pl.Series, names: Mapping[str, str]) -> pl.Series:
    """Each text's position among the names, or null."""
    known = {
        _key(spelling): position
        for position, (code, name) in enumerate(names.items())
        for spelling in (code, name, *OTHER_SPELLINGS.get(code, ()))
    }
    texts = texts.cast(pl.String)
    codes = {text: known.get(_key(text)) for text in texts.drop_nulls().unique()}
    return texts.replace_strict(codes, default=None, return_dtype=pl.Int64)


def _key(text: str) -> str:
    """Punctuation is ignored in a word but not in a number: 1.0 is class 1, and -1 is not."""
    if re.search(r"[^\W\d_]", text):
        return header_key(text)
    return re.sub(r"[.,]0+$", "", text.strip())


def _check(frame: pl.DataFrame, name: str) -> None:
    individual = pl.col("product") != GROUP
    duration = pl.col("duration")
    rules = (
        ("sex", pl.col("sex").is_null(), "Write male or female, or M or F."),
        ("product", pl.col("product").is_null(), f"Write one of {', '.join(PRODUCTS)}."),
        (
            "class",
            individual & pl.col("class").is_null(),
            f"An individual product needs a class: {', '.join(CLASSES)}, or 1 to 5 in that order.",
        ),
        (
            "age",
            ~pl.col("age").is_between(0, OLDEST_AGE),
            f"Give the attained age, from 0 to {OLDEST_AGE}.",
        ),
        (
            "duration",
            individual & (duration.is_null() | ~duration.is_between(0, pl.col("age"))),
            "An individual product needs its completed policy years, from 0 up to the age.",
        ),
        (
            "face",
            ~pl.col("face").is_between(0, LARGEST_FACE, closed="right"),
            f"Give one policy's face amount in dollars, above 0 and up to {LARGEST_FACE:,}.",
        ),
        (
            "policies",
            ~pl.col("policies").is_between(0, MOST_POLICIES_IN_A_ROW),
            f"Give the number of policies, from 0 to {MOST_POLICIES_IN_A_ROW:,}.",
        ),
        (
            "q",
            ~pl.col("q").is_between(0, 1),
            "Give a yearly rate from 0 to 1: 2 deaths per 1,000 is 0.002.",
        ),
    )
    problems = []
    for column, bad, cause in rules:
        try:
            refuse_rows(frame, name, bad, column, cause)
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(problems)
