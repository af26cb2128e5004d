"""People, the companies and states they act for, and the site's own settings."""

import calendar
from datetime import date
from typing import Any, ClassVar

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models
from django.utils import timezone


class UserManager(BaseUserManager["User"]):
    def create_user(self, email: str, password: str | None = None, **fields: Any) -> "User":
        user = self.model(email=email, **fields)
        user.set_password(password)
        user.save()
        return user


class User(AbstractBaseUser):
    """Never deleted, only deactivated: the record names people for good."""

    email = models.EmailField(unique=True)
    name = models.CharField(max_length=150)
    is_administrator = models.BooleanField(default=False)
    is_active = models.BooleanField(default=True)

    USERNAME_FIELD = EMAIL_FIELD = "email"
    objects: ClassVar[UserManager] = UserManager()

    class Meta:
        ordering = ["name", "email"]

    def __str__(self) -> str:
        return self.name or self.email

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.email = self.email.strip().lower()
        super().save(*args, **kwargs)

    @property
    def standing(self) -> str:
        if not self.is_active:
            return "Deactivated"
        return "Invited" if hasattr(self, "invitation") else "Active"

    @property
    def label(self) -> str:
        """How the record names this person."""
        return f"{self.name} ({self.email})" if self.name else self.email


class State(models.Model):
    code = models.CharField(max_length=2, unique=True)
    name = models.CharField(max_length=50)
    due_month = models.PositiveSmallIntegerField(
        default=3, choices=list(enumerate(calendar.month_name))[1:]
    )
    due_day = models.PositiveSmallIntegerField(
        default=1, validators=[MinValueValidator(1), MaxValueValidator(31)]
    )

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name

    def due_date(self, year: int) -> date:
        """When the filing for reporting year `year` is due, in the year after."""
        return date(year + 1, self.due_month, self.due_day)

    def reviewers(self) -> models.QuerySet[User]:
        return User.objects.filter(is_active=True, reviewer_roles__state=self)


class Group(models.Model):
    name = models.CharField(max_length=200)
    code = models.CharField(
        "NAIC group code",
        max_length=5,
        unique=True,
        validators=[RegexValidator(r"\A[0-9]{1,5}\Z", "A group code is one to five digits.")],
    )
    lead_state = models.ForeignKey(State, models.PROTECT, related_name="led_groups")

    class Meta:
        ordering = ["name", "code"]

    def __str__(self) -> str:
        return self.name


class Company(models.Model):
    name = models.CharField(max_length=200)
    code = models.CharField(
        "NAIC company code",
        max_length=5,
        unique=True,
        validators=[RegexValidator(r"\A[0-9]{5}\Z", "A company code is five digits.")],
    )
    group = models.ForeignKey(
        Group, models.PROTECT, null=True, blank=True, related_name="companies"
    )
    fein = models.CharField(
        "FEIN",
        max_length=10,
        blank=True,
        validators=[RegexValidator(r"\A[0-9]{2}-[0-9]{7}\Z", "Write a FEIN as 12-3456789.")],
    )
    state = models.ForeignKey(
        State, models.PROTECT, related_name="companies", verbose_name="state of domicile"
    )
    non_us = models.BooleanField("non-US insurer", default=False)
    active = models.BooleanField(default=True)

    class Meta:
        ordering = ["name", "code"]
        verbose_name_plural = "companies"

    def __str__(self) -> str:
        return self.name

    def people(self) -> models.QuerySet[User]:
        """Its active preparers and signers."""
        return User.objects.filter(is_active=True, company_roles__company=self)


class Role(models.TextChoices):
    PREPARER = "preparer"
    SIGNER = "signer"


class CompanyRole(models.Model):
    user = models.ForeignKey(User, models.CASCADE, related_name="company_roles")
    company = models.ForeignKey(Company, models.CASCADE, related_name="roles")
    role = models.CharField(max_length=10, choices=Role)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["user", "company"], name="one_role_at_a_company")
        ]

    def __str__(self) -> str:
        return f"{self.get_role_display()} at {self.company}"


class ReviewerRole(models.Model):
    user = models.ForeignKey(User, models.CASCADE, related_name="reviewer_roles")
    state = models.ForeignKey(State, models.CASCADE, related_name="reviewer_roles")

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["user", "state"], name="one_role_in_a_state")
        ]

    def __str__(self) -> str:
        return f"Reviewer for {self.state}"


class ApiToken(models.Model):
    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=100)
    digest = models.CharField(max_length=64, unique=True)
    created = models.DateTimeField(auto_now_add=True)
    last_used = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-created"]

    def __str__(self) -> str:
        return self.name


class Invitation(models.Model):
    """The one link with which a person who has never signed in can choose a password."""

    user = models.OneToOneField(User, models.CASCADE, related_name="invitation")
    digest = models.CharField(max_length=64, unique=True)
    expires = models.DateTimeField()

    def __str__(self) -> str:
        return f"Invitation for {self.user}"

    @property
    def has_expired(self) -> bool:
        return self.expires <= timezone.now()


class SiteSettings(models.Model):
    """At most one row."""

    organization = models.CharField(max_length=100, blank=True)
    support_email = models.EmailField(blank=True)
    require_two_factor = models.BooleanField(default=False)

    def __str__(self) -> str:
        return "Site settings"

    @classmethod
    def current(cls) -> "SiteSettings":
        return cls.objects.filter(pk=1).first() or cls(pk=1)
