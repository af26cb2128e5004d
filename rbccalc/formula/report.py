"""A computed filing as the JSON that the command line and the API both give."""

from collections.abc import Iterable
from typing import Any

from rbccalc.formula.findings import Finding
from rbccalc.formula.result import Result


def to_json(result: Result, findings: Iterable[Finding]) -> dict[str, Any]:
    values = result.values
    return {
        "year": result.year,
        "rcat": result.rcat,
        "rcat_informational": result.rcat_informational,
        "cells": {address: values[address] for address in result.blank.cells if address in values},
        "findings": [finding.to_json() for finding in findings],
    }
