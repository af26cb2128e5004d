"""A draft as it stands: its results, findings and the answers that still hold."""

from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import Any, cast

from django.db import connection
from django.utils.functional import SimpleLazyObject

from filings import plugins
from filings.models import Filing, Version
from filings.origins import origins_from_json
from filings.snapshot import Filer, Snapshot
from rbccalc.formula import Finding, Result
from rbccalc.formula.checks import check, in_order
from rbccalc.formula.computing import compute_parsed

# Plain SQL because this runs on every save, and building it cost ten times as much as running it.
LATEST_VERSION = """
    SELECT v.id, v.sha256 FROM filings_filing f JOIN filings_version v ON v.id = f.latest_version_id
    WHERE f.company_id = %s AND f.year = %s
"""


def draft_snapshot(filing: Filing) -> Snapshot:
    result = compute_parsed(filing.year, filing.cells)
    findings = check(result, last_years_result(filing))
    if more := [finding for each in plugins.checks for finding in each(filing, result)]:
        findings = in_order(result, findings + more)
    return Snapshot(
        # Read only when asked for, which a save never does.
        company=cast(Filer, SimpleLazyObject(lambda: _filer(filing))),
        result=result,
        findings=findings,
        answers={
            finding.key: answer["text"]
            for finding in findings
            if (answer := filing.answers.get(finding.key))
            and answer.get("asked") == what_is_asked(finding, result)
        },
        origins=origins_from_json(filing.origins),
        parts=_Parts(filing),
        amendment_reason=filing.amendment_reason,
        edition=result.blank.edition.name,
        revision=filing.revision,
    )


def _filer(filing: Filing) -> Filer:
    company = filing.company
    group = company.group.name if company.group else ""
    return Filer(company.code, company.name, filing.receiving_state.name, group, company.fein)


def what_is_asked(finding: Finding, result: Result) -> dict[str, Any]:
    """An answer holds for as long as the query's words and the cells that it names do."""
    cells = {address: result.values.get(address) for address in finding.cells}
    return {"message": finding.message, "cells": cells}


def last_years_result(filing: Filing) -> Result | None:
    """Last year's latest submission. It may have gone to another state: check before showing it."""
    with connection.cursor() as cursor:
        cursor.execute(LATEST_VERSION, [filing.company_id, filing.year - 1])
        latest = cursor.fetchone()
    return _frozen_result(*latest) if latest else None


@lru_cache(maxsize=256)
def _frozen_result(version_id: int, sha256: str) -> Result:
    return Version.objects.get(pk=version_id, sha256=sha256).snapshot.result


class _Parts(Mapping[str, Any]):
    """Read from the database only when asked for, which a save never does."""

    def __init__(self, filing: Filing) -> None:
        self._filing = filing
        self._read: dict[str, Any] = {}

    def __getitem__(self, name: str) -> Any:
        if name not in self._read:
            self._read[name] = plugins.parts[name](self._filing)
        return self._read[name]

    def __iter__(self) -> Iterator[str]:
        return iter(plugins.parts)

    def __len__(self) -> int:
        return len(plugins.parts)
