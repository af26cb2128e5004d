"""A stored run of a study, with its settings, files and result."""

import json
import math
import uuid
from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Any

from django.db import models
from django.urls import reverse

from companies.access import roles_of
from companies.models import Company, State, User
from core.files import StoredFile, store
from core.jobs import Job
from studies.owners import Owner
from studies.study import Study, all_studies


def to_json(data: Mapping[str, Any]) -> str:
    return json.dumps(_plain(data), separators=(",", ":"), allow_nan=False)


def _plain(value: Any) -> Any:
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return str(value) if isinstance(value, Decimal | date) else value


class RunQuerySet(models.QuerySet["Run"]):
    def visible_to(self, user: User) -> "RunQuerySet":
        roles = roles_of(user)
        return self.filter(models.Q(state__in=roles.states) | models.Q(company__in=roles.companies))


class Run(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    state = models.ForeignKey(State, models.PROTECT, null=True, related_name="+")
    company = models.ForeignKey(Company, models.PROTECT, null=True, related_name="+")
    kind = models.CharField(max_length=40)
    name = models.CharField(max_length=120)
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created = models.DateTimeField(auto_now_add=True)
    # Text, because PostgreSQL's JSON type reorders keys and a report's rows follow their order.
    settings_json = models.TextField()
    result_json = models.TextField(blank=True)
    # A quick study has no job.
    job = models.OneToOneField(Job, models.PROTECT, null=True, related_name="+")
    pdf_job = models.OneToOneField(Job, models.PROTECT, null=True, related_name="+")

    objects = RunQuerySet.as_manager()

    class Meta:
        ordering = ["-created"]
        constraints = [
            models.CheckConstraint(
                condition=models.Q(state__isnull=True, company__isnull=False)
                | models.Q(state__isnull=False, company__isnull=True),
                name="run_has_one_owner",
            )
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("studies:run", args=[self.pk])

    def page_url(self, slug: str) -> str:
        return reverse("studies:run_page", args=[self.pk, slug])

    def file_url(self, name: str) -> str:
        return self.output(name).get_absolute_url()

    @property
    def owner(self) -> Owner:
        return Owner(self.state, self.company)

    @property
    def study(self) -> Study:
        return all_studies()[self.kind]

    @property
    def status(self) -> str:
        return self.job.status if self.job else Job.Status.DONE

    @property
    def is_done(self) -> bool:
        return self.status == Job.Status.DONE

    @cached_property
    def settings(self) -> dict[str, Any]:
        return json.loads(self.settings_json)

    @cached_property
    def result(self) -> dict[str, Any]:
        """Read it only once the run is done."""
        return json.loads(self.result_json)

    def inputs(self, role: str | None = None) -> list["RunFile"]:
        files = self.files.exclude(role=RunFile.OUTPUT).select_related("stored")
        return list(files.filter(role=role) if role else files)

    def downloads(self) -> list["RunFile"]:
        outputs = self.files.filter(role=RunFile.OUTPUT).select_related("stored")
        return list(outputs.exclude(label=""))

    def output(self, name: str) -> "RunFile":
        return self.files.select_related("stored").get(role=RunFile.OUTPUT, name=name)

    def save_output(self, name: str, content: bytes, label: str = "") -> "RunFile":
        """A second attempt's file replaces the first's. A label offers it for download."""
        defaults = {"stored": store(name, content), "label": label}
        return self.files.update_or_create(role=RunFile.OUTPUT, name=name, defaults=defaults)[0]


class RunFile(models.Model):
    OUTPUT = ""

    run = models.ForeignKey(Run, models.CASCADE, related_name="files")
    # An input's role is the form field that it came from.
    role = models.CharField(max_length=60, blank=True)
    name = models.CharField(max_length=150)
    label = models.CharField(max_length=200, blank=True)
    stored = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["run", "name"], condition=models.Q(role=""), name="one_output_of_a_name"
            )
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("studies:file", args=[self.run_id, self.pk])

    def read(self) -> bytes:
        return self.stored.read()
