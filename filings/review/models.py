"""What review keeps beside a filing: its digest, who has it, and the comments on it."""

from django.db import models
from django.urls import reverse

from companies.models import Company, State, User
from filings.models import Filing, Version


class Standing(models.TextChoices):
    """Where a company stands as a reviewer sees it, in the order that the desk sorts them."""

    WAITING = "waiting"
    OVERDUE = "overdue"
    RETURNED = "returned"
    WITHDRAWN = "withdrawn"
    AMENDING = "amending", "Being amended"
    NOT_FILED = "not_filed", "Not filed"
    SIGNED_OFF = "signed_off", "Signed off"


class Digest(models.Model):
    """A filing's latest version in brief, so that lists never open a version's content."""

    filing = models.OneToOneField(Filing, models.CASCADE, primary_key=True, related_name="digest")
    standing = models.CharField(max_length=12, choices=Standing)
    number = models.PositiveSmallIntegerField()
    submitted_at = models.DateTimeField()
    is_amendment = models.BooleanField()
    rcat = models.BigIntegerField(null=True)
    rbc_ratio = models.FloatField(null=True)
    rbc_ratio_text = models.TextField(blank=True)
    action_level = models.CharField(max_length=12, blank=True)
    queries = models.PositiveSmallIntegerField()
    exemptions = models.PositiveSmallIntegerField()
    own_model = models.BooleanField()
    # Sets of perils, a bit for each, so that the database can compare one year with the next.
    exempt_perils = models.PositiveSmallIntegerField()
    charged_perils = models.PositiveSmallIntegerField()
    # By peril, for the state-wide view: see `digests.peril_facts`.
    perils = models.JSONField()

    def __str__(self) -> str:
        return f"Digest of {self.filing}"


class Assignment(models.Model):
    """By company and year, so that a company can be assigned before it files."""

    company = models.ForeignKey(Company, models.CASCADE, related_name="assignments")
    year = models.PositiveSmallIntegerField()
    state = models.ForeignKey(State, models.CASCADE, related_name="+")
    reviewer = models.ForeignKey(User, models.CASCADE, related_name="assignments")

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["company", "year", "state"], name="one_assignee")
        ]

    def __str__(self) -> str:
        return f"{self.company}, {self.year}: {self.reviewer}"


class Thread(models.Model):
    """Read these only through `comments.threads_for`, which hides the reviewers' own."""

    filing = models.ForeignKey(Filing, models.PROTECT, related_name="threads")
    # The version that it was opened on.
    version = models.ForeignKey(Version, models.PROTECT, related_name="+")
    # Both are empty for the filing as a whole, and the address for a whole page.
    page = models.CharField(max_length=20, blank=True)
    address = models.CharField(max_length=60, blank=True)
    shared = models.BooleanField()
    resolved_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    resolved_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.address or self.page or "the filing"

    def get_absolute_url(self) -> str:
        return f"{reverse('review:comments', args=[self.filing_id])}#thread-{self.pk}"


class Comment(models.Model):
    thread = models.ForeignKey(Thread, models.PROTECT, related_name="comments")
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    by_company = models.BooleanField()
    text = models.TextField()
    at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"Comment by {self.author}"


class ReminderRound(models.Model):
    """Claims one state's reminders for one day, so that only one worker sends them."""

    state = models.ForeignKey(State, models.CASCADE, related_name="+")
    due = models.DateField()
    days_before = models.PositiveSmallIntegerField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["state", "due", "days_before"], name="one_round")
        ]

    def __str__(self) -> str:
        return f"{self.state}, {self.days_before} days before {self.due}"
