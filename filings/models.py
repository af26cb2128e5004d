"""A company's filing for a year, and the versions frozen from it."""

from datetime import date
from functools import cached_property

from django.db import models
from django.urls import reverse

from companies.models import Company, State, User
from core.events import Event
from filings.snapshot import Snapshot


class Status(models.TextChoices):
    DRAFT = "draft"
    SUBMITTED = "submitted"
    RETURNED = "returned"
    SIGNED_OFF = "signed_off", "Signed off"


class Action(models.TextChoices):
    """The kinds of event that mark a filing's life."""

    STARTED = "started"
    SUBMITTED = "submitted", "Certified and submitted"
    WITHDRAWN = "withdrawn"
    RETURNED = "returned", "Returned for correction"
    SIGNED_OFF = "signed_off", "Signed off"
    AMENDED = "amended", "Reopened for amendment"
    REFILING_REQUIRED = "refiling_required", "Refiling required"


STATUS_AFTER = {
    Action.STARTED: Status.DRAFT,
    Action.SUBMITTED: Status.SUBMITTED,
    Action.WITHDRAWN: Status.DRAFT,
    Action.RETURNED: Status.RETURNED,
    Action.SIGNED_OFF: Status.SIGNED_OFF,
    Action.AMENDED: Status.DRAFT,
    Action.REFILING_REQUIRED: Status.RETURNED,
}


class Filing(models.Model):
    company = models.ForeignKey(Company, models.PROTECT, related_name="filings")
    year = models.PositiveSmallIntegerField()
    status = models.CharField(max_length=12, choices=Status, default=Status.DRAFT)
    # Goes up with every change to what a signer would certify.
    revision = models.PositiveIntegerField(default=0)
    cells = models.JSONField(default=dict)
    # The revision at which each address last changed.
    changed_in = models.JSONField(default=dict)
    origins = models.JSONField(default=dict)
    answers = models.JSONField(default=dict)
    amendment_reason = models.TextField(blank=True)
    # The state that first received it. It keeps the filing if the company moves.
    state = models.ForeignKey(State, models.PROTECT, null=True, related_name="filings")
    shared_with = models.ManyToManyField(State, related_name="shared_filings")
    latest_version = models.OneToOneField("Version", models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["-year", "company_id"]
        constraints = [
            models.UniqueConstraint(fields=["company", "year"], name="one_filing_a_company_a_year")
        ]
        # All that the reviewer's desk reads of a filing, so that it need not visit the wide rows.
        indexes = [models.Index(fields=["year", "company", "state", "id"], name="filings_by_year")]

    def __str__(self) -> str:
        return f"{self.company}, {self.year}"

    def get_absolute_url(self) -> str:
        return reverse("filings:overview", args=[self.pk])

    @property
    def chain(self) -> str:
        return f"filing:{self.pk}"

    @property
    def is_open(self) -> bool:
        return self.status in (Status.DRAFT, Status.RETURNED)

    @property
    def receiving_state(self) -> State:
        return self.state or self.company.state

    @property
    def due(self) -> date:
        return self.receiving_state.due_date(self.year)

    def events(self) -> models.QuerySet[Event]:
        return Event.objects.filter(chain=self.chain)


class Version(models.Model):
    """One submission. The database refuses to change or delete it."""

    filing = models.ForeignKey(Filing, models.PROTECT, related_name="versions")
    number = models.PositiveSmallIntegerField()
    content = models.JSONField()
    sha256 = models.CharField(max_length=64)
    submitted_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    submitted_at = models.DateTimeField()

    class Meta:
        ordering = ["filing_id", "number"]
        constraints = [
            models.UniqueConstraint(fields=["filing", "number"], name="one_version_a_number")
        ]

    def __str__(self) -> str:
        return f"Version {self.number} of {self.filing}"

    @cached_property
    def snapshot(self) -> Snapshot:
        return Snapshot.from_content(self.content, self.sha256)

    @property
    def receipt(self) -> str:
        company = self.content["company"]["code"]
        return f"{company}-{self.content['result']['year']}-{self.number}-{self.sha256[:8].upper()}"

    def decisions(self) -> list[Event]:
        """Its submission and what was done with it since, oldest first."""
        events = Event.objects.filter(chain=f"filing:{self.filing_id}", kind__in=Action.values)
        return [event for event in events if event.data.get("version") == self.number]


class CertificationWording(models.Model):
    """What signers certify in a year: in one state, or with no state, in every other."""

    year = models.PositiveSmallIntegerField()
    state = models.ForeignKey(State, models.CASCADE, null=True, blank=True, related_name="+")
    text = models.TextField()

    class Meta:
        ordering = ["-year", "state__name"]
        constraints = [
            models.UniqueConstraint(fields=["year", "state"], name="one_wording_a_state"),
            models.UniqueConstraint(
                fields=["year"], condition=models.Q(state=None), name="one_general_wording"
            ),
        ]

    def __str__(self) -> str:
        return f"Certification for {self.year}, {self.state or 'all states'}"
