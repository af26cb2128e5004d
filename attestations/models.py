"""Attachments, the answers that groups share, and own-model permissions."""

from django.db import models
from django.urls import reverse
from django.utils import timezone

from companies.models import Company, Group, State
from core.events import Event, canonical_hash
from core.files import StoredFile
from filings.models import Filing, Version
from rbccalc.formula.perils import PERILS


class GroupAnswer(models.Model):
    """A member's PR027INTA as it published it. Publishing again makes a new row."""

    group = models.ForeignKey(Group, models.PROTECT, related_name="+")
    company = models.ForeignKey(Company, models.PROTECT, related_name="+")
    year = models.PositiveSmallIntegerField()
    number = models.PositiveSmallIntegerField()
    cells = models.JSONField()
    attachments = models.JSONField()
    published_at = models.DateTimeField()
    is_current = models.BooleanField(default=True)

    class Meta:
        ordering = ["published_at"]
        constraints = [
            models.UniqueConstraint(
                fields=["company", "year"],
                condition=models.Q(is_current=True),
                name="one_current_group_answer",
            )
        ]

    def __str__(self) -> str:
        return f"{self.group}'s answer for {self.year}, issue {self.number}"

    @property
    def sha256(self) -> str:
        return canonical_hash([self.cells, self.attachments])


class Adoption(models.Model):
    filing = models.OneToOneField(Filing, models.PROTECT, related_name="+")
    answer = models.ForeignKey(GroupAnswer, models.PROTECT, related_name="adoptions")

    def __str__(self) -> str:
        return f"{self.filing} uses {self.answer}"


class Attachment(models.Model):
    """A file on the draft. Each version lists its own files, so removing this row loses none."""

    filing = models.ForeignKey(Filing, models.PROTECT, related_name="+")
    address = models.CharField(max_length=20)
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    from_group = models.BooleanField(default=False)

    class Meta:
        ordering = ["address", "pk"]

    def __str__(self) -> str:
        return f"{self.file} on {self.address}"


class Standing(models.TextChoices):
    DRAFT = "draft"
    WAITING = "waiting"
    WITHDRAWN = "withdrawn"
    REFUSED = "refused"
    GRANTED = "granted"
    ENDED = "ended", "Ended by agreement"
    REVOKED = "revoked"


class Lapse(models.TextChoices):
    FIVE_YEARS = "five_years", "five years have passed"
    EXAMINATION = "examination", "an examination was called"
    MODEL_CHANGE = "model_change", "the model changed materially"
    EXPOSURE_CHANGE = "exposure_change", "the catastrophe exposure changed materially"


class Permission(models.Model):
    """A request to use an own model for one peril, and all that follows from it."""

    # The company that asks, and keeps the evidence up to date.
    company = models.ForeignKey(Company, models.PROTECT, related_name="+")
    # Set when it asks for its whole group.
    group = models.ForeignKey(Group, models.PROTECT, null=True, related_name="+")
    peril = models.CharField(max_length=12)
    model_name = models.CharField(max_length=100)
    accepted_abroad = models.BooleanField(default=False)
    # The state that decides. None until the request is sent.
    state = models.ForeignKey(State, models.PROTECT, null=True, related_name="+")
    standing = models.CharField(max_length=12, choices=Standing, default=Standing.DRAFT)
    first_year = models.PositiveSmallIntegerField()
    # The first reporting year back on vendor models: as asked for, and as agreed.
    return_asked = models.PositiveSmallIntegerField(null=True)
    return_year = models.PositiveSmallIntegerField(null=True)
    evidence_due = models.DateField(null=True)
    lapse = models.CharField(max_length=20, choices=Lapse, blank=True)
    lapsed_at = models.DateTimeField(null=True)
    # Goes up with each step, so that nobody decides on what they have not seen.
    revision = models.PositiveIntegerField(default=0)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"{self.holder}: own {self.peril_name} model"

    def get_absolute_url(self) -> str:
        return reverse("attestations:permission", args=[self.pk])

    @property
    def chain(self) -> str:
        return f"permission:{self.pk}"

    @property
    def holder(self) -> Company | Group:
        return self.group or self.company

    @property
    def peril_name(self) -> str:
        return PERILS[self.peril].name

    @property
    def years(self) -> str:
        if self.return_year is None:
            return f"From {self.first_year}"
        last = self.return_year - 1
        if last < self.first_year:
            return "None"
        return str(last) if last == self.first_year else f"{self.first_year} to {last}"

    @property
    def why_lapsed(self) -> str:
        """Why fresh evidence is due, or "" if none is. Five years count before they are logged."""
        if self.standing != Standing.GRANTED:
            return ""
        if self.lapse:
            return Lapse(self.lapse).label
        is_old = self.evidence_due is not None and self.evidence_due <= timezone.localdate()
        return Lapse.FIVE_YEARS.label if is_old else ""

    def events(self) -> models.QuerySet[Event]:
        return Event.objects.filter(chain=self.chain)


class Outcome(models.TextChoices):
    DRAFT = "draft"
    WAITING = "waiting"
    WITHDRAWN = "withdrawn"
    ACCEPTED = "accepted"
    REFUSED = "refused", "Not accepted"


class Dossier(models.Model):
    """The evidence for a request (number 1) or for a renewal. Fixed once sent."""

    permission = models.ForeignKey(Permission, models.PROTECT, related_name="dossiers")
    number = models.PositiveSmallIntegerField()
    # Both by item number, as text.
    texts = models.JSONField(default=dict)
    files = models.JSONField(default=dict)
    outcome = models.CharField(max_length=12, choices=Outcome, default=Outcome.DRAFT)
    sent_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["permission_id", "number"]
        constraints = [
            models.UniqueConstraint(fields=["permission", "number"], name="one_dossier_a_number")
        ]

    def __str__(self) -> str:
        return "Renewed evidence" if self.is_renewal else "Evidence for the request"

    @property
    def is_renewal(self) -> bool:
        return self.number > 1

    @property
    def sha256(self) -> str:
        return canonical_hash([self.texts, self.files])


class Reliance(models.Model):
    """A version that was submitted on the strength of a permission."""

    permission = models.ForeignKey(Permission, models.PROTECT, related_name="reliances")
    version = models.ForeignKey(Version, models.PROTECT, related_name="+")

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["permission", "version"], name="one_reliance_a_version")
        ]

    def __str__(self) -> str:
        return f"{self.version} relies on {self.permission}"
