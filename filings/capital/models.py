"""A factor set kept on the site. Its figures never change once it is saved."""

from functools import cached_property

from django.db import models
from django.urls import reverse

from companies.models import Company, State, User
from rbccalc.capital import FactorSet

LONGEST_NAME = 120


class StoredFactorSet(models.Model):
    class Status(models.TextChoices):
        PRIVATE = "private"
        OFFERED = "offered", "Offered for publishing"
        PUBLISHED = "published"
        WITHDRAWN = "withdrawn"

    # The name without case or spacing, which is what must not repeat.
    folded_name = models.TextField()
    data = models.JSONField()
    status = models.CharField(max_length=10, choices=Status)
    # The owner of a set saved from a study. One that an administrator loaded has neither.
    state = models.ForeignKey(State, models.PROTECT, null=True, related_name="+")
    company = models.ForeignKey(Company, models.PROTECT, null=True, related_name="+")
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["folded_name", "pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["folded_name"],
                condition=models.Q(status="published"),
                name="one_published_set_a_name",
            ),
            models.UniqueConstraint(fields=["state", "folded_name"], name="one_state_set_a_name"),
            models.UniqueConstraint(
                fields=["company", "folded_name"], name="one_company_set_a_name"
            ),
        ]

    def __str__(self) -> str:
        return self.factor_set.name

    def get_absolute_url(self) -> str:
        return reverse("capital:set", args=[self.key])

    @property
    def key(self) -> str:
        return f"stored-{self.pk}"

    @property
    def owner(self) -> State | Company | None:
        return self.state or self.company

    @cached_property
    def factor_set(self) -> FactorSet:
        return FactorSet.from_data(self.data)
