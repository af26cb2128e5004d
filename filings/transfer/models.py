"""Cells on their way into a draft, kept from their preview until long after, for undoing."""

from django.db import models
from django.urls import reverse

from companies.models import User
from filings.models import Filing


class Stage(models.TextChoices):
    PREVIEWED = "previewed"
    APPLIED = "applied"
    UNDONE = "undone"


class Import(models.Model):
    filing = models.ForeignKey(Filing, models.PROTECT, related_name="imports")
    # The file's name, or which of last year's versions it is.
    name = models.CharField(max_length=200)
    from_last_year = models.BooleanField(default=False)
    stage = models.CharField(max_length=10, choices=Stage, default=Stage.PREVIEWED)
    # Who previewed it and when, until it is applied; then who applied it.
    actor = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField(auto_now_add=True)
    # At the filing's own addresses. None empties a cell.
    cells = models.JSONField()
    notes = models.JSONField(default=list)
    # How the file's company or year differs from the filing's.
    mismatches = models.JSONField(default=list)
    # Once applied: each changed cell's old and new value, and the origins that they had.
    changes = models.JSONField(default=dict)
    old_origins = models.JSONField(default=dict)

    class Meta:
        ordering = ["-at", "-pk"]

    def __str__(self) -> str:
        return f"carry-over from {self.name}" if self.from_last_year else f"import of {self.name}"

    def get_absolute_url(self) -> str:
        return reverse("transfer:preview", args=[self.filing_id, self.pk])
