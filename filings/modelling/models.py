"""A filing's tower, and the model output that its pages are filled from."""

from functools import cached_property
from itertools import groupby
from typing import Any, NamedTuple

from django.db import models
from django.urls import reverse

from companies.models import Company
from core.files import StoredFile
from core.jobs import Job
from filings.modelling.pages import LossPage, loss_pages
from filings.models import Filing


class StoredTower(models.Model):
    filing = models.OneToOneField(Filing, models.CASCADE, related_name="+")
    document = models.JSONField()
    # The year that it was copied from, until someone saves it.
    carried_from = models.PositiveSmallIntegerField(null=True)

    def __str__(self) -> str:
        return f"Tower of filing {self.filing_id}"


class WhatIf(models.Model):
    """A tower that was tried. Its job holds the tower and the outcome."""

    filing = models.ForeignKey(Filing, models.CASCADE, related_name="+")
    job = models.OneToOneField(Job, models.PROTECT, related_name="+")

    def __str__(self) -> str:
        return f"What-if {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("modelling:what_if", args=[self.filing_id, self.pk])


class Run(NamedTuple):
    """One model's output. A blend has several."""

    number: int
    gross: "ModelFile"
    net: "ModelFile | None"

    @property
    def files(self) -> list["ModelFile"]:
        return [self.gross, self.net] if self.net else [self.gross]


class LossImport(models.Model):
    """One use of model output for a page. Once applied it never changes."""

    filing = models.ForeignKey(Filing, models.CASCADE, related_name="loss_imports")
    page = models.CharField(max_length=12)
    answers = models.JSONField(default=dict)
    # The latest work on it: reading its files, or computing its preview.
    job = models.ForeignKey(Job, models.PROTECT, null=True, related_name="+")
    created = models.DateTimeField(auto_now_add=True)
    applied = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return ", ".join(each.file.name for run in self.runs for each in run.files)

    def get_absolute_url(self) -> str:
        return reverse("modelling:import", args=[self.filing_id, self.pk])

    @property
    def loss_page(self) -> LossPage:
        return loss_pages(self.filing.year)[self.page]

    @cached_property
    def runs(self) -> list[Run]:
        runs = []
        for number, files in groupby(self.files.select_related("file"), lambda each: each.run):
            by_role = {each.role: each for each in files}
            runs.append(Run(number, by_role["gross"], by_role.get("net")))
        return runs

    @property
    def unread(self) -> list["ModelFile"]:
        return [each for run in self.runs for each in run.files if not each.survey]

    @property
    def preview(self) -> dict[str, Any] | None:
        """Only the job that computes a preview has a result."""
        return self.job.result if self.job else None


class ModelFile(models.Model):
    loss_import = models.ForeignKey(LossImport, models.CASCADE, related_name="files")
    run = models.PositiveSmallIntegerField()
    role = models.CharField(max_length=5, choices=[("gross", "Gross"), ("net", "Net")])
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    # The header and first rows, kept only where the columns may be mapped.
    head = models.JSONField(default=list)
    mapping = models.JSONField(default=dict)
    # What reading it found, or else why it could not be read.
    survey = models.JSONField(default=dict)
    problems = models.JSONField(default=list)

    class Meta:
        ordering = ["run", "role"]
        constraints = [
            models.UniqueConstraint(fields=["loss_import", "run", "role"], name="one_file_a_role")
        ]

    def __str__(self) -> str:
        return self.file.name


class ColumnMapping(models.Model):
    """How a company reads files that have one set of headers."""

    company = models.ForeignKey(Company, models.CASCADE, related_name="+")
    header_hash = models.CharField(max_length=64)
    mapping = models.JSONField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["company", "header_hash"], name="one_mapping_a_header")
        ]

    def __str__(self) -> str:
        return f"Column mapping of {self.company}"
